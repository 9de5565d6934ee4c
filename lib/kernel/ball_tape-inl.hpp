// Runs a program's instructions, each on all lanes.

#if defined(ROTCERT_BALL_TAPE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROTCERT_BALL_TAPE_INL
#undef ROTCERT_BALL_TAPE_INL
#else
#define ROTCERT_BALL_TAPE_INL
#endif

#include <algorithm>

#include "kernel/ball_functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

using Code = BallProgram::Code;
inline constexpr std::size_t vector_size = hn::MaxLanes(Tag());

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

/// Within the wave's error of its value at a point x of [0, 1].
HWY_INLINE Vec wave_at(const BallProgram::Wave& wave, Vec x) {
  return sine({MulAdd(x, all(wave.frequency), all(wave.phase)), all(0)}).mid;
}

template <Code code>
HWY_INLINE Ball apply(const Ball& a, const Ball& b, const Ball& c, const BallProgram::Wave& wave) {
  if constexpr (code == Code::floor) return floor_switch(a);
  if constexpr (code == Code::frac) return frac_switch(a);
  if constexpr (code == Code::step) return step_switch(a);
  if constexpr (code == Code::wave) return {wave_at(wave, a.mid), all(wave.error)};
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

// A constant first operand is kept in registers.
template <Code code, bool has_constant = false>
HWY_INLINE void run_as(const BallProgram::Instruction& instruction, double* memory, std::size_t entries,
                       std::size_t step_offset) {
  const Operand a(memory, instruction.operands[0], step_offset);
  const Operand b(memory, instruction.operands[1], step_offset);
  const Operand c(memory, instruction.operands[2], step_offset);
  if constexpr (!has_constant && (code == Code::multiply || code == Code::multiply_add)) {
    if (a.stride == 0) return run_as<code, true>(instruction, memory, entries, step_offset);
  }
  const Ball constant = a[0];
  const BallProgram::Wave wave = instruction.wave;
  double* result = memory + instruction.result;
  // Two vectors at a time, as one chain of roundings leaves the processor waiting.
  constexpr std::size_t second = vector_size < lane_group ? vector_size : 0;
  for (std::size_t i = 0; i < entries; i += vector_size + second) {
    const Ball early = apply<code>(has_constant ? constant : a[i], b[i], c[i], wave);
    const Ball late = apply<code>(has_constant ? constant : a[i + second], b[i + second], c[i + second], wave);
    store(early, result + i);
    store(late, result + i + second);
  }
}

inline void run_stage(std::span<const BallProgram::Instruction> stage, double* memory, std::size_t entries,
                      std::size_t step_offset) {
  for (const BallProgram::Instruction& instruction : stage) {
#define ROTCERT_CASE(name) \
  case Code::name: run_as<Code::name>(instruction, memory, entries, step_offset); break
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
      ROTCERT_CASE(wave);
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
}

// Runs the base stage for `steps` steps from `first`.
inline void prepare(const BallProgram& program, double* memory, const BaseBalls<double>& base,
                    std::size_t first, std::size_t steps) {
  const std::size_t entries = steps * base.lanes;
  for (const BallProgram::Input& input : program.inputs) {
    const double* centres = &base.centres[base.index(input.axis, first, 0)];
    const double* radii = &base.radii[base.index(input.axis, first, 0)];
    for (std::size_t i = 0; i < entries; i += vector_size) {
      store({hn::LoadU(Tag(), centres + i), hn::LoadU(Tag(), radii + i)}, memory + input.offset + i);
    }
  }
  run_stage(program.base_stage, memory, entries, 0);
}

// How many of the steps that were just prepared come before a jump. A switch keeps to one branch if its radius
// is under 1/2.
inline std::size_t steady_steps(const BallProgram& program, const double* memory, std::size_t lanes,
                                std::size_t steps) {
  std::size_t entries = steps * lanes;
  for (const BallProgram::Instruction& instruction : program.base_stage) {
    if (instruction.code != Code::floor && instruction.code != Code::frac && instruction.code != Code::step)
      continue;
    const double* radii = memory + instruction.result + most_lanes;
    for (std::size_t i = 0; i < entries; i += vector_size) {
      if (!AllTrue(Tag(), hn::Load(Tag(), radii + i) < all(0.5))) entries = i;
    }
  }
  return entries / lanes;
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
