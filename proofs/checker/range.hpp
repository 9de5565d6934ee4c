#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "interval.hpp"

#ifdef __FAST_MATH__
#error "the checker needs IEEE arithmetic"
#endif

/// Intervals with doubles for ends, for the one proof that Arb is too slow for. Each function returns a range
/// that contains its value at every point of its arguments at which it is defined. It relies only on each of +
/// - * / and the square root being off by less than one unit in the last place.
namespace rotcert::checker {

static_assert(std::numeric_limits<double>::is_iec559);
inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// An end is never NaN, and is infinite only outward.
struct Range {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double operator[](Side side) const { return side == Side::lower ? lower : upper; }
  [[nodiscard]] bool is_bounded() const { return -unbounded < lower && upper < unbounded; }
  [[nodiscard]] bool contains_zero() const { return lower <= 0 && upper >= 0; }
  [[nodiscard]] double size() const { return std::max(-lower, upper); }
  /// Any point will do, as radius() is measured from it.
  [[nodiscard]] double middle() const { return (lower + upper) / 2; }
  /// For a bounded range, at least the distance of each end from middle().
  [[nodiscard]] double radius() const;
};

/// At least any number that rounds to this. The absolute step covers underflow, and keeps the slow subnormal
/// numbers away.
inline double above(double rounded) {
  constexpr double vast = 0x1p500;
  if (!(rounded < vast)) return unbounded;
  return rounded < -vast ? -vast / 2 : rounded + (std::abs(rounded) * 0x1p-52 + 0x1p-500);
}
inline double below(double rounded) { return -above(-rounded); }

/// At least the value of a formula with under 2^10 roundings, in which nothing is negative or subtracted.
inline double raised(double rounded) { return above(rounded * (1 + 0x1p-40)); }

inline double Range::radius() const { return above(std::max(upper - middle(), middle() - lower)); }

inline constexpr Range all_doubles{-unbounded, unbounded};
inline Range exactly(double value) { return {value, value}; }
inline Range plus_or_minus(double size) { return {-size, size}; }
Range range_of(const Interval& interval);

inline Range hull(const Range& a, const Range& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}
/// For a value that is known to lie in both.
inline Range within(const Range& a, const Range& b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

inline Range operator-(const Range& a) { return {-a.upper, -a.lower}; }
inline Range operator+(const Range& a, const Range& b) {
  return {below(a.lower + b.lower), above(a.upper + b.upper)};
}
inline Range operator-(const Range& a, const Range& b) { return a + -b; }

inline Range operator*(const Range& a, const Range& b) {
  // An infinite end stands for large real numbers, so its product with 0 is 0.
  const auto product = [](double p, double q) { return p == 0 || q == 0 ? 0 : p * q; };
  const auto [least, greatest] = std::minmax({product(a.lower, b.lower), product(a.lower, b.upper),
                                              product(a.upper, b.lower), product(a.upper, b.upper)});
  return {below(least), above(greatest)};
}

namespace range {

Range abs(const Range& a);
Range power(const Range& a, long exponent);
Range sqrt(const Range& a);
Range exp(const Range& a);
Range log(const Range& a);
/// sin(pi a).
Range sine(const Range& a);
/// atan(a) / pi.
Range arctangent(const Range& a);

}  // namespace range
}  // namespace rotcert::checker
