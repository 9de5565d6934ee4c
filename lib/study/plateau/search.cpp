#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "study/family.hpp"
#include "study/plateau/prober.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

constexpr long default_digits = 6;
constexpr long narrowest_digits = 12;
constexpr double first_allowance = 2e7;
constexpr double allowance_growth = 8;
// For one probe. Without a time limit, and more so without a width, the search has to end by itself.
constexpr double most_unasked_allowance = 3e8;
constexpr double most_allowance = 2e10;
constexpr double centre_allowance = 3e9;
// At one allowance. Bisection needs fewer, but a family that is not monotone is crossed in short spans.
constexpr std::size_t most_tries = 150;
constexpr int furthest_distance = 1000;

// Search: one end of the plateau, which moves outward. Distances are from the centre.
class Edge {
 public:
  Edge(Prober& prober, SideProof centre, Real value, int direction, Rational width)
      : prober_(prober),
        centre_(centre),
        end_(std::move(centre)),
        value_(std::move(value)),
        direction_(direction),
        width_(std::move(width)),
        limit_(furthest_distance * (1 + abs(centre_.at.enclose(0).upper.value))) {}

  // Goes as far as this allowance for each probe lets it.
  void push(double allowance) {
    doubt_.reset();
    std::size_t tries = 0;
    for (Rational step = std::max(width_, reached_ > 0 ? reached_ / 16 : ratio(1, 512));
         !is_done() && ++tries <= most_tries;) {
      const std::optional<Rational> wall = nearest_wall();
      if (wall) step = std::min(step, (*wall - reached_) / 2);
      // An undecided point is not worth closing in on at this allowance.
      if (step < resolution() / 8 ||
          (wall == doubt_ && wall && beyond_ && step * 16 < distance_of(beyond_->at) - *doubt_))
        break;
      step *= try_point(reached_ + step, step, allowance) ? Rational(2) : ratio(1, 2);
    }
    // The first point that differs may lie well past those that are undecided.
    Rational unknown = doubt_.value_or(reached_);
    while (!is_done() && !barrier_ && unknown < limit_) {
      const Rational step = beyond_ ? (distance_of(beyond_->at) - unknown) / 2 : unknown - reached_ + width_;
      if (step < width_ / 8 || step * 8 < unknown - reached_) break;
      const Real at = point_near(unknown + step, step);
      const auto probe = probe_at(at, allowance);
      if (!probe) break;
      if (!leaves_out(probe->enclosure, value_)) unknown = distance_of(at);
    }
  }

  [[nodiscard]] bool is_enclosed() const { return is_within(width_, beyond_distance()); }
  [[nodiscard]] bool is_blocked() const { return is_within(width_, barrier_); }
  [[nodiscard]] bool is_endless() const { return reached_ >= limit_; }
  [[nodiscard]] bool is_done() const {
    return is_within(resolution(), beyond_distance()) || is_within(resolution(), barrier_) || is_endless();
  }
  [[nodiscard]] const Real& end() const { return end_.at; }
  /// From the centre outward.
  [[nodiscard]] const std::vector<SpanProof>& spans() const { return spans_; }
  [[nodiscard]] const std::optional<PointProof>& beyond() const { return beyond_; }

 private:
  [[nodiscard]] Rational distance_of(const Real& at) const {
    return ((at - centre_.at) * direction_).enclose(bits_for(width_) + 64).upper.value;
  }

  [[nodiscard]] std::optional<Rational> beyond_distance() const {
    return beyond_ ? std::optional(distance_of(beyond_->at)) : std::nullopt;
  }
  [[nodiscard]] bool is_within(const Rational& gap, const std::optional<Rational>& wall) const {
    return wall && *wall - reached_ <= gap;
  }
  // A plateau that is narrower than the width should still be found.
  [[nodiscard]] Rational resolution() const {
    return reached_ > 0 ? width_ : std::min(width_, power_of(10, -narrowest_digits));
  }

  // A short decimal.
  [[nodiscard]] Real point_near(const Rational& distance, const Rational& step) const {
    const Rational unit = power_of(10, decimal_exponent(step / 4));
    const Rational target = centre_.at.enclose(bits_for(unit) + 8).lower.value + direction_ * distance;
    return Rational(floor_of(target / unit + ratio(1, 2))) * unit;
  }

  [[nodiscard]] std::optional<Rational> nearest_wall() const {
    std::optional<Rational> wall;
    for (const auto& other : {doubt_, barrier_, beyond_distance()}) {
      if (other && (!wall || *other < *wall)) wall = other;
    }
    return wall;
  }

  // Keeps the point if the rotation number differs there. Nothing if the hypotheses fail there.
  std::optional<Prober::Probe> probe_at(const Real& at, double allowance) {
    try {
      Prober::Probe probe = prober_.probe(at, 0, value_, allowance);
      if (leaves_out(probe.enclosure, value_)) beyond_ = {at, probe.enclosure, probe.witness};
      return probe;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  // Returns whether the end has moved there.
  bool try_point(const Rational& distance, const Rational& step, double allowance) {
    const Real at = point_near(distance, step);
    const auto probe = probe_at(at, allowance);
    if (probe && leaves_out(probe->enclosure, value_)) return false;
    if (!probe || probe->rho.exact != value_) {
      (probe ? doubt_ : barrier_) = distance_of(at);
      return false;
    }
    const SideProof next{at, 0, probe->witness};
    const auto span = prober_.bridge(end_, next, value_, allowance);
    if (!span) {
      if (!prober_.is_open(end_.at, at)) barrier_ = distance_of(at);
      return false;
    }
    add(*span);
    end_ = next;
    reached_ = distance_of(at);
    return true;
  }

  // Two monotone spans of one trend are one such span.
  void add(const SpanProof& span) {
    const auto meets = [](const SideProof& a, const SideProof& b) {
      return a.shift == 0 && b.shift == 0 && a.at == b.at;
    };
    SpanProof* last = spans_.empty() ? nullptr : &spans_.back();
    if (last != nullptr && meets(last->sides.upper.value, span.sides.lower.value)) {
      last->sides.upper = span.sides.upper;
    } else if (last != nullptr && meets(last->sides.lower.value, span.sides.upper.value)) {
      last->sides.lower = span.sides.lower;
    } else {
      return spans_.push_back(span);
    }
    (direction_ > 0 ? last->to : last->from) = direction_ > 0 ? span.to : span.from;
  }

  Prober& prober_;
  SideProof centre_;
  SideProof end_;
  Real value_;
  int direction_;
  Rational width_;
  Rational limit_;
  Rational reached_ = 0;
  /// The nearest point that is undecided at the present allowance.
  std::optional<Rational> doubt_;
  /// The nearest point up to which the hypotheses are not proved.
  std::optional<Rational> barrier_;
  std::optional<PointProof> beyond_;
  std::vector<SpanProof> spans_;
};

void push_both(std::array<Edge, 2>& edges, const PlateauOptions& options, PlateauSearch& result, Job& job) {
  const double most = options.width ? most_allowance : most_unasked_allowance;
  try {
    for (double allowance = first_allowance; allowance <= (job.seconds_left() ? most_allowance * 1e4 : most);
         allowance *= allowance_growth) {
      for (Edge& edge : edges) edge.push(allowance);
      if (std::ranges::all_of(edges, &Edge::is_done)) return;
    }
    if (options.width) result.stop = Stop::out_of_reach;
  } catch (const Stopped& stopped) {
    result.stop = stopped.reason;
  }
  if (result.stop != Stop::done) result.notes.push_back(note_on_stop(result.stop));
}

void describe(const System& system, const Model& model, const Prober::Probe& centre,
              const std::array<Edge, 2>& edges, PlateauSearch& result) {
  const auto& [left, right] = edges;
  auto witness = std::make_shared<PlateauWitness>();
  witness->parameter = result.parameter;
  witness->spans.assign(left.spans().rbegin(), left.spans().rend());
  witness->spans.insert(witness->spans.end(), right.spans().begin(), right.spans().end());
  Plateau& plateau = result.plateau.emplace();
  plateau.exact = to_formula(*centre.rho.exact, model.names);
  plateau.enclosure = centre.enclosure;
  if (has_ids(model, result.lift, result.accelerate))
    plateau.exact_ids = to_formula(1 - *centre.rho.exact, model.names);
  plateau.from = to_exact_text(left.end());
  plateau.to = to_exact_text(right.end());
  for (const Edge& edge : edges) {
    const std::string_view side = &edge == &left ? "lower" : "upper";
    if (edge.beyond()) {
      (&edge == &left ? plateau.differs_below : plateau.differs_above) = to_exact_text(edge.beyond()->at);
      witness->beyond.push_back(*edge.beyond());
    }
    if (edge.is_enclosed()) continue;
    if (edge.is_blocked()) {
      result.notes.push_back(fmt::format(
          "Past the {} end the hypotheses are not proved, or the lift or a coefficient jumps.", side));
    } else {
      result.notes.push_back(
          edge.is_endless() ? fmt::format("The plateau may go on for ever past its {} end.", side)
                            : fmt::format("Near the {} edge the rotation number could not be decided.", side));
    }
  }
  result.proof = std::make_shared<const Proof>(Proof{system, std::move(witness)});
}

PlateauSearch search(const System& typed, const PlateauOptions& options, Job& job) {
  const Rational width = options.width ? read_width(*options.width) : power_of(10, -default_digits);
  const Real at = read_number("at", options.at);
  const System system = varying(typed.with(options.parameter, to_exact_text(at)), options.parameter);
  const Model model = build_model(system);
  PlateauSearch result{{},
                       options.parameter,
                       lift_in_use(model, options.lift),
                       options.accelerate,
                       {},
                       0,
                       Stop::out_of_reach,
                       notes_on_lift(model, options.lift),
                       {}};
  const std::string place = fmt::format("{} = {}", options.parameter, to_exact_text(at));
  Prober prober(system, options, job);
  try {
    const Prober::Probe centre = prober.probe(
        at, 0, std::nullopt,
        job.seconds_left() ? std::max(centre_allowance, *job.seconds_left() * 1e8) : centre_allowance);
    if (centre.rho.exact) {
      const SideProof start{at, 0, centre.witness};
      std::array edges{Edge(prober, start, *centre.rho.exact, -1, width / 2),
                       Edge(prober, start, *centre.rho.exact, 1, width / 2)};
      result.stop = Stop::done;
      push_both(edges, options, result, job);
      if (!edges[0].spans().empty() || !edges[1].spans().empty()) {
        describe(system, model, centre, edges, result);
      } else {
        if (result.stop == Stop::done) result.stop = Stop::out_of_reach;
        result.notes.push_back(
            fmt::format("No plateau was found: at {} the rotation number is exactly {}, but it is not proved "
                        "to stay so nearby.",
                        place, to_formula(*centre.rho.exact, model.names)));
      }
    } else {
      result.notes.push_back(
          fmt::format("No plateau was found: at {} the rotation number is in [{}, {}], but has no exact value "
                      "that could be proved.",
                      place, centre.enclosure.lower.decimal(), centre.enclosure.upper.decimal()));
    }
  } catch (const Stopped& stopped) {
    result.stop = stopped.reason;
    result.notes.insert(result.notes.end(), {note_on_stop(result.stop), "No plateau was found by then."});
  }
  result.assumptions = prober.assumptions();
  result.seconds = job.seconds();
  return result;
}

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

PlateauSearch find_plateau(const System& system, const PlateauOptions& options) {
  core::Job job(options.control);
  PlateauSearch result;
  job.run([&] { result = core::search(system, options, job); });
  return result;
}

}  // namespace rotcert
