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
struct IntegerPart {
  Whole whole;
  bool is_tie = false;
};

template <Scalar T>
IntegerPart integer_part(const Bracket<T>& x, const Bracket<T>& level) {
  const bool thin = x.lower.value == x.upper.value && level.lower.value == level.upper.value;
  return {{{whole_turns(x.lower.value, level.upper.value)}, {whole_turns(x.upper.value, level.lower.value)}},
          thin && x.lower.value.fraction == level.lower.value.fraction};
}

std::optional<IntegerPart> integer_part(const std::optional<Real>& x, const Real& level) {
  const auto whole = x ? (*x - level).floor() : std::nullopt;
  if (!whole) return std::nullopt;
  return IntegerPart{{{to_int64(*whole)}, {to_int64(*whole)}}, *x - level == Rational(*whole)};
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

// Decides floor(F^steps(start) - level) from a point of the orbit, when the pass itself could not.
class TieBreaker {
 public:
  explicit TieBreaker(PointMaps& maps) : maps_(maps) {}

  IntegerPart decide(const ExactOrbit& from, std::uint64_t steps, const Anchor& anchor) {
    const IntegerPart quick = by_brackets(quick_, from, steps, anchor);
    if (is_decided(quick.whole)) return quick;
    std::optional<Real> x = anchor.q;
    ExactOrbit orbit = from;
    for (std::uint64_t step = 0; step < steps && x; ++step, orbit.advance()) x = maps_.image(orbit, *x);
    if (const auto exact = integer_part(x, anchor.alpha)) return *exact;
    if (++failures_ > most_failures) return quick;
    const IntegerPart thorough = by_brackets(thorough_, from, steps, anchor);
    if (is_decided(thorough.whole)) --failures_;
    return thorough;
  }

 private:
  // The highest precision is slow, and a tie that defeats it tends to come back at every step.
  static constexpr int most_failures = 64;

  template <Scalar T>
  IntegerPart by_brackets(std::optional<BracketStepper<T>>& stepper, ExactOrbit orbit, std::uint64_t steps,
                          const Anchor& anchor) {
    if (!stepper) stepper.emplace(maps_);
    Bracket<T> bracket = bracket_round<T>(anchor.q);
    for (std::uint64_t step = 0; step < steps; ++step) {
      if (step > 0) orbit.advance();
      stepper->step(orbit, {&bracket, 1});
    }
    return integer_part(bracket, bracket_round<T>(anchor.alpha));
  }

  PointMaps& maps_;
  std::optional<BracketStepper<Float128>> quick_;
  std::optional<BracketStepper<Float4095>> thorough_;
  int failures_ = 0;
};

// Theorem 9.1. The visits to [z, f(z)) are the turns that the orbit makes past z, under the lift with z <= F(z)
// < z + 1:
//     count = floor(X_n - z) - floor(X_0 - z) - sum of floor(F(z) - z).
// For z = 0 that is the binary count.
struct CrossingCount {
  Whole laps;
  Whole first_laps;
  Whole excess{};
  Whole count{};
  Whole last_added{};

  // Lemma 9.2. F(z) <= F(x) <= F(z) + 1 for x in [z, z + 1), and the second is strict if the map has no flat
  // part. So an orbit cannot pass a fixed point z, however close it comes.
  void pass(const Whole& seen_laps, const IntegerPart& turns, bool strictly_increasing) {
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
  Pass(PointMaps& maps, const OrbitRequest& request, const Lift& lift, std::optional<Algorithm> coded,
       Tally& tally)
      : maps_(maps),
        request_(request),
        coded_(coded),
        tally_(tally),
        stepper_(maps),
        ties_(maps),
        orbit_(request, ExactPoint(request)),
        block_start_(orbit_),
        strictly_increasing_(is_strictly_increasing(maps.model())),
        anchors_{{0, 0}, {request.z, request.z}} {
    if (!is_own_lift(maps.model(), lift))
      anchors_.push_back(anchor_of(maps.model(), lift_in_use(maps.model(), lift)));
    brackets_.push_back(bracket_round<T>(request.x0));
    for (const Anchor& anchor : anchors_) {
      brackets_.push_back(starts_.emplace_back(bracket_round<T>(anchor.q)));
      levels_.push_back(bracket_round<T>(anchor.alpha));
    }
    exact_ = request.x0;
    for (std::size_t i = 0; i < crossings_.size(); ++i) crossings_.at(i) = {laps_past(i), laps_past(i)};
    if (std::same_as<T, double>) exact_.reset();
  }

  void run(Job& job) {
    for (std::uint64_t steps = 0; tally_.steps_done < request_.steps;) {
      block_start_ = orbit_;
      met_exception_ = false;
      const Whole turns_before = crossings_[0].laps - lift_excess_;
      for (std::uint64_t within = 0; within < request_.accelerate; ++within) {
        if (steps++ % steps_between_polls == 0) job.poll();
        step();
      }
      close_block(turns_before);
    }
    // All steps are done, so the displacement must follow.
    const Watch undisturbed({});
    const Range end = exact_ ? exact_->enclose(precision_of<T>) : range_of(brackets_[0]);
    tally_.displacement = end - request_.x0.enclose(precision_of<T>) -
                          Range{{lift_excess_.lower.value}, {lift_excess_.upper.value}};
    if (!is_decided(crossings_[0].laps) || !is_decided(crossings_[1].laps)) tally_.wants_precision = true;
  }

 private:
  static constexpr std::size_t lift_anchor = 2;

  void step() {
    if (exact_) exact_ = maps_.image(orbit_, *exact_);
    if (!stepper_.step(orbit_, brackets_) && maps_.model().matrices.empty())
      met_exception_ = met_exception_ || !rises_strictly(*maps_.at(orbit_));
    if (exact_) brackets_[0] = bracket_round<T>(*exact_);
    if (anchors_.size() > lift_anchor) lift_excess_ = lift_excess_ + read_probe(lift_anchor, orbit_, 1).whole;
    orbit_.advance();
  }

  // Reads floor(F(q) - alpha) off an anchor's bracket, and starts that afresh.
  IntegerPart read_probe(std::size_t anchor, const ExactOrbit& from, std::uint64_t steps) {
    const IntegerPart seen =
        integer_part(std::exchange(brackets_[1 + anchor], starts_[anchor]), levels_[anchor]);
    return is_decided(seen.whole) ? seen : ties_.decide(from, steps, anchors_[anchor]);
  }

  [[nodiscard]] Whole laps_past(std::size_t level) const {
    const Whole seen = integer_part(brackets_[0], levels_[level]).whole;
    return is_decided(seen) ? seen
                            : integer_part(exact_, anchors_[level].alpha).value_or(IntegerPart{seen}).whole;
  }

  void close_block(const Whole& turns_before) {
    const bool strictly_increasing = strictly_increasing_ && !met_exception_;
    crossings_[0].pass(laps_past(0), read_probe(0, block_start_, request_.accelerate), strictly_increasing);
    if (request_.z.expr().is_zero()) {
      crossings_[1] = crossings_[0];
      brackets_[2] = starts_[1];
    } else {
      crossings_[1].pass(laps_past(1), read_probe(1, block_start_, request_.accelerate), strictly_increasing);
    }
    auto& [lower, upper] = brackets_[0];
    lower.value = std::max(lower.value, Position<T>{crossings_[0].laps.lower.value, 0});
    upper.value = std::min(upper.value, Position<T>{crossings_[0].laps.upper.value + 1, 0});

    ++tally_.steps_done;
    tally_.binary = crossings_[0].count;
    tally_.visits = crossings_[1].count;
    if (coded_) {
      const Whole added = *coded_ == Algorithm::classical
                              ? crossings_[0].laps - lift_excess_ - turns_before
                              : crossings_.at(*coded_ == Algorithm::visit ? 1 : 0).last_added;
      tally_.code.push_back(is_decided(added) ? std::optional(added.lower.value) : std::nullopt);
      has_blank_ = has_blank_ || !is_decided(added);
      if (!is_decided(added) && !is_decided(crossings_.at(*coded_ == Algorithm::visit ? 1 : 0).laps))
        tally_.wants_precision = true;
    }
    if (is_decided(tally_.binary) && is_decided(tally_.visits) && !has_blank_) {
      tally_.undecided_step.reset();
    } else if (!tally_.undecided_step) {
      tally_.undecided_step = tally_.steps_done;
    }
  }

  PointMaps& maps_;
  const OrbitRequest& request_;
  std::optional<Algorithm> coded_;
  Tally& tally_;
  BracketStepper<T> stepper_;
  TieBreaker ties_;
  ExactOrbit orbit_;
  ExactOrbit block_start_;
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
  std::array<CrossingCount, 2> crossings_{};
  Whole lift_excess_;
  bool has_blank_ = false;
};

}  // namespace

void tally_orbit(PointMaps& maps, const OrbitRequest& request, const Lift& lift, std::optional<Algorithm> coded,
                 long bits, Tally& tally, Job& job) {
  const auto run = [&]<Scalar T>(Precision<T>) { Pass<T>(maps, request, lift, coded, tally).run(job); };
  bits <= precision_of<double> ? run(Precision<double>{}) : with_precision(bits, run);
}

}  // namespace rotcert::core
