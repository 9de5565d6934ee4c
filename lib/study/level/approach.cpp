#include "study/level/approach.hpp"

namespace rotcert::core {
namespace {

// Near a parameter at which the rotation number only touches the value, the spans would never end.
constexpr std::size_t most_spans = 4000;

}  // namespace

Approach::Approach(LevelPoints& points, const Real& start, Real goal, Trend trend)
    : points_(points), start_(start), goal_(std::move(goal)), direction_(compare(goal_, start).value()) {
  if (trend != Trend::unknown) slope_ = {goal_, trend};
}

Rational Approach::distance(const Real& from, const Real& to) const {
  return (points_.place_of(to) - points_.place_of(from)) * direction_;
}

std::vector<LevelPoint> Approach::on_slope(bool on_first_side) const {
  std::vector<LevelPoint> found;
  for (const LevelPoint& point : points_.all()) {
    const bool is_inside = is_surely_at_most(reached() * direction_, point.at * direction_) &&
                           is_surely_at_most(point.at * direction_, slope_->end * direction_);
    if (is_inside && point.side != LevelPoint::Side::undecided &&
        (point.side == slope_->first_side()) == on_first_side)
      found.push_back(point);
  }
  if (direction_ < 0) std::ranges::reverse(found);
  return found;
}

// Goes out from the guess in growing steps, until there is a point on each side of the edge or the slope ends.
void Approach::surround(const Real& guess) {
  for (const bool backwards : {true, false}) {
    const Real& end = backwards ? reached() : slope_->end;
    const Rational room = abs(distance(guess, end));
    for (Rational step = 0; on_slope(backwards).empty(); step = std::max(4 * step, ratio(1, 4))) {
      const bool is_last = step >= room || distance(reached(), guess) < 0 || distance(guess, slope_->end) < 0;
      points_.decide(is_last ? end : guess + (backwards ? -step : step) * direction_, 0, 1);
      if (is_last) break;
    }
  }
}

void Approach::advance(const Real& guess, const Real& limit) {
  if (!slope_) walk(limit);
  if (!slope_) return;
  surround(guess);
  const std::vector<LevelPoint> before = on_slope(true);
  if (!before.empty() && !on_slope(false).empty()) points_.narrow(before.back(), direction_);
}

// The step grows by half while it succeeds. It ends at a point past the value up to which the family is
// monotone, or that is within the width.
void Approach::walk(const Real& limit) {
  const LevelPoint first = points_.decide(start_, 0, 1);
  if (first.side == LevelPoint::Side::equal || first.side == LevelPoint::Side::undecided) return;
  Prober& prober = points_.prober();
  for (Rational step = distance(start_, goal_) / 8; spans_.size() < most_spans && reached() != limit;) {
    const auto change = points_.first_change(first, direction_);
    const Rational room = distance(reached(), change ? change->at : limit);
    if (change) {
      if (room <= prober.width() * ratio(99, 100)) return;
      const Trend trend = prober.trend_of(prober.family(reached(), change->at));
      if (trend != Trend::unknown) {
        slope_ = {change->at, trend};
        return;
      }
      step = std::min(step, room / 2);
    }
    if (step < prober.width() / 256) return;
    const Real near = decimal_near(points_.place_of(reached()) + direction_ * step, step / 8);
    const Real to = compare(limit, near) == direction_ ? near : limit;
    step *= try_span(to, first.side) ? ratio(3, 2) : ratio(1, 2);
  }
}

// Theorem 10.1 where the family is monotone on the span, and otherwise Theorem 10.2. A failure may be due to a
// crossing just ahead, so it looks there.
bool Approach::try_span(const Real& to, LevelPoint::Side side) {
  Prober& prober = points_.prober();
  const Rational length = distance(reached(), to);
  const auto family = prober.family(reached(), to);
  std::optional<LevelPoint> point;
  const Trend trend = prober.trend_of(family);
  if (trend != Trend::unknown) {
    const bool nears_value = Slope{to, trend}.first_side() == side;
    point = points_.decide(nears_value ? to : reached(), 0, length);
  } else if (const auto shift = family ? prober.shift_for(*family, reached(), to) : std::nullopt) {
    point = points_.decide((reached() + to) / 2, side == LevelPoint::Side::below ? *shift : -*shift, length);
  }
  if (point && point->side == side) {
    spans_.push_back({to, *point});
    return true;
  }
  const Rational ahead = 16 * length;
  if (points_.decide(to, 0, length).side == side && ahead + length < distance(reached(), goal_))
    points_.decide(decimal_near(points_.place_of(reached()) + direction_ * ahead, length), 0, length);
  return false;
}

LevelEnd Approach::proved(bool is_continuous) const {
  LevelEnd end{spans_, std::nullopt};
  if (slope_) {
    // Theorem 10.1: before a point on the first side, all are on that side. After one that is on the far side,
    // all are on that.
    const std::vector<LevelPoint> before = on_slope(true);
    const std::vector<LevelPoint> after = on_slope(false);
    if (!before.empty() && before.back().at != reached())
      end.spans.push_back({before.back().at, before.back()});
    if (before.empty() && !after.empty() && after.front().at == reached() &&
        after.front().side != LevelPoint::Side::equal)
      end.spans.push_back({slope_->end, after.front()});
  }
  std::vector<LevelPoint> way = points_.all();
  std::erase_if(way, [](const LevelPoint& point) { return point.side == LevelPoint::Side::undecided; });
  if (direction_ < 0) std::ranges::reverse(way);
  for (std::size_t i = 0; i < way.size() && !end.crossing; ++i) {
    if (way[i].side == LevelPoint::Side::equal) {
      end.crossing = {way[i], way[i]};
    } else if (is_continuous && i > 0 && way[i].side != way[i - 1].side) {
      end.crossing = direction_ > 0 ? Crossing{way[i - 1], way[i]} : Crossing{way[i], way[i - 1]};
    }
  }
  return end;
}

}  // namespace rotcert::core
