#include "interval.hpp"

#include <algorithm>

namespace rotcert::checker {

Float to_float(std::int64_t value, long exponent) {
  Float result;
  arf_set_si_2exp_si(result.raw(), value, exponent);
  return result;
}

Rational to_rational(const Float& value) {
  constexpr long widest_exponent = 1L << 20;
  if (!is_under(value, widest_exponent) || (sign(value) != 0 && is_under(value, -widest_exponent)))
    undecided("with a number that is unbounded, vast or minute");
  Rational result;
  arf_get_fmpq(result.raw(), value.raw());
  return result;
}

std::string rough_text(const Float& value) { return std::to_string(arf_get_d(value.raw(), ARF_RND_NEAR)); }

namespace interval {
namespace {

using ArbFunction = void (*)(arb_ptr, arb_srcptr, slong);

template <std::invocable<arf_struct*, Side> SetEnd>
Interval from_ends(const SetEnd& set_end) {
  Interval result;
  for (const Side side : both_sides) set_end(result[side].raw(), side);
  return result;
}

Interval unit() { return {Float(), to_float(1)}; }

Ball to_ball(const Float& point) {
  Ball ball;
  arb_set_arf(ball.raw(), point.raw());
  return ball;
}

Interval to_interval(const Ball& ball, long bits) {
  if (arb_is_finite(ball.raw()) == 0) return whole_line();
  Interval result;
  arb_get_interval_arf(result.lower.raw(), result.upper.raw(), ball.raw(), bits);
  return result;
}

Interval image(ArbFunction function, Ball ball, long bits) {
  function(ball.raw(), ball.raw(), bits);
  return to_interval(ball, bits);
}

Interval rising_image(ArbFunction function, const Interval& a, long bits) {
  return {image(function, to_ball(a.lower), bits).lower, image(function, to_ball(a.upper), bits).upper};
}

// An infinite end stands for large real numbers, so its product with 0 is 0.
Float product(const Float& a, const Float& b, long bits, Side side) {
  Float result;
  if (sign(a) != 0 && sign(b) != 0) arf_mul(result.raw(), a.raw(), b.raw(), bits, outward(side));
  return result;
}

Interval inverse(const Interval& a, long bits) {
  Interval result = whole_line();
  if (sign(a.lower) * sign(a.upper) < 0) return result;
  for (const Side side : both_sides) {
    const Float& end = a[opposite(side)];
    if (sign(end) != 0) arf_ui_div(result[side].raw(), 1, end.raw(), bits, outward(side));
  }
  return result;
}

// Where a coordinate is infinite, the angle may be anything that `side` allows.
Float corner_angle(const Float& y, const Float& x, long bits, Side side) {
  if (sign(y) == 0) return to_float(sign(x) > 0 ? 0 : 1);
  if (sign(x) == 0) return to_float(1, -1);
  if (arf_is_finite(y.raw()) == 0 || arf_is_finite(x.raw()) == 0)
    return to_float((side == Side::lower ? 0 : 1) + (sign(x) < 0 ? 1 : 0), -1);
  Ball result;
  Ball half_turn;
  arb_atan2(result.raw(), to_ball(y).raw(), to_ball(x).raw(), bits);
  arb_const_pi(half_turn.raw(), bits);
  arb_div(result.raw(), result.raw(), half_turn.raw(), bits);
  return to_interval(result, bits)[side];
}

}  // namespace

Interval whole_line() {
  return from_ends([](arf_struct* end, Side side) { (side == Side::lower ? arf_neg_inf : arf_pos_inf)(end); });
}

Interval of(const Rational& value, long bits) {
  return from_ends([&](arf_struct* end, Side side) { arf_set_fmpq(end, value.raw(), bits, outward(side)); });
}

Interval pi(long bits) {
  Ball ball;
  arb_const_pi(ball.raw(), bits);
  return to_interval(ball, bits);
}

bool contains_zero(const Interval& a) { return sign(a.lower) <= 0 && sign(a.upper) >= 0; }
bool is_point(const Interval& a) { return arf_equal(a.lower.raw(), a.upper.raw()) != 0; }

bool is_bounded(const Interval& a) {
  return arf_is_finite(a.lower.raw()) != 0 && arf_is_finite(a.upper.raw()) != 0;
}

Float width(const Interval& a) {
  Float result;
  arf_sub(result.raw(), a.upper.raw(), a.lower.raw(), MAG_BITS, ARF_RND_CEIL);
  return result;
}

std::array<Interval, 2> halves(const Interval& a) {
  // An exact sum could be as long as the exponents are far apart. Rounding is monotone and keeps both ends.
  const long bits = std::max(arf_bits(a.lower.raw()), arf_bits(a.upper.raw())) + FLINT_BITS;
  Float middle;
  arf_add(middle.raw(), a.lower.raw(), a.upper.raw(), bits, ARF_RND_DOWN);
  arf_mul_2exp_si(middle.raw(), middle.raw(), -1);
  return {Interval{a.lower, middle}, Interval{middle, a.upper}};
}

Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

Interval within(Interval a, const Interval& range) {
  if (a.lower < range.lower) a.lower = range.lower;
  if (range.upper < a.upper) a.upper = range.upper;
  return a;
}

Interval add(const Interval& a, const Interval& b, long bits) {
  return from_ends(
      [&](arf_struct* end, Side side) { arf_add(end, a[side].raw(), b[side].raw(), bits, outward(side)); });
}

Interval multiply(const Interval& a, const Interval& b, long bits) {
  if (sign(a.lower) >= 0) {
    return {product(sign(b.lower) >= 0 ? a.lower : a.upper, b.lower, bits, Side::lower),
            product(sign(b.upper) >= 0 ? a.upper : a.lower, b.upper, bits, Side::upper)};
  }
  if (sign(a.upper) <= 0) {
    return {product(sign(b.upper) >= 0 ? a.lower : a.upper, b.upper, bits, Side::lower),
            product(sign(b.lower) >= 0 ? a.upper : a.lower, b.lower, bits, Side::upper)};
  }
  return hull(multiply({a.lower, Float()}, b, bits), multiply({Float(), a.upper}, b, bits));
}

Interval power(const Interval& a, long exponent, long bits) {
  if (exponent < 0) return inverse(power(a, -exponent, bits), bits);
  if (exponent <= 1) return exponent == 0 ? of(1, bits) : a;
  const Interval half = abs(power(a, exponent / 2, bits));
  const Interval square = multiply(half, half, bits);
  return exponent % 2 == 0 ? square : multiply(square, a, bits);
}

Interval real_power(const Interval& a, const Interval& b, long bits) {
  return sign(a.upper) <= 0 ? Interval{} : exp(multiply(b, log(a, bits), bits), bits);
}

Interval negative(const Interval& a) {
  return from_ends([&](arf_struct* end, Side side) { arf_neg(end, a[opposite(side)].raw()); });
}

Interval abs(const Interval& a) {
  if (sign(a.lower) >= 0) return a;
  const Interval negated = negative(a);
  return sign(a.upper) <= 0 ? negated : Interval{Float(), std::max(a.upper, negated.upper)};
}

Interval min(const Interval& a, const Interval& b) {
  return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
}

Interval sqrt(const Interval& a, long bits) {
  if (sign(a.upper) < 0) return whole_line();
  return from_ends([&](arf_struct* end, Side side) {
    if (sign(a[side]) > 0) arf_sqrt(end, a[side].raw(), bits, outward(side));
  });
}

Interval exp(const Interval& a, long bits) {
  return within(rising_image(arb_exp, a, bits), {Float(), whole_line().upper});
}

Interval log(const Interval& a, long bits) { return rising_image(arb_log, a, bits); }

// The extremes are at the ends, or at the points k + 1/2 between them, where the value is (-1)^k.
Interval sine(const Interval& a, long bits) {
  Interval range{to_float(-1), to_float(1)};
  const Float length = width(a);
  if (!is_under(length, 1) || !is_under(a.lower, 60)) return range;
  if (is_point(a)) return within(image(arb_sin_pi, to_ball(a.lower), bits), range);
  if (is_under(length, -4)) {
    Ball ball;
    arb_set_interval_arf(ball.raw(), a.lower.raw(), a.upper.raw(), bits);
    Interval quick = within(image(arb_sin_pi, std::move(ball), bits), range);
    if (!contains_zero(quick)) return quick;
  }
  Interval result = hull(image(arb_sin_pi, to_ball(a.lower), bits), image(arb_sin_pi, to_ball(a.upper), bits));
  const std::int64_t first = arf_get_si(a.lower.raw(), ARF_RND_FLOOR);
  for (std::int64_t k = first; k <= first + 2; ++k) {
    const Float peak = to_float(2 * k + 1, -1);
    const Side side = k % 2 == 0 ? Side::upper : Side::lower;
    if (a.lower <= peak && peak <= a.upper) result[side] = range[side];
  }
  return within(result, range);
}

// The angle falls as x grows. It grows with y where x > 0, and falls with y where x < 0.
Interval angle(const Interval& y, const Interval& x, long bits) {
  if (sign(y.upper) < 0 || (sign(y.lower) <= 0 && contains_zero(x))) return unit();
  const Float low = std::max(y.lower, Float());
  return within({corner_angle(sign(x.upper) > 0 ? low : y.upper, x.upper, bits, Side::lower),
                 corner_angle(sign(x.lower) > 0 ? y.upper : low, x.lower, bits, Side::upper)},
                unit());
}

Interval floor(const Interval& a) {
  return from_ends([&](arf_struct* end, Side side) { arf_floor(end, a[side].raw()); });
}

Interval frac(const Interval& a, long bits) {
  const Interval level = floor(a);
  if (!is_point(level)) return unit();
  return from_ends(
      [&](arf_struct* end, Side side) { arf_sub(end, a[side].raw(), level.lower.raw(), bits, outward(side)); });
}

Interval step(const Interval& a) {
  return {to_float(sign(a.lower) >= 0 ? 1 : 0), to_float(sign(a.upper) >= 0 ? 1 : 0)};
}

}  // namespace interval
}  // namespace rotcert::checker
