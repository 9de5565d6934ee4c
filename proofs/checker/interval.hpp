#pragma once

#include "numbers.hpp"
#include "verdict.hpp"

/// Each function returns an interval that contains its value at every point of its arguments at which it is
/// defined. Ends are rounded outward to `bits`. They are kept, in place of Arb's centre and radius, so that a
/// bound which is attained, such as sin <= 1, stays exact.
namespace rotcert::checker {

/// A closed set of real numbers that is never empty. An end may be infinite.
using Interval = Bounds<Float>;

constexpr arf_rnd_t outward(Side side) { return side == Side::lower ? ARF_RND_FLOOR : ARF_RND_CEIL; }

Float to_float(std::int64_t value, long exponent = 0);
/// Exact. Throws a Rejection if the number is infinite, vast or minute.
Rational to_rational(const Float& value);
/// Nine digits or so, for messages.
std::string rough_text(const Float& value);

namespace interval {

Interval whole_line();
Interval of(const Rational& value, long bits);
Interval pi(long bits);
bool contains_zero(const Interval& a);
bool is_point(const Interval& a);
bool is_bounded(const Interval& a);
/// An upper bound.
Float width(const Interval& a);
/// They cover `a`, which is bounded. They are equally long if its ends are j 2^k and (j + 1) 2^k.
std::array<Interval, 2> halves(const Interval& a);
Interval hull(const Interval& a, const Interval& b);
/// For a value that is known to lie in `range` as well.
Interval within(Interval a, const Interval& range);

Interval add(const Interval& a, const Interval& b, long bits);
Interval negative(const Interval& a);
Interval multiply(const Interval& a, const Interval& b, long bits);
Interval power(const Interval& a, long exponent, long bits);
/// a^b for a >= 0 and b > 0.
Interval real_power(const Interval& a, const Interval& b, long bits);
Interval abs(const Interval& a);
Interval min(const Interval& a, const Interval& b);
Interval sqrt(const Interval& a, long bits);
Interval exp(const Interval& a, long bits);
Interval log(const Interval& a, long bits);
/// sin(pi a).
Interval sine(const Interval& a, long bits);
/// atan2(y, x) / pi, defined for y >= 0 away from the origin.
Interval angle(const Interval& y, const Interval& x, long bits);
Interval floor(const Interval& a);
Interval frac(const Interval& a, long bits);
/// 1 where a >= 0, else 0.
Interval step(const Interval& a);

}  // namespace interval
}  // namespace rotcert::checker
