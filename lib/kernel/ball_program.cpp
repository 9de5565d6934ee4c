#include "kernel/ball_program.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernel/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/ball_program.cpp"
#include <hwy/foreach_target.h>

#include "kernel/ball_functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {
namespace {

static_assert(!HWY_HAVE_SCALABLE, "add this target to HWY_DISABLED_TARGETS");

using Code = BallProgram::Code;
constexpr std::size_t vector_size = hn::MaxLanes(Tag());
constexpr std::size_t no_jump = most_lanes;

// One slot's balls for a run of lanes.
struct Operand {
  HWY_INLINE Operand(const double* memory, const BallProgram::Slot& slot, std::size_t step_offset)
      : start(memory + slot.offset + slot.step_stride * step_offset), stride(slot.lane_stride) {}

  HWY_INLINE Ball operator[](std::size_t lane) const {
    return {hn::Load(Tag(), start + lane * stride), hn::Load(Tag(), start + lane * stride + most_lanes)};
  }

  const double* start;
  std::size_t stride;
};

HWY_INLINE void store(const Ball& ball, double* slot) {
  hn::Store(ball.mid, Tag(), slot);
  hn::Store(ball.rad, Tag(), slot + most_lanes);
}

template <Code code>
HWY_INLINE Ball smooth(const Ball& a, const Ball& b, const Ball& c) {
  if constexpr (code == Code::add) return add(a, b);
  if constexpr (code == Code::multiply) return multiply(a, b);
  if constexpr (code == Code::multiply_add) return multiply_add(a, b, c);
  if constexpr (code == Code::reciprocal) return reciprocal(a);
  if constexpr (code == Code::square) return multiply(a, a);
  if constexpr (code == Code::sqrt) return square_root(a);
  if constexpr (code == Code::exp) return exponential(a);
  if constexpr (code == Code::log) return logarithm(a);
  if constexpr (code == Code::power) return power(a, b);
  if constexpr (code == Code::sine) return sine(a);
  if constexpr (code == Code::angle) return angle(a, b);
  if constexpr (code == Code::abs) return absolute(a);
  if constexpr (code == Code::min) return minimum(a, b);
  if constexpr (code == Code::max) return maximum(a, b);
  if constexpr (code == Code::select) return select(a, b, c);
}

template <Code code>
HWY_INLINE Switched switched(const Ball& a) {
  if constexpr (code == Code::floor) return floor_switch(a);
  if constexpr (code == Code::frac) return frac_switch(a);
  if constexpr (code == Code::step) return step_switch(a);
}

// Returns the first entry at which a switch is not steady.
template <Code code>
HWY_INLINE std::size_t run_as(const BallProgram::Instruction& instruction, double* memory, std::size_t entries,
                              std::size_t step_offset) {
  const Operand a(memory, instruction.operands[0], step_offset);
  const Operand b(memory, instruction.operands[1], step_offset);
  const Operand c(memory, instruction.operands[2], step_offset);
  double* result = memory + instruction.result;
  std::size_t first_jump = no_jump;
  for (std::size_t i = 0; i < entries; i += vector_size) {
    if constexpr (code == Code::floor || code == Code::frac || code == Code::step) {
      const Switched outcome = switched<code>(a[i]);
      if (HWY_UNLIKELY(!AllTrue(Tag(), outcome.steady))) first_jump = std::min(first_jump, i);
      store(outcome.value, result + i);
    } else {
      store(smooth<code>(a[i], b[i], c[i]), result + i);
    }
  }
  return first_jump;
}

std::size_t run_stage(std::span<const BallProgram::Instruction> stage, double* memory, std::size_t entries,
                      std::size_t step_offset) {
  std::size_t first_jump = no_jump;
  for (const BallProgram::Instruction& instruction : stage) {
#define ROTCERT_CASE(name)                                                                            \
  case Code::name:                                                                                    \
    first_jump = std::min(first_jump, run_as<Code::name>(instruction, memory, entries, step_offset)); \
    break
    switch (instruction.code) {
      ROTCERT_CASE(add);
      ROTCERT_CASE(multiply);
      ROTCERT_CASE(multiply_add);
      ROTCERT_CASE(reciprocal);
      ROTCERT_CASE(square);
      ROTCERT_CASE(sqrt);
      ROTCERT_CASE(exp);
      ROTCERT_CASE(log);
      ROTCERT_CASE(power);
      ROTCERT_CASE(sine);
      ROTCERT_CASE(angle);
      ROTCERT_CASE(abs);
      ROTCERT_CASE(min);
      ROTCERT_CASE(max);
      ROTCERT_CASE(floor);
      ROTCERT_CASE(frac);
      ROTCERT_CASE(step);
      ROTCERT_CASE(select);
    }
#undef ROTCERT_CASE
  }
  return first_jump;
}

// Runs the base stage for `steps` steps from `first`, and returns how many of them come before a jump.
std::size_t prepare(const BallProgram& program, double* memory, const BaseBalls<double>& base,
                    std::size_t first, std::size_t steps) {
  const std::size_t entries = steps * base.lanes;
  for (const BallProgram::Input& input : program.inputs) {
    const double* centres = &base.centres[base.index(input.axis, first, 0)];
    const double* radii = &base.radii[base.index(input.axis, first, 0)];
    for (std::size_t i = 0; i < entries; i += vector_size) {
      store({hn::LoadU(Tag(), centres + i), hn::LoadU(Tag(), radii + i)}, memory + input.offset + i);
    }
  }
  const std::size_t first_jump = run_stage(program.base_stage, memory, entries, 0);
  return first_jump == no_jump ? steps : first_jump / base.lanes;
}

// One side of every lane's bracket. The turns are those gained in this call, exact as doubles.
struct alignas(sizeof(double) * lane_group) Side {
  std::array<double, most_lanes> fractions;
  std::array<double, most_lanes> turns;
};

// Moves a side to the outer end of `image`, or to the bound on the displacement if that is tighter or the image
// is unknown. The extra 2^-52 covers the rounding of the new fraction and its cap below 1.
template <Round direction>
HWY_INLINE void move_side(const Ball& image, Bounds<double> lift_bounds, Side& side, std::size_t lane) {
  const Vec margin = MulAdd(MulAdd(Abs(image.mid), unit(), image.rad), all(1 + 0x1p-48), all(0x1p-52));
  const Vec end = direction == Round::down ? image.mid - margin : image.mid + margin;
  const Mask usable = And(end > all(lift_bounds.lower.value), end < all(lift_bounds.upper.value));
  const Vec bound = IfThenElse(
      usable, end, all(direction == Round::down ? lift_bounds.lower.value : lift_bounds.upper.value));
  const Vec whole = floor_of(bound);
  hn::Store(Min(bound - whole, all(1 - 0x1p-53)), Tag(), &side.fractions[lane]);
  hn::Store(hn::Load(Tag(), &side.turns[lane]) + whole, Tag(), &side.turns[lane]);
}

HWY_INLINE Ball point_of(const Side& side, std::size_t lane) {
  return {hn::Load(Tag(), &side.fractions[lane]), all(0)};
}

template <Round direction>
HWY_INLINE void step_by_tape(const BallProgram& program, double* memory, std::size_t lanes,
                             std::size_t step_offset, Side& side) {
  for (std::size_t lane = 0; lane < lanes; lane += vector_size)
    store(point_of(side, lane), memory + program.x_offset + lane);
  run_stage(program.fibre_stage, memory, lanes, step_offset);
  const Operand image(memory, program.output, step_offset);
  for (std::size_t lane = 0; lane < lanes; lane += vector_size)
    move_side<direction>(image[lane], program.lift_bounds, side, lane);
}

// x + b + a sin(2 pi x) at a point x in [0, 1), where the sine's radius is just its error.
HWY_INLINE Ball sine_shape(const Ball& a, const Ball& b, const Ball& x) {
  return multiply_add(a, {sine(x).mid, all(coefficients::sine_error)}, add(x, b));
}

HWY_INLINE void step(const BallProgram& program, double* memory, std::size_t lanes, std::size_t step_offset,
                     Side& lower, Side& upper) {
  if (program.sine_shape.empty()) {
    step_by_tape<Round::down>(program, memory, lanes, step_offset, lower);
    step_by_tape<Round::up>(program, memory, lanes, step_offset, upper);
    return;
  }
  const Operand a(memory, program.sine_shape[0], step_offset);
  const Operand b(memory, program.sine_shape[1], step_offset);
  const Bounds<double> lift_bounds = program.lift_bounds;
  for (std::size_t lane = 0; lane < lanes; lane += vector_size) {
    const Ball below = sine_shape(a[lane], b[lane], point_of(lower, lane));
    const Ball above = sine_shape(a[lane], b[lane], point_of(upper, lane));
    move_side<Round::down>(below, lift_bounds, lower, lane);
    move_side<Round::up>(above, lift_bounds, upper, lane);
  }
}

void write_brackets(const Side& lower, const Side& upper, std::span<const Bracket<double>> start,
                    Bracket<double>* out) {
  for (std::size_t lane = 0; lane < start.size(); ++lane) {
    out[lane] = {
        {{start[lane].lower.value.turns + static_cast<std::int64_t>(lower.turns[lane]), lower.fractions[lane]}},
        {{start[lane].upper.value.turns + static_cast<std::int64_t>(upper.turns[lane]),
          upper.fractions[lane]}}};
  }
}

}  // namespace

std::size_t run_all(const BallProgram& program, double* memory, const BaseBalls<double>& base,
                    std::span<Bracket<double>> brackets, const Run<double>& run) {
  const std::size_t lanes = base.lanes;
  Side lower;  // NOLINT(*-member-init): only the lanes in use are touched, as calls may be short.
  Side upper;  // NOLINT(*-member-init)
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const Bracket<double>& bracket = brackets[std::min(lane, brackets.size() - 1)];
    lower.fractions[lane] = bracket.lower.value.fraction;
    upper.fractions[lane] = bracket.upper.value.fraction;
    lower.turns[lane] = upper.turns[lane] = 0;
  }
  std::size_t done = run.first_step;
  for (bool stopped = false; done < base.steps && !stopped;) {
    const std::size_t planned = std::min(most_lanes / lanes, base.steps - done);
    const std::size_t steady = prepare(program, memory, base, done, planned);
    stopped = run.stops_at_jumps && steady < planned;
    for (std::size_t ahead = 0; ahead < (stopped ? steady : planned); ++ahead, ++done) {
      step(program, memory, lanes, ahead * lanes, lower, upper);
      if (!run.trail.empty()) write_brackets(lower, upper, brackets, &run.trail[done * brackets.size()]);
    }
  }
  write_brackets(lower, upper, brackets, brackets.data());
  return done;
}

void run_base(const BallProgram& program, double* memory, const BaseBalls<double>& base) {
  prepare(program, memory, base, 0, 1);
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rotcert::core {

HWY_EXPORT(run_all);
HWY_EXPORT(run_base);

namespace {

void check_shape(const BallProgram& program, const BaseBalls<double>& base) {
  const bool has_axes = std::ranges::all_of(
      program.inputs, [&](const BallProgram::Input& input) { return input.axis < base.axes; });
  if (!has_axes || base.lanes == 0 || base.lanes % lane_group != 0 || base.lanes > most_lanes ||
      base.steps > base.capacity) {
    throw std::logic_error("the base balls do not fit the kernel");
  }
}

}  // namespace

std::size_t run_ball_program(const BallProgram& program, std::span<double> memory,
                             const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                             const Run<double>& run) {
  check_shape(program, base);
  if (brackets.empty() || brackets.size() > base.lanes ||
      (!run.trail.empty() && run.trail.size() < base.steps * brackets.size())) {
    throw std::logic_error("the brackets do not fit the base balls");
  }
  return HWY_DYNAMIC_DISPATCH(run_all)(program, memory.data(), base, brackets, run);
}

void run_base_stage(const BallProgram& program, std::span<double> memory, const BaseBalls<double>& base) {
  check_shape(program, base);
  HWY_DYNAMIC_DISPATCH(run_base)(program, memory.data(), base);
}

}  // namespace rotcert::core
#endif
