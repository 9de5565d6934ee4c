// Steps of the brackets under a matrix's action, with no trigonometry. Between `enter_square` and
// `leave_square` a side's fraction is a square angle. docs/kernel.md has the proofs.

#if defined(ROTCERT_MATRIX_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROTCERT_MATRIX_STEP_INL
#undef ROTCERT_MATRIX_STEP_INL
#else
#define ROTCERT_MATRIX_STEP_INL
#endif

#include "kernel/sum_step-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

struct Direction {
  Vec across;
  Vec up;
};

/// Exactly that of a square angle within 2^-55 of `fraction`. The radius of `square_angle` has room for that.
HWY_INLINE Direction direction_of(Vec fraction) {
  const Vec across = NegMulAdd(fraction, all(2), all(1));
  return {across, all(1) - Abs(across)};
}

template <Round direction>
HWY_INLINE void enter_square(Side& side, std::size_t lanes) {
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const Ball half{fraction_of(side, lane) * all(0.5), all(0)};
    move_side<direction>(with_last_rounding(square_angle(sine(half), sine(add(half, {all(0.25), all(0)})))),
                         {{0}, {1}}, side, lane);
  }
}

template <Round direction>
HWY_INLINE void leave_square(Side& side, std::size_t lanes) {
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const auto [across, up] = direction_of(fraction_of(side, lane));
    move_side<direction>(with_last_rounding(angle({up, all(0)}, {across, all(0)})), {{0}, {1}}, side, lane);
  }
}

/// With room for `count` roundings of products with it.
HWY_INLINE Ball with_roundings(const Ball& a, double count) {
  return {a.mid, MulAdd(Abs(a.mid), all(count * 0x1p-53), a.rad)};
}

/// For [[a, -1], [c, 0]], whose image is above the axis in the first half of the turn, and below it in the
/// second.
template <Round direction>
HWY_INLINE void move_by_transfer(const Ball& a, const Ball& c, Side& side, std::size_t lane) {
  const auto [across, up] = direction_of(fraction_of(side, lane));
  const Ball angle = square_angle({c.mid * across, c.rad * Abs(across)},
                                  with_last_rounding({MulSub(a.mid, across, up), a.rad * Abs(across)}));
  const Ball half = choose(angle.rad < all(0.5), angle, unit_interval());
  // One unit for the reflection, and two for the last rounding.
  move_side<direction>({IfThenElse(across > all(0), half.mid, all(2) - half.mid), half.rad + all(0x3p-53)},
                       {{0}, {2}}, side, lane);
}

inline HWY_NOINLINE void step_by_transfer(const BallProgram::Action& action, const double* HWY_RESTRICT memory,
                                          std::size_t lanes, std::size_t step_offset, Side& HWY_RESTRICT lower,
                                          Side& HWY_RESTRICT upper) {
  const Operand above(memory, action.entries[0], step_offset);
  const Operand below(memory, action.entries[2], step_offset);
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const Ball a = with_roundings(above[lane], 1);
    const Ball c = with_roundings(below[lane], 1);
    move_by_transfer<Round::down>(a, c, lower, lane);
    move_by_transfer<Round::up>(a, c, upper, lane);
  }
}

/// The signed square angle, in [-1, 1].
HWY_INLINE Ball full_square_angle(const Ball& y, const Ball& x) {
  const Ball half = square_angle(y, x);
  return {CopySign(half.mid, y.mid), half.rad};
}

/// What the two sides share under any matrix.
struct LiftedAction {
  std::array<Ball, 4> entries;
  /// The square angle of the first column, and the whole number that the lift adds to it.
  Ball column;
  Vec turns;
  Mask is_known;
  /// Contains the image of the whole turn.
  Ball crude;
};

template <Round direction>
HWY_INLINE void move_by_matrix(const LiftedAction& lifted, Bounds<double> lift_bounds, Side& side,
                               std::size_t lane) {
  const Direction v = direction_of(fraction_of(side, lane));
  const auto& [a, b, c, d] = lifted.entries;
  const Ball angle =
      full_square_angle({MulAdd(c.mid, v.across, d.mid * v.up), MulAdd(c.rad, Abs(v.across), d.rad * v.up)},
                        {MulAdd(a.mid, v.across, b.mid * v.up), MulAdd(a.rad, Abs(v.across), b.rad * v.up)});
  const Vec laps = nearest_integer(MulAdd(lifted.column.mid - angle.mid, all(0.5), all(0.25)));
  const Ball fine = with_last_rounding({angle.mid + MulAdd(laps, all(2), lifted.turns), angle.rad});
  move_side<direction>(
      with_last_rounding(choose(And(lifted.is_known, angle.rad < all(0.1875)), fine, lifted.crude)),
      lift_bounds, side, lane);
}

inline HWY_NOINLINE void step_by_matrix(const BallProgram& program, const BallProgram::Action& action,
                                        const double* HWY_RESTRICT memory, std::size_t lanes,
                                        std::size_t step_offset, Side& lower, Side& upper) {
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const Ball a = with_roundings(Operand(memory, action.entries[0], step_offset)[lane], 3);
    const Ball b = with_roundings(Operand(memory, action.entries[1], step_offset)[lane], 3);
    const Ball c = with_roundings(Operand(memory, action.entries[2], step_offset)[lane], 3);
    const Ball d = with_roundings(Operand(memory, action.entries[3], step_offset)[lane], 3);
    const Ball start = Operand(memory, action.start, step_offset)[lane];
    const Ball column = full_square_angle(c, a);
    const LiftedAction lifted{{a, b, c, d},
                              column,
                              nearest_integer(start.mid - column.mid),
                              And(column.rad + start.rad < all(0.25), Abs(start.mid) < all(0x1p30)),
                              add(start, {all(0.5), all(0.5625)})};
    move_by_matrix<Round::down>(lifted, program.lift_bounds, lower, lane);
    move_by_matrix<Round::up>(lifted, program.lift_bounds, upper, lane);
  }
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
