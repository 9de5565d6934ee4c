#include "method/corrector/proof/line_share.hpp"
#include <cmath>

namespace rotcert::core {
namespace {

// Within a unit.
std::int64_t units_of(double turns) { return static_cast<std::int64_t>(turns * 0x1p52); }
// At least the number, which is not negative, however it was rounded on the way.
std::int64_t units_above(double turns) { return units_of(turns * (1 + 0x1p-40)) + 1; }

// Bounds the error of a point after whole turns are taken off and it is cut to units.
double cutting_error(double turns) { return (std::abs(turns) + 2) * line_unit; }

GainShare with_range(GainShare share) {
  share.least = {std::min(share.start, share.end) - share.below.value};
  share.most = {std::max(share.start, share.end) + share.above.value};
  return share;
}

// The lift is only known to lie in a ball.
GainShare rough_share(const DoubleBall& range, const Line& line, bool is_rough_in_w) {
  const double whole = std::floor(range.centre);
  Bounds<double> values{{range.centre - range.radius + line.range().lower.value},
                        {range.centre + range.radius + line.range().upper.value}};
  if (range.radius < 2) {
    const std::int64_t half = units_above(range.radius + cutting_error(1));
    const std::int64_t from = units_of(range.centre - whole) - half;
    const Bounds<double> rises = line.range_on(from, from + 2 * half);
    const double first = whole + static_cast<double>(from) * line_unit;
    values = {{first + rises.lower.value}, {first + rises.upper.value}};
  }
  const double middle = (values.lower.value + values.upper.value) / 2;
  const Upper<double> half{(values.upper.value - values.lower.value) / 2};
  GainShare share = with_range(is_rough_in_w ? GainShare{middle, middle, {0}, {0}, half}
                                             : GainShare{middle, middle, half, half});
  share.size = {std::abs(range.centre) + range.radius + 8};
  return share;
}

// The lift is within `error` of the line from `start` to `end`.
GainShare point_share(std::int64_t start, std::int64_t end, double error, const Line& line) {
  const auto [low, high] = std::minmax(start, end);
  const std::int64_t first = low - units_above(error);
  const std::int64_t last = high + units_above(error);
  const double moved = error * line.steepest_on(first, last).value;
  const Bounds<double> rises = line.range_on(first, last);
  const double origin = static_cast<double>(first) * line_unit;
  const auto [below, above] =
      low == high ? std::pair<Upper<double>, Upper<double>>() : line.off_chord(low, high);
  const auto value = [&](std::int64_t point) {
    return static_cast<double>(point + line.at(line.knots().place_of(point))) * line_unit;
  };
  return {value(start),
          value(end),
          {below.value + moved},
          {above.value + moved},
          {0},
          {origin + rises.lower.value},
          {origin + rises.upper.value}};
}

// The table of Lemma 19.1. Cutting b to units is an error of the form.
GainShare smeared_share(std::int64_t start, std::int64_t end, double error_from_x, const LiftForm& form,
                        double tau, const Line& line) {
  const std::int64_t half = units_of(form.smear) + 1;
  const double b = static_cast<double>(half) * line_unit;
  const double g = form.cross_smear;
  const double error_from_w = form.error_from_w.value + 4 * line_unit;
  const auto [low, high] = std::minmax(start, end);
  const double delta = static_cast<double>(high - low) * line_unit;
  // The images without mu are within b + g of those with it, and only an uneven density has a mu.
  const std::int64_t margin = units_above((tau > 0 ? 2 : 1) * (b + g) + error_from_x + error_from_w);
  const auto [up, down, variation, slope] = line.shape_on(low - margin, high + margin);

  const double by_moving = std::min(slope.value, (1 + 4 * tau) * variation.value / b);
  const double by_density =
      tau * std::min(2 * (b + g) * (up.value + down.value), variation.value * (2 + g / b));
  const double by_other_sides = std::max(up.value, down.value) * std::min(g / 4, g * g / (12 * b));
  const double for_each_bend = std::min(delta / 4, delta * delta / (16 * b));
  double by_ends = std::numeric_limits<double>::infinity();
  if (b > delta) {
    by_ends = delta *
              (line.wobble_on(low - half, high - half).value + line.wobble_on(low + half, high + half).value) /
              (8 * b);
  }
  const auto value = [&](std::int64_t point) {
    return static_cast<double>(point + line.mean_on(point - half, point + half)) * line_unit;
  };
  return with_range({value(start),
                     value(end),
                     {error_from_x * by_moving + std::min(up.value * for_each_bend, by_ends)},
                     {error_from_x * by_moving + std::min(down.value * for_each_bend, by_ends)},
                     {error_from_w * by_moving + by_density + by_other_sides}});
}

}  // namespace

void GainShare::include(const GainShare& other) {
  below.value = std::max(below.value, other.below.value + std::max(start - other.start, end - other.end));
  above.value = std::max(above.value, other.above.value + std::max(other.start - start, other.end - end));
  spread.value = std::max(spread.value, other.spread.value);
  least.value = std::min(least.value, other.least.value + std::min(other.tilt - tilt, 0.0));
  most.value = std::max(most.value, other.most.value + std::max(other.tilt - tilt, 0.0));
  lost.value = std::max(lost.value, other.lost.value);
  size.value = 2 * (size.value + other.size.value);
}

// A mean of two bounds is a bound. Where their slopes have opposite signs, one such mean is about level.
Bounds<double> GainShare::range() const {
  const double rise = end - start;
  std::array weights{0.0, 1.0, 1.0};
  if ((rise < 0) != (tilt < 0)) weights.back() = std::abs(tilt) / (std::abs(tilt) + std::abs(rise));
  Bounds<double> best{{std::numeric_limits<double>::lowest()}, {std::numeric_limits<double>::max()}};
  for (const double weight : weights) {
    const double slope = weight * rise + (1 - weight) * tilt;
    best.lower.value = std::max(
        best.lower.value, weight * (start - below.value) + (1 - weight) * least.value + std::min(slope, 0.0));
    best.upper.value = std::min(
        best.upper.value, weight * (start + above.value) + (1 - weight) * most.value + std::max(slope, 0.0));
  }
  return best;
}

GainShare share_of(const LiftForm& form, const NoiseCell& cell, std::size_t interval, const Line& from,
                   const Line& to, bool is_rough_in_w) {
  if (!(std::abs(form.range.centre) + form.range.radius < 0x1p40)) return {.lost = {1}};
  const double whole = std::floor(form.start);
  const double error_from_x = form.error_from_x.value + cutting_error(form.end - whole) + cutting_error(1);
  const double extent =
      std::abs(form.end - whole) + 2 * (form.smear + form.cross_smear) + error_from_x + form.error_from_w.value;
  GainShare share;
  const bool is_of_use = form.is_linear && extent < most_line_turns - 2 && cell.tau.value < 1 &&
                         (cell.sides.empty() || form.error_from_w.value < form.range.radius + 0x1p-40);
  if (!is_of_use) {
    share = rough_share(form.range, to, is_rough_in_w || (form.is_linear && !cell.sides.empty()));
  } else {
    const std::int64_t start = units_of(form.start - whole);
    const std::int64_t end = units_of(form.end - whole);
    share = to.has_sums() ? smeared_share(start, end, error_from_x, form, cell.tau.value, to)
                          : point_share(start, end, error_from_x, to);
    share.start += whole;
    share.end += whole;
    share.least.value += whole;
    share.most.value += whole;
    share.size.value = std::abs(whole) + extent + 4;
  }
  // The errors are formed with few roundings, from numbers that are not negative.
  for (Upper<double>* error : {&share.below, &share.above, &share.spread}) error->value *= 1 + 0x1p-40;
  const double at_start = static_cast<double>(from.knots()[interval] + from.at_knot(interval)) * line_unit;
  const double at_end =
      static_cast<double>(from.knots()[interval + 1] + from.at_knot(interval + 1)) * line_unit;
  share.start -= at_start;
  share.end -= at_end;
  share.least.value -= at_start;
  share.most.value -= at_start;
  share.tilt = at_start - at_end;
  share.size.value += to.size().value + from.size().value + share.spread.value +
                      std::max(share.below.value, share.start - share.least.value) +
                      std::max(share.above.value, share.most.value - share.start);
  return share;
}

}  // namespace rotcert::core
