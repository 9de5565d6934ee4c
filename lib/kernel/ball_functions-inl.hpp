// Elementary functions of vectors of balls. docs/kernel.md derives the error bounds in coefficients.hpp.

#if defined(ROTCERT_BALL_FUNCTIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROTCERT_BALL_FUNCTIONS_INL
#undef ROTCERT_BALL_FUNCTIONS_INL
#else
#define ROTCERT_BALL_FUNCTIONS_INL
#endif

#include "kernel/ball_arithmetic-inl.hpp"
#include "kernel/coefficients.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

/// c[first] + c[first + 2] q + c[first + 4] q^2 + ..., by Horner's rule.
template <std::size_t first, std::size_t size>
HWY_INLINE Vec every_other_term(const std::array<double, size>& c, Vec q) {
  if constexpr (first + 2 >= size) {
    return all(c[first]);
  } else {
    return MulAdd(every_other_term<first + 2>(c, q), q, all(c[first]));
  }
}

/// The even and the odd terms run side by side, which halves the latency.
template <std::size_t size>
HWY_INLINE Vec polynomial(const std::array<double, size>& c, Vec z) {
  const Vec q = z * z;
  return MulAdd(every_other_term<1>(c, q), z, every_other_term<0>(c, q));
}

/// sin(2 pi a). The reduction to 0 <= r <= 1/4 is exact. On the ball |cos| <= 2 pi (1/4 - r + rad).
HWY_INLINE Ball sine(const Ball& a) {
  const Vec turn = a.mid - nearest_integer(a.mid);
  const Vec r = Min(Abs(turn), all(0.5) - Abs(turn));
  const Vec mid = CopySignToAbs(r, turn) * polynomial(coefficients::sine, r * r);
  const Vec slope = Min(all(6.2832), all(39.479) * ((all(0.25) - r) + a.rad));
  return {mid, unless_unknown(is_small(a.mid), widen(MulAdd(slope, a.rad, all(coefficients::sine_error))))};
}

/// e^rad - 1 <= rad (1 + rad) for rad <= 1. Below -400 the value is smaller than what `widen` adds.
HWY_INLINE Ball exponential(const Ball& a) {
  const hn::RebindToUnsigned<Tag> words;
  const Vec t = Max(a.mid, all(-400));
  const Vec k = nearest_integer(t * all(coefficients::inverse_log_two));
  const Vec r = NegMulAdd(k, all(coefficients::log_two_tail), NegMulAdd(k, all(coefficients::log_two_head), t));
  const Vec two_to_k = BitCast(Tag(), hn::ShiftLeft<52>(BitCast(words, k + all(0x1p52 + 1023))));
  const Vec mid = polynomial(coefficients::exp, r) * two_to_k;
  const Vec growth = MulAdd(a.rad, a.rad, a.rad);
  const Vec rad = mid * MulAdd(growth + all(1), all(coefficients::exp_error), growth);
  return {mid, unless_unknown(And(a.mid < all(700), a.rad <= all(1)), widen(rad))};
}

/// With mid = 2^k f and f near 1, log f = 2 atanh((f - 1) / (f + 1)). The slope is at most 1 / (mid - rad).
HWY_INLINE Ball logarithm(const Ball& a) {
  const hn::RebindToUnsigned<Tag> words;
  const auto bits = BitCast(words, a.mid);
  const Vec exponent = Or(BitCast(Tag(), hn::ShiftRight<52>(bits)), all(0x1p52)) - all(0x1p52 + 1023);
  const Vec mantissa = Or(BitCast(Tag(), hn::ShiftRight<12>(hn::ShiftLeft<12>(bits))), all(1));
  const Mask halve = mantissa > all(0x1.6ap0);
  const Vec f = IfThenElse(halve, mantissa * all(0.5), mantissa);
  const Vec k = exponent + IfThenElseZero(halve, all(1));
  const Vec z = (f - all(1)) / (f + all(1));
  const Vec mid = MulAdd(k, all(coefficients::log_two), z * polynomial(coefficients::log, z * z));
  const Vec gap = a.mid - a.rad;
  return {mid, unless_unknown(gap > all(0x1p-400),
                              widen(MulAdd(Abs(mid) + all(1), all(coefficients::log_error), a.rad / gap)))};
}

/// a^b for a >= 0. Where a may be 0 and b is positive, it lies between 0 and the power of a's upper end.
HWY_INLINE Ball power(const Ball& a, const Ball& b) {
  const Mask near_zero = And(a.mid - a.rad <= all(0x1p-400), b.mid > b.rad);
  const Ball base = choose(near_zero, {Max(a.mid + margin_of(a), all(0x1p-399)), all(0)}, a);
  const Ball value = exponential(multiply(logarithm(base), b));
  return choose(near_zero, from_ends(all(0), value.mid + margin_of(value), value.rad + a.rad), value);
}

/// atan2(|y|, x) / pi, reduced to the first eighth of a half turn. The gradient is (-y, x) / (pi (x^2 + y^2)).
HWY_INLINE Ball angle(const Ball& y, const Ball& x) {
  const Vec across = Abs(x.mid);
  const Vec up = Abs(y.mid);
  const Vec least = Min(across, up);
  const Vec most = Max(across, up);
  const Mask steep = least > most * all(0x1.a8p-2);
  const Vec z = IfThenElse(steep, least - most, least) / IfThenElse(steep, least + most, most);
  const Vec octant = MulAdd(z, polynomial(coefficients::angle, z * z), IfThenElseZero(steep, all(0.25)));
  const Vec quadrant = IfThenElse(up > across, all(0.5) - octant, octant);
  const Vec mid = IfThenElse(x.mid < all(0), all(1) - quadrant, quadrant);

  const Vec near_x = Max(across - x.rad, all(0));
  const Vec near_y = Max(up - y.rad, all(0));
  const Vec distance_squared = MulAdd(near_x, near_x, near_y * near_y);
  const Vec sweep = MulAdd(across + x.rad, y.rad, (up + y.rad) * x.rad);
  const Vec rad = widen(MulAdd(sweep / distance_squared, all(0.31831), all(coefficients::angle_error)));
  const Mask in_range = And(distance_squared > all(0x1p-400), across + up < all(0x1p200));
  return choose(And(in_range, rad < all(0.5)), {mid, rad}, unit_interval());
}

/// (1 - x / (|x| + |y|)) / 2: an angle that is measured along a square, and needs no polynomial. The radius
/// also bounds how far the signed angle moves across y = 0. It is not widened, and has up to 40 roundings.
HWY_INLINE Ball square_angle(const Ball& y, const Ball& x) {
  const Vec size = Abs(x.mid) + Abs(y.mid);
  const Vec mid = NegMulAdd(x.mid / size, all(0.5), all(0.5));
  const Vec gap = size - (x.rad + y.rad);
  const Vec sweep = MulAdd(Abs(y.mid), x.rad, Abs(x.mid) * y.rad);
  const Mask in_range = And(gap > MulAdd(size, all(0.125), all(0x1p-200)), size < all(0x1p200));
  return {mid, unless_unknown(in_range, MulAdd(sweep / (size * gap), all(0.5),
                                               all(coefficients::square_angle_error + 0x1p-54)))};
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
