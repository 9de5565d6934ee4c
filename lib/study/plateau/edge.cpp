#include "study/plateau/edge.hpp"

#include "arithmetic/decimal.hpp"
#include "study/family/tongue.hpp"

namespace rotcert::core {
namespace {

constexpr long narrowest_digits = 12;
// At one allowance. Bisection needs fewer, but a family that is not monotone is crossed in short spans.
constexpr std::size_t most_tries = 150;
constexpr int furthest_distance = 1000;

}  // namespace

PlateauEdge::PlateauEdge(Prober& prober, SideProof centre, Real value, int direction, const Rational& width)
    : prober_(prober),
      centre_(centre.at),
      end_(std::move(centre)),
      value_(std::move(value)),
      direction_(direction),
      aim_(width / 2),
      limit_(furthest_distance * (1 + abs(centre_.enclose(0).upper.value))) {}

void PlateauEdge::push(double allowance) {
  doubt_.reset();
  if (!has_leapt_) leap_to_edge(allowance);
  extend(allowance);
  seek_difference(allowance);
}

bool PlateauEdge::is_done() const {
  return is_within(resolution(), beyond_distance()) || is_within(resolution(), barrier_) || is_endless();
}

// Where the edge can be estimated, one point on each side of it is enough.
void PlateauEdge::leap_to_edge(double allowance) {
  try {
    if (!prober_.suits_passages(prober_.problem_at(centre_), value_, allowance)) return;
    has_leapt_ = true;
    const Rational centre = centre_.enclose(prober_.bits()).lower.value;
    const auto edge = TongueEstimator(prober_, value_).edge(centre, centre + direction_ * limit_);
    if (!edge) return;
    const Rational distance = abs(*edge - centre);
    const Rational offset = std::min(aim_, distance) * ratio(2, 5);
    if (offset < aim_ / 16 || !prober_.family(centre_, point_near(distance + offset, offset / 2))) return;
    probe_at(point_near(distance + offset, offset / 2), allowance);
    try_point(distance - offset, offset / 2, allowance);
  } catch (const InputError&) {
    // The hypotheses fail on the way, and the steps that follow will find where.
  }
}

// The step doubles while it succeeds, and never goes past half the way to a wall.
void PlateauEdge::extend(double allowance) {
  Rational step = std::max(aim_, reached_ > 0 ? reached_ / 16 : ratio(1, 512));
  for (std::size_t tries = 0; tries < most_tries && !is_done(); ++tries) {
    const std::optional<Rational> wall = nearest_wall();
    if (wall) step = std::min(step, (*wall - reached_) / 2);
    // An undecided point is not worth closing in on at this allowance.
    const bool only_nears_doubt =
        wall && wall == doubt_ && beyond_ && step * 16 < distance_of(beyond_->at) - *doubt_;
    if (step < resolution() / 8 || only_nears_doubt) return;
    step *= try_point(reached_ + step, step, allowance) ? Rational(2) : ratio(1, 2);
  }
}

// The first point that differs may lie well past those that are undecided.
void PlateauEdge::seek_difference(double allowance) {
  Rational unknown = doubt_.value_or(reached_);
  while (!is_done() && !barrier_ && unknown < limit_) {
    const Rational step = beyond_ ? (distance_of(beyond_->at) - unknown) / 2 : unknown - reached_ + aim_;
    if (step < aim_ / 8 || step * 8 < unknown - reached_) return;
    const Real at = point_near(unknown + step, step);
    const auto probe = probe_at(at, allowance);
    if (!probe) return;
    if (!leaves_out(probe->enclosure, value_)) unknown = distance_of(at);
  }
}

// Returns whether the end has moved there.
bool PlateauEdge::try_point(const Rational& distance, const Rational& step, double allowance) {
  const Real at = point_near(distance, step);
  const auto probe = probe_at(at, allowance);
  if (probe && leaves_out(probe->enclosure, value_)) return false;
  if (!probe || probe->rho.exact != value_) {
    (probe ? doubt_ : barrier_) = distance_of(at);
    return false;
  }
  const SideProof next{at, 0, probe->witness};
  const auto span = bridge_to(next, allowance);
  if (!span) {
    if (!prober_.family(end_.at, at)) barrier_ = distance_of(at);
    return false;
  }
  add(*span);
  end_ = next;
  reached_ = distance_of(at);
  return true;
}

// Keeps the point if the rotation number differs there. Nothing if the hypotheses fail there.
std::optional<Prober::Probe> PlateauEdge::probe_at(const Real& at, double allowance) {
  try {
    Prober::Probe probe = prober_.probe(at, 0, value_, allowance);
    if (leaves_out(probe.enclosure, value_)) beyond_ = {at, probe.enclosure, probe.witness};
    return probe;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// A monotone family lies between its ends (Theorem 10.1). Any other lies within slope * half the span of its
// middle (Theorem 10.2).
std::optional<SpanProof> PlateauEdge::bridge_to(const SideProof& next, double allowance) {
  const auto family = prober_.family(end_.at, next.at);
  if (!family) return std::nullopt;
  const bool forwards = is_surely_less(end_.at, next.at);
  SpanProof span{forwards ? end_.at : next.at, forwards ? next.at : end_.at, {{end_}, {next}}};
  const Trend trend = prober_.trend_of(family);
  if (trend == Trend::falling) span.sides = {{next}, {end_}};
  if (trend != Trend::unknown) return span;

  const auto shift = prober_.shift_for(*family, span.from, span.to);
  if (!shift) return std::nullopt;
  const Real middle = (span.from + span.to) / 2;
  const Prober::Probe below = prober_.probe(middle, -*shift, value_, allowance);
  if (below.rho.exact != value_) return std::nullopt;
  const Prober::Probe above = prober_.probe(middle, *shift, value_, allowance);
  if (above.rho.exact != value_) return std::nullopt;
  span.sides = {{{middle, -*shift, below.witness}}, {{middle, *shift, above.witness}}};
  return span;
}

// Two monotone spans of one trend are one such span.
void PlateauEdge::add(const SpanProof& span) {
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

Rational PlateauEdge::distance_of(const Real& at) const {
  return ((at - centre_) * direction_).enclose(bits_for(aim_) + 64).upper.value;
}

std::optional<Rational> PlateauEdge::beyond_distance() const {
  return beyond_ ? std::optional(distance_of(beyond_->at)) : std::nullopt;
}

std::optional<Rational> PlateauEdge::nearest_wall() const {
  std::optional<Rational> wall;
  for (const auto& other : {doubt_, barrier_, beyond_distance()}) {
    if (other && (!wall || *other < *wall)) wall = other;
  }
  return wall;
}

bool PlateauEdge::is_within(const Rational& gap, const std::optional<Rational>& wall) const {
  return wall && *wall - reached_ <= gap;
}

// A plateau that is narrower than the width should still be found.
Rational PlateauEdge::resolution() const {
  return reached_ > 0 ? aim_ : std::min(aim_, power_of(10, -narrowest_digits));
}

// A short decimal.
Real PlateauEdge::point_near(const Rational& distance, const Rational& step) const {
  return decimal_near(centre_.enclose(bits_for(step) + 16).lower.value + direction_ * distance, step / 4);
}

}  // namespace rotcert::core
