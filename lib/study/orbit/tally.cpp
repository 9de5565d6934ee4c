#include "study/orbit/tally.hpp"

#include "system/lift.hpp"

namespace rotcert::core {
namespace {

using Whole = Bounds<std::int64_t>;

constexpr std::uint64_t steps_between_polls = 64;

Whole operator+(const Whole& a, const Whole& b) {
  return {{a.lower.value + b.lower.value}, {a.upper.value + b.upper.value}};
}
Whole operator-(const Whole& a, const Whole& b) {
  return {{a.lower.value - b.upper.value}, {a.upper.value - b.lower.value}};
}
bool is_decided(const Whole& whole) { return whole.lower.value == whole.upper.value; }

Whole meet(const Whole& a, const Whole& b) {
  const Whole both{{std::max(a.lower.value, b.lower.value)}, {std::min(a.upper.value, b.upper.value)}};
  if (both.lower.value > both.upper.value) throw std::logic_error("two ranges of a count are disjoint");
  return both;
}

// floor(x - level), and whether x - level is proved to be a whole number.
struct Floor {
  Whole whole;
  bool is_tie = false;
};

template <Scalar T>
Floor floor_above(const Bracket<T>& x, const Bracket<T>& level) {
  const bool thin = x.lower.value == x.upper.value && level.lower.value == level.upper.value;
  return {{{whole_turns(x.lower.value, level.upper.value)}, {whole_turns(x.upper.value, level.lower.value)}},
          thin && x.lower.value.fraction == level.lower.value.fraction};
}

std::optional<Floor> floor_above(const std::optional<Real>& x, const Real& level) {
  const auto whole = x ? (*x - level).floor() : std::nullopt;
  if (!whole) return std::nullopt;
  return Floor{{{to_int64(*whole)}, {to_int64(*whole)}}, *x - level == Rational(*whole)};
}

// A monotone map that is analytic in x has no flat part unless it is constant.
bool is_analytic_in_x(const FibreMap& map) {
  return !any_atom(map.lift, [](const Atom& atom) {
    const bool analytic = atom.op == Op::variable || atom.op == Op::group || atom.op == Op::sine ||
                          atom.op == Op::exp || atom.op == Op::log;
    const bool plain_choice = atom.op == Op::select && !atom.arguments[0].depends_on(Variable::x);
    const bool arctangent = atom.op == Op::angle && atom.arguments[0].is_constant();
    return atom.depends_on(Variable::x) && !analytic && !plain_choice && !arctangent;
  });
}

// For a map in x alone, which may jump at the integers.
bool rises_strictly(const FibreMap& map) {
  return is_analytic_in_x(map) &&
         is_surely_less(Real(lift_at(map.lift, 0)), Real(lift_at(map.lift, ratio(1, 2))));
}

// At every regular point. The action of a matrix has no flat part either.
bool is_strictly_increasing(const Model& model) {
  return !model.matrices.empty() || (!model.jumps_at_zero && std::ranges::all_of(model.maps, is_analytic_in_x));
}

// Decides floor(F^steps(start) - level) from a point of the path, when the pass itself could not.
class TieBreaker {
 public:
  explicit TieBreaker(PointMaps& maps) : maps_(maps) {}

  Floor decide(const Path& from, std::uint64_t steps, const Anchor& anchor) {
    const Floor quick = by_brackets(quick_, from, steps, anchor);
    if (is_decided(quick.whole)) return quick;
    std::optional<Real> x = anchor.q;
    Path path = from;
    for (std::uint64_t step = 0; step < steps && x; ++step, path.advance()) x = maps_.image(path, *x);
    if (const auto exact = floor_above(x, anchor.alpha)) return *exact;
    if (++failures_ > most_failures) return quick;
    const Floor thorough = by_brackets(thorough_, from, steps, anchor);
    if (is_decided(thorough.whole)) --failures_;
    return thorough;
  }

 private:
  // The highest precision is slow, and a tie that defeats it tends to come back at every step.
  static constexpr int most_failures = 64;

  template <Scalar T>
  Floor by_brackets(std::optional<Walker<T>>& walker, Path path, std::uint64_t steps, const Anchor& anchor) {
    if (!walker) walker.emplace(maps_);
    Bracket<T> bracket = bracket_round<T>(anchor.q);
    for (std::uint64_t step = 0; step < steps; ++step) {
      if (step > 0) path.advance();
      walker->step(path, {&bracket, 1});
    }
    return floor_above(bracket, bracket_round<T>(anchor.alpha));
  }

  PointMaps& maps_;
  std::optional<Walker<Float128>> quick_;
  std::optional<Walker<Float4095>> thorough_;
  int failures_ = 0;
};

// The visits to [z, f(z)) are the turns that the orbit makes past z, under the lift with z <= F(z) < z + 1:
//     count = floor(X_n - z) - floor(X_0 - z) - sum of floor(F(z) - z).
// For z = 0 that is the binary count.
struct Gate {
  Whole laps;
  Whole first_laps;
  Whole excess{};
  Whole count{};
  Whole last_added{};

  // F(z) <= F(x) <= F(z) + 1 for x in [z, z + 1), and the second is strict if the map has no flat part. So an
  // orbit cannot pass a fixed point z, however close it comes.
  void pass(const Whole& seen_laps, const Floor& turns, bool strictly_increasing) {
    const Whole possible{{0}, {turns.is_tie && strictly_increasing ? 0 : 1}};
    const Whole before = std::exchange(laps, meet(seen_laps, laps + turns.whole + possible));
    last_added = meet(laps - before - turns.whole, possible);
    excess = excess + turns.whole;
    count = meet(laps - first_laps - excess, count + last_added);
  }
};

template <Scalar T>
class Pass {
 public:
  Pass(PointMaps& maps, const Itinerary& itinerary, const Lift& lift, std::optional<Algorithm> coded,
       Tally& tally)
      : maps_(maps),
        itinerary_(itinerary),
        coded_(coded),
        tally_(tally),
        walker_(maps),
        ties_(maps),
        path_(itinerary),
        block_start_(path_),
        strictly_increasing_(is_strictly_increasing(maps.model())),
        anchors_{{0, 0}, {itinerary.z, itinerary.z}} {
    if (!is_own_lift(maps.model(), lift))
      anchors_.push_back(anchor_of(maps.model(), lift_in_use(maps.model(), lift)));
    brackets_.push_back(bracket_round<T>(itinerary.x0));
    for (const Anchor& anchor : anchors_) {
      brackets_.push_back(starts_.emplace_back(bracket_round<T>(anchor.q)));
      levels_.push_back(bracket_round<T>(anchor.alpha));
    }
    exact_ = itinerary.x0;
    for (std::size_t i = 0; i < gates_.size(); ++i) gates_.at(i) = {laps_past(i), laps_past(i)};
    if (std::same_as<T, double>) exact_.reset();
  }

  void run(Job& job) {
    for (std::uint64_t steps = 0; tally_.steps_done < itinerary_.steps;) {
      block_start_ = path_;
      met_exception_ = false;
      const Whole turns_before = gates_[0].laps - lift_excess_;
      for (std::uint64_t within = 0; within < itinerary_.accelerate; ++within) {
        if (steps++ % steps_between_polls == 0) job.poll();
        step();
      }
      close_block(turns_before);
    }
    // All steps are done, so the displacement must follow.
    const Watch undisturbed({});
    const Range end = exact_ ? exact_->enclose(precision_of<T>) : range_of(brackets_[0]);
    tally_.displacement = end - itinerary_.x0.enclose(precision_of<T>) -
                          Range{{lift_excess_.lower.value}, {lift_excess_.upper.value}};
    if (!is_decided(gates_[0].laps) || !is_decided(gates_[1].laps)) tally_.wants_precision = true;
  }

 private:
  static constexpr std::size_t lift_anchor = 2;

  void step() {
    if (exact_) exact_ = maps_.image(path_, *exact_);
    if (!walker_.step(path_, brackets_) && maps_.model().matrices.empty())
      met_exception_ = met_exception_ || !rises_strictly(*maps_.at(path_));
    if (exact_) brackets_[0] = bracket_round<T>(*exact_);
    if (anchors_.size() > lift_anchor) lift_excess_ = lift_excess_ + read_probe(lift_anchor, path_, 1).whole;
    path_.advance();
  }

  // Reads floor(F(q) - alpha) off an anchor's bracket, and starts that afresh.
  Floor read_probe(std::size_t anchor, const Path& from, std::uint64_t steps) {
    const Floor seen = floor_above(std::exchange(brackets_[1 + anchor], starts_[anchor]), levels_[anchor]);
    return is_decided(seen.whole) ? seen : ties_.decide(from, steps, anchors_[anchor]);
  }

  [[nodiscard]] Whole laps_past(std::size_t gate) const {
    const Whole seen = floor_above(brackets_[0], levels_[gate]).whole;
    return is_decided(seen) ? seen : floor_above(exact_, anchors_[gate].alpha).value_or(Floor{seen}).whole;
  }

  void close_block(const Whole& turns_before) {
    const bool strictly_increasing = strictly_increasing_ && !met_exception_;
    gates_[0].pass(laps_past(0), read_probe(0, block_start_, itinerary_.accelerate), strictly_increasing);
    if (itinerary_.z.expr().is_zero()) {
      gates_[1] = gates_[0];
      brackets_[2] = starts_[1];
    } else {
      gates_[1].pass(laps_past(1), read_probe(1, block_start_, itinerary_.accelerate), strictly_increasing);
    }
    auto& [lower, upper] = brackets_[0];
    lower.value = std::max(lower.value, Position<T>{gates_[0].laps.lower.value, 0});
    upper.value = std::min(upper.value, Position<T>{gates_[0].laps.upper.value + 1, 0});

    ++tally_.steps_done;
    tally_.binary = gates_[0].count;
    tally_.visits = gates_[1].count;
    if (coded_) {
      const Whole added = *coded_ == Algorithm::classical
                              ? gates_[0].laps - lift_excess_ - turns_before
                              : gates_.at(*coded_ == Algorithm::visit ? 1 : 0).last_added;
      tally_.code.push_back(is_decided(added) ? std::optional(added.lower.value) : std::nullopt);
      has_blank_ = has_blank_ || !is_decided(added);
      if (!is_decided(added) && !is_decided(gates_.at(*coded_ == Algorithm::visit ? 1 : 0).laps))
        tally_.wants_precision = true;
    }
    if (is_decided(tally_.binary) && is_decided(tally_.visits) && !has_blank_) {
      tally_.undecided_step.reset();
    } else if (!tally_.undecided_step) {
      tally_.undecided_step = tally_.steps_done;
    }
  }

  PointMaps& maps_;
  const Itinerary& itinerary_;
  std::optional<Algorithm> coded_;
  Tally& tally_;
  Walker<T> walker_;
  TieBreaker ties_;
  Path path_;
  Path block_start_;
  bool strictly_increasing_;
  /// The present block has a point whose own map may have a flat part, though almost no other has.
  bool met_exception_ = false;
  /// For 0, for z, and for the lift if it is not the model's own.
  std::vector<Anchor> anchors_;
  std::vector<Bracket<T>> starts_;
  std::vector<Bracket<T>> levels_;
  /// The orbit, and then one probe for each anchor.
  std::vector<Bracket<T>> brackets_;
  std::optional<Real> exact_;
  std::array<Gate, 2> gates_{};
  Whole lift_excess_;
  bool has_blank_ = false;
};

}  // namespace

void tally_orbit(PointMaps& maps, const Itinerary& itinerary, const Lift& lift, std::optional<Algorithm> coded,
                 long bits, Tally& tally, Job& job) {
  const auto run = [&]<Scalar T>(Precision<T>) { Pass<T>(maps, itinerary, lift, coded, tally).run(job); };
  bits <= precision_of<double> ? run(Precision<double>{}) : with_precision(bits, run);
}

}  // namespace rotcert::core
