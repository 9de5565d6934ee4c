// Vectors of balls under rounding to nearest, compiled once for each instruction set. docs/kernel.md has the
// proofs.
//
// A ball [mid - rad, mid + rad] contains the true value. One whose radius is infinite or NaN says nothing, and
// a midpoint is infinite or NaN only together with its radius. Every bound counts both roundings of MulAdd,
// so it holds whether or not that is fused.

#if defined(ROTCERT_BALL_ARITHMETIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROTCERT_BALL_ARITHMETIC_INL
#undef ROTCERT_BALL_ARITHMETIC_INL
#else
#define ROTCERT_BALL_ARITHMETIC_INL
#endif

#include <hwy/highway.h>

#include <limits>

#include "kernel/ball_program.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_group>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

struct Ball {
  Vec mid;
  Vec rad;
};

HWY_INLINE Vec all(double value) { return hn::Set(Tag(), value); }

/// The relative error of one rounding.
HWY_INLINE Vec unit() { return all(0x1p-53); }

HWY_INLINE Vec unless_unknown(Mask known, Vec rad) {
  return IfThenElse(known, rad, all(std::numeric_limits<double>::infinity()));
}

/// At least the exact value of `rad`, a sum of products of positive numbers with up to 24 roundings and
/// underflows.
HWY_INLINE Vec widen(Vec rad) { return MulAdd(rad, all(1 + 0x1p-48), all(0x1p-500)); }

/// Where `nearest_integer` is right, and so is the half sum of two whole numbers.
HWY_INLINE Mask is_small(Vec value) { return Abs(value) < all(0x1p50); }

HWY_INLINE Vec nearest_integer(Vec value) { return (value + all(0x1.8p52)) - all(0x1.8p52); }

/// So large that mid - margin and mid + margin, once rounded, still enclose the ball.
HWY_INLINE Vec margin_of(const Ball& a) { return widen(MulAdd(Abs(a.mid), unit(), a.rad)); }

/// Contains [low, high], unless `source_rad` is unknown: Min and Max drop NaNs.
HWY_INLINE Ball from_ends(Vec low, Vec high, Vec source_rad) {
  const Vec mid = (low + high) * all(0.5);
  return {mid, widen(MulAdd(Abs(mid), unit(), (high - low) * all(0.5))) + source_rad * all(0)};
}

HWY_INLINE Ball choose(Mask mask, const Ball& yes, const Ball& no) {
  return {IfThenElse(mask, yes.mid, no.mid), IfThenElse(mask, yes.rad, no.rad)};
}

HWY_INLINE Ball unit_interval() { return {all(0.5), all(0.5)}; }

HWY_INLINE Ball add(const Ball& a, const Ball& b) {
  const Vec mid = a.mid + b.mid;
  return {mid, widen(MulAdd(Abs(mid), unit(), a.rad + b.rad))};
}

/// Bounds |a b - a.mid b.mid|, plus `rest`.
HWY_INLINE Vec product_spread(const Ball& a, const Ball& b, Vec rest) {
  return MulAdd(a.rad, Abs(b.mid) + b.rad, MulAdd(Abs(a.mid), b.rad, rest));
}

HWY_INLINE Ball multiply(const Ball& a, const Ball& b) {
  const Vec mid = a.mid * b.mid;
  return {mid, widen(product_spread(a, b, Abs(mid) * unit()))};
}

HWY_INLINE Ball multiply_add(const Ball& a, const Ball& b, const Ball& c) {
  const Vec mid = MulAdd(a.mid, b.mid, c.mid);
  return {mid, widen(MulAdd(MulAdd(Abs(a.mid), Abs(b.mid), Abs(mid)), unit(), product_spread(a, b, c.rad)))};
}

/// |1/t - 1/mid| <= rad / (|mid| (|mid| - rad)).
HWY_INLINE Ball reciprocal(const Ball& a) {
  const Vec mid = all(1) / a.mid;
  const Vec gap = Abs(a.mid) - a.rad;
  return {mid, unless_unknown(gap > all(0x1p-400), widen(Abs(mid) * (a.rad / gap + unit())))};
}

/// Of the part that is not negative. The factors make up for the roundings of the root and of themselves.
HWY_INLINE Ball square_root(const Ball& a) {
  const Vec margin = margin_of(a);
  const Vec low = Sqrt(Max(a.mid - margin, all(0))) * all(1 - 0x1p-51);
  return from_ends(low, Sqrt(Max(a.mid + margin, all(0))) * all(1 + 0x1p-51), a.rad);
}

HWY_INLINE Ball absolute(const Ball& a) { return {Abs(a.mid), a.rad}; }

HWY_INLINE Ball minimum(const Ball& a, const Ball& b) {
  return from_ends(Min(a.mid - margin_of(a), b.mid - margin_of(b)),
                   Min(a.mid + margin_of(a), b.mid + margin_of(b)), a.rad + b.rad);
}

HWY_INLINE Ball maximum(const Ball& a, const Ball& b) {
  const Ball least = minimum({Neg(a.mid), a.rad}, {Neg(b.mid), b.rad});
  return {Neg(least.mid), least.rad};
}

/// The condition is 0 or 1.
HWY_INLINE Ball select(const Ball& condition, const Ball& a, const Ball& b) {
  const Ball hull = from_ends(Min(a.mid - margin_of(a), b.mid - margin_of(b)),
                              Max(a.mid + margin_of(a), b.mid + margin_of(b)), a.rad + b.rad);
  return choose(condition.mid > condition.rad, a, choose(Abs(condition.mid) + condition.rad < all(1), b, hull));
}

/// The radius of a switch is under 1/2 only if it keeps to one branch.
HWY_INLINE Ball floor_switch(const Ball& a) {
  const Vec margin = margin_of(a);
  const Vec low = Floor(a.mid - margin);
  const Vec high = Floor(a.mid + margin);
  const Mask small = is_small(Abs(a.mid) + margin);
  return {(low + high) * all(0.5), unless_unknown(small, (high - low) * all(0.5))};
}

/// mid - floor(mid) and 1 minus it are each rounded by at most 2^-54.
HWY_INLINE Ball frac_switch(const Ball& a) {
  const Vec mid = a.mid - Floor(a.mid);
  const Vec rad = widen(a.rad + unit());
  const Mask steady = And(is_small(a.mid), rad < Min(mid, all(1) - mid));
  return choose(steady, {mid, rad}, unit_interval());
}

HWY_INLINE Ball step_switch(const Ball& a) {
  const Mask steady = Abs(a.mid) > a.rad;
  return choose(steady, {IfThenElseZero(a.mid > all(0), all(1)), all(0)}, unit_interval());
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
