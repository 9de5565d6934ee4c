// Arb gives exp and log, and the tables from which short Taylor sums give the sine and the arctangent.
#include "range.hpp"

#include <vector>

#include "size.hpp"

namespace rotcert::checker {

Range range_of(const Interval& interval) {
  return {below(arf_get_d(interval.lower.raw(), ARF_RND_FLOOR)),
          above(arf_get_d(interval.upper.raw(), ARF_RND_CEIL))};
}

namespace range {
namespace {

constexpr std::int64_t table_steps = 1024;
constexpr double nearest_pi = 0x1.921fb54442d18p1;
// Each Taylor sum below is within this of its function.
constexpr double taylor_error = 0x1p-49;
constexpr Range not_negative{0, unbounded};

// f(k / table_steps) for k below `count`. The values are at most 1 in size, and each is off by at most 2^-53.
std::vector<double> table_of(std::int64_t count, void (*function)(arb_ptr, arb_srcptr, slong)) {
  std::vector<double> table;
  for (std::int64_t k = 0; k < count; ++k) {
    Ball value;
    arb_set_si(value.raw(), k);
    arb_div_si(value.raw(), value.raw(), table_steps, 2 * crude_bits);
    function(value.raw(), value.raw(), 2 * crude_bits);
    table.push_back(arf_get_d(arb_midref(value.raw()), ARF_RND_NEAR));
  }
  return table;
}

// For |a| < 2^40 the offset from the node is exact, and |d| < 2^-9.3, so the terms left out are under 2^-53.
// The table and the last sum cost 2^-52 each, and the small bracket far less.
double sine_at(double a) {
  static const std::vector<double> table = table_of(2 * table_steps, arb_sin_pi);
  const double node = std::round(a * table_steps);
  const auto entry = [&](std::int64_t shift) {
    return table[static_cast<std::size_t>((static_cast<std::int64_t>(node) + shift) & (2 * table_steps - 1))];
  };
  const double d = nearest_pi * (a - node / table_steps);
  const double square = d * d;
  return entry(0) + (entry(table_steps / 2) * d * (1 - square / 6) - entry(0) * square / 2 * (1 - square / 12));
}

// atan a = atan n + atan d, where d = (a - n) / (1 + a n) is at most 2^-11 in size, so the terms left out are
// under 2^-57. The inverse, the table, the sum, pi, the quotient and the reflection cost under 2^-52 each.
double arctangent_at(double a) {
  static const std::vector<double> table = table_of(table_steps + 1, arb_atan);
  if (a < 0) return -arctangent_at(-a);
  if (a > 1) return 0.5 - arctangent_at(1 / a);
  const double node = std::round(a * table_steps);
  const double d = (a - node / table_steps) / (1 + a * node / table_steps);
  return (table[static_cast<std::size_t>(node)] + d * (1 - d * d / 3)) / nearest_pi;
}

Range image_of(void (*function)(arb_ptr, arb_srcptr, slong), double a) {
  Ball value;
  arb_set_d(value.raw(), a);
  function(value.raw(), value.raw(), crude_bits);
  return range_of(interval_of(value, crude_bits));
}

Range inverse(const Range& a) {
  if (a.lower < 0 && a.upper > 0) return all_doubles;
  return {a.upper == 0 ? -unbounded : below(1 / a.upper), a.lower == 0 ? unbounded : above(1 / a.lower)};
}

}  // namespace

Range abs(const Range& a) { return {std::max({a.lower, -a.upper, 0.0}), a.size()}; }

Range power(const Range& a, long exponent) {
  if (exponent < 0) return inverse(power(a, -exponent));
  if (exponent <= 1) return exponent == 0 ? exactly(1) : a;
  const Range half = abs(power(a, exponent / 2));
  const Range square = within(half * half, not_negative);
  return exponent % 2 == 0 ? square : square * a;
}

Range sqrt(const Range& a) {
  return within({below(std::sqrt(std::max(a.lower, 0.0))), above(std::sqrt(std::max(a.upper, 0.0)))},
                not_negative);
}

Range exp(const Range& a) {
  constexpr double far = 1024;
  return within({image_of(arb_exp, std::clamp(a.lower, -far, far)).lower,
                 a.upper > far ? unbounded : image_of(arb_exp, std::max(a.upper, -far)).upper},
                not_negative);
}

Range log(const Range& a) { return {image_of(arb_log, a.lower).lower, image_of(arb_log, a.upper).upper}; }

// The extremes are at the ends, or at the points k + 1/2 between them, where the value is (-1)^k.
Range sine(const Range& a) {
  if (!(a.size() < 0x1p40 && a.upper - a.lower < 2)) return {-1, 1};
  Range result = hull(exactly(sine_at(a.lower)), exactly(sine_at(a.upper))) + plus_or_minus(taylor_error);
  for (auto k = static_cast<std::int64_t>(std::floor(a.lower)); static_cast<double>(k) + 0.5 <= a.upper; ++k)
    if (a.lower <= static_cast<double>(k) + 0.5) result = hull(result, exactly(k % 2 == 0 ? 1 : -1));
  return within(result, {-1, 1});
}

Range arctangent(const Range& a) {
  return Range{arctangent_at(a.lower), arctangent_at(a.upper)} + plus_or_minus(taylor_error);
}

}  // namespace range
}  // namespace rotcert::checker
