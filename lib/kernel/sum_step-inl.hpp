// One step of the brackets under any lift, which is taken as a sum. docs/kernel.md has the proofs.

#if defined(ROTCERT_SUM_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROTCERT_SUM_STEP_INL
#undef ROTCERT_SUM_STEP_INL
#else
#define ROTCERT_SUM_STEP_INL
#endif

#include "kernel/ball_tape-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

/// One side of every lane's bracket. The turns are those gained in this call, exact as doubles.
struct alignas(sizeof(double) * lane_group) Side {
  std::array<double, most_lanes> fractions;
  std::array<double, most_lanes> turns;
};

HWY_INLINE Vec fraction_of(const Side& side, std::size_t lane) {
  return hn::Load(Tag(), &side.fractions[lane]);
}

/// Moves a side to the outer end of `image`, or to the lift bound if that is tighter or the image is unknown.
/// The image's radius includes unit() times the size of its midpoint, and may have 500 roundings. The extra
/// 2^-52 covers the rounding of the new fraction and its cap below 1.
template <Round direction>
HWY_INLINE void move_side(const Ball& image, Bounds<double> lift_bounds, Side& side, std::size_t lane) {
  const Vec margin = MulAdd(image.rad, all(1 + 0x1p-44), all(0x1p-52));
  const Vec end = direction == Round::down ? image.mid - margin : image.mid + margin;
  const Mask usable = And(end > all(lift_bounds.lower.value), end < all(lift_bounds.upper.value));
  const Vec bound = IfThenElse(
      usable, end, all(direction == Round::down ? lift_bounds.lower.value : lift_bounds.upper.value));
  const Vec whole = Floor(bound);
  hn::Store(Min(bound - whole, all(1 - 0x1p-53)), Tag(), &side.fractions[lane]);
  hn::Store(hn::Load(Tag(), &side.turns[lane]) + whole, Tag(), &side.turns[lane]);
}

/// As `move_side` needs it.
HWY_INLINE Ball with_last_rounding(const Ball& a) { return {a.mid, MulAdd(Abs(a.mid), unit(), a.rad)}; }

/// The sum at x, for the lanes from `lane` on. The fibre stage has been run at that x. No partial sum is larger
/// than the sizes of all terms together, so the roundings cost at most `sum.rounding` times those. All that
/// does not depend on x is in `shared`, so that the compiler finds it once for two sides.
HWY_INLINE Ball sum_at(const BallProgram::Sum& sum, std::span<const BallProgram::WaveTerm> waves,
                       std::span<const BallProgram::Product> products, const double* memory,
                       std::size_t step_offset, std::size_t lane, Vec x) {
  const Ball shift = Operand(memory, sum.shift, step_offset)[lane];
  Vec mid = MulAdd(x, all(sum.slope), shift.mid);
  Vec shared = MulAdd(Abs(shift.mid) + all(sum.slope), all(sum.rounding), shift.rad);
  Vec own = all(0);
#pragma GCC unroll 2
  for (const BallProgram::WaveTerm& term : waves) {
    const Ball factor = Operand(memory, term.factor, step_offset)[lane];
    const Vec value = wave_at(term.wave, x);
    mid = MulAdd(factor.mid, value, mid);
    own = MulAdd(factor.rad, Abs(value), own);
    shared = MulAdd(Abs(factor.mid) + factor.rad, all(term.wave.error + sum.rounding), shared);
  }
  for (const BallProgram::Product& term : products) {
    const Ball factor = Operand(memory, term.factor, step_offset)[lane];
    const Ball value = Operand(memory, term.value, step_offset)[lane];
    mid = MulAdd(factor.mid, value.mid, mid);
    own = product_spread(factor, value, MulAdd(Abs(factor.mid * value.mid), all(sum.rounding), own));
  }
  return {mid, shared + own};
}

/// For a sum of `count` waves and nothing else. Both sides go at once, which halves the latency.
template <std::size_t count>
HWY_NOINLINE void step_by_waves(const BallProgram& program, const double* HWY_RESTRICT memory,
                                std::size_t lanes, std::size_t step_offset, Side& HWY_RESTRICT lower,
                                Side& HWY_RESTRICT upper) {
  const BallProgram::Sum sum = program.sum;
  const Bounds<double> lift_bounds = program.lift_bounds;
  std::array<BallProgram::WaveTerm, count> waves;
  std::copy_n(program.waves.begin(), count, waves.begin());
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const Ball below = sum_at(sum, waves, {}, memory, step_offset, lane, fraction_of(lower, lane));
    const Ball above = sum_at(sum, waves, {}, memory, step_offset, lane, fraction_of(upper, lane));
    move_side<Round::down>(below, lift_bounds, lower, lane);
    move_side<Round::up>(above, lift_bounds, upper, lane);
  }
}

template <Round direction>
HWY_INLINE void step_by_tape(const BallProgram& program, double* memory, std::size_t lanes,
                             std::size_t step_offset, Side& side) {
  for (std::size_t lane = 0; lane < lanes; lane += vector_size)
    store({fraction_of(side, lane), all(0)}, memory + program.x_offset + lane);
  run_stage(program.fibre_stage, memory, lanes, step_offset);
  const BallProgram::Sum sum = program.sum;
  const Bounds<double> lift_bounds = program.lift_bounds;
  const std::span waves(program.waves);
  const std::span products(program.products);
  for (std::size_t lane = 0; lane < lanes; lane += vector_size)
    move_side<direction>(sum_at(sum, waves, products, memory, step_offset, lane, fraction_of(side, lane)),
                         lift_bounds, side, lane);
}

HWY_INLINE void step_by_sum(const BallProgram& program, double* memory, std::size_t lanes,
                            std::size_t step_offset, Side& lower, Side& upper) {
  if (program.products.empty()) {
    if (program.waves.size() == 1) return step_by_waves<1>(program, memory, lanes, step_offset, lower, upper);
    if (program.waves.size() == 2) return step_by_waves<2>(program, memory, lanes, step_offset, lower, upper);
  }
  step_by_tape<Round::down>(program, memory, lanes, step_offset, lower);
  step_by_tape<Round::up>(program, memory, lanes, step_offset, upper);
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
