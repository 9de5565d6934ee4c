#include "study/level/points.hpp"
#include "arithmetic/decimal.hpp"
#include "study/family/tongue.hpp"

namespace rotcert::core {

void LevelPoints::allow(double allowance) {
  allowance_ = allowance;
  std::erase_if(points_, [](const LevelPoint& point) { return point.side == LevelPoint::Side::undecided; });
}

LevelPoint LevelPoints::decide(const Real& at, const Rational& shift, const Rational& scale) {
  insist(is_surely_at_most(range_.lower.value, at) && is_surely_at_most(at, range_.upper.value),
         "a point is outside the range");
  const auto is_before = [&](const LevelPoint& point) { return is_surely_less(point.at, at); };
  const auto next = std::ranges::find_if_not(points_, is_before);
  if (shift == 0 && next != points_.end() && next->at == at) return *next;
  const Rational first_width = std::max(std::min(scale * scale, ratio(1, 1000)), prober_.width()) / 1000;
  const Prober::Probe probe = prober_.probe(at, shift, value_, allowance_, first_width);
  const Range printed = to_range(probe.enclosure);
  LevelPoint point{at, shift, {{{printed.lower.value}, {printed.upper.value}}, probe.witness}};
  if (probe.rho.exact && compare(*probe.rho.exact, value_) == 0) {
    point.bounds.rho = {{value_}, {value_}};
    point.side = LevelPoint::Side::equal;
  } else if (is_surely_less(printed.upper.value, value_)) {
    point.side = LevelPoint::Side::below;
  } else if (is_surely_less(value_, printed.lower.value)) {
    point.side = LevelPoint::Side::above;
  }
  if (shift == 0) points_.insert(next, point);
  return point;
}

std::vector<const LevelPoint*> LevelPoints::beyond(const Real& start, int direction) const {
  std::vector<const LevelPoint*> found;
  for (const LevelPoint& point : points_) {
    if (compare(point.at, start) == direction) found.push_back(&point);
  }
  if (direction < 0) std::ranges::reverse(found);
  return found;
}

std::optional<LevelPoint> LevelPoints::first_change(const LevelPoint& start, int direction) const {
  for (const LevelPoint* point : beyond(start.at, direction)) {
    if (point->side != start.side && point->side != LevelPoint::Side::undecided) return *point;
  }
  return std::nullopt;
}

LevelPoint LevelPoints::last_alike(const LevelPoint& start, int direction) const {
  const LevelPoint* last = &start;
  for (const LevelPoint* point : beyond(start.at, direction)) {
    if (point->side == LevelPoint::Side::undecided) continue;
    if (point->side != start.side) break;
    last = point;
  }
  return *last;
}

// Where the edge can be estimated, one point on each side of it is enough.
void LevelPoints::leap_to_edge(const LevelPoint& outer, const LevelPoint& inner, int direction) {
  if (!prober_.suits_passages(prober_.problem_at(outer.at), value_, allowance_)) return;
  TongueEstimator tongue(prober_, value_);
  const Rational from = place_of(outer.at);
  const Rational to = place_of(inner.at);
  const Rational inside = inner.side == LevelPoint::Side::equal ? to : tongue.centre(from, to);
  const Rational edge = tongue.edge(inside, from).value_or(inside);
  const Rational offset = prober_.width() * ratio(2, 5);
  for (const int side : {-1, 1}) {
    const Rational at = decimal_near(edge + side * direction * offset, offset / 4);
    if ((at - from) * direction > 0 && (to - at) * direction > 0) decide(at, 0, offset);
  }
}

// The share of the way at which the line through the two values has the one solved for, if they are sharp.
std::optional<Rational> LevelPoints::secant_share(const LevelPoint& outer, const LevelPoint& inner) const {
  std::array<Rational, 2> misses;
  for (const LevelPoint* point : {&outer, &inner}) {
    const Range miss{(point->bounds.rho.lower.value - value_).enclose(prober_.bits()).lower,
                     (point->bounds.rho.upper.value - value_).enclose(prober_.bits()).upper};
    if (point->side == LevelPoint::Side::equal || 4 * width_of(miss) >= abs(midpoint_of(miss)))
      return std::nullopt;
    misses.at(point == &outer ? 0 : 1) = abs(midpoint_of(miss));
  }
  return misses[0] / (misses[0] + misses[1]);
}

// The secant is overshot a little towards the further end, and less each time that this moves that end. A
// stretch of undecided points is closed in on from both sides, until that stops being worth it.
void LevelPoints::narrow(const LevelPoint& start, int direction) {
  const Rational& width = prober_.width();
  Rational overshoot = ratio(1, 4);
  for (bool has_leapt = false;;) {
    const LevelPoint outer = last_alike(start, direction);
    const LevelPoint inner = first_change(start, direction).value();
    const Rational from = place_of(outer.at);
    const Rational length = abs(place_of(inner.at) - from);
    if (length <= width * ratio(99, 100)) return;
    if (!std::exchange(has_leapt, true)) {
      leap_to_edge(outer, inner, direction);
      continue;
    }
    const auto try_at = [&](const Rational& distance, const Rational& tolerance) {
      return decide(decimal_near(from + direction * distance, tolerance), 0, length).side;
    };
    std::vector<Rational> doubts;
    for (const LevelPoint* point : beyond(outer.at, direction)) {
      if (point->side != LevelPoint::Side::undecided) break;
      doubts.push_back(abs(place_of(point->at) - from));
    }
    if (!doubts.empty()) {
      const Rational gap = std::max(doubts.front(), length - doubts.back());
      if (gap <= std::max(doubts.back() - doubts.front(), width / 8)) return;
      try_at(gap == doubts.front() ? gap * ratio(2, 3) : length - gap * ratio(2, 3), gap / 16);
    } else if (const auto share = overshoot < ratio(1, 2) ? secant_share(outer, inner) : std::nullopt) {
      const bool is_near_outer = *share < ratio(1, 2);
      const Rational push = std::min(std::max(length * overshoot, width * ratio(2, 5)), length / 4);
      const bool moves_outer = try_at(*share * length + (is_near_outer ? push : -push), push / 8) == start.side;
      overshoot = moves_outer == is_near_outer
                      ? ratio(1, 2)
                      : std::max(overshoot / 4 * std::min(4 * overshoot, Rational(1)), width);
    } else {
      try_at(length / 2, length / 16);
      overshoot = ratio(1, 4);
    }
  }
}

}  // namespace rotcert::core
