#include "kernel/ball_program.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernel/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/ball_program.cpp"
#include <hwy/foreach_target.h>

#include "kernel/matrix_step-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {
namespace {

static_assert(!HWY_HAVE_SCALABLE, "add this target to HWY_DISABLED_TARGETS");

HWY_INLINE void step(const BallProgram& program, double* memory, std::size_t lanes, std::size_t step_offset,
                     Side& lower, Side& upper) {
  if (!program.action) return step_by_sum(program, memory, lanes, step_offset, lower, upper);
  if (program.action->is_transfer)
    return step_by_transfer(*program.action, memory, lanes, step_offset, lower, upper);
  step_by_matrix(program, *program.action, memory, lanes, step_offset, lower, upper);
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
  if (program.action) {
    enter_square<Round::down>(lower, lanes);
    enter_square<Round::up>(upper, lanes);
  }
  std::size_t done = run.first_step;
  for (bool stopped = false; done < base.steps && !stopped;) {
    const std::size_t planned = std::min(most_lanes / lanes, base.steps - done);
    prepare(program, memory, base, done, planned);
    const std::size_t steady = run.stops_at_jumps ? steady_steps(program, memory, lanes, planned) : planned;
    stopped = steady < planned;
    for (std::size_t ahead = 0; ahead < steady; ++ahead, ++done) {
      step(program, memory, lanes, ahead * lanes, lower, upper);
      if (!run.trail.empty()) write_brackets(lower, upper, brackets, &run.trail[done * brackets.size()]);
    }
  }
  if (done == run.first_step) return done;
  if (program.action) {
    leave_square<Round::down>(lower, lanes);
    leave_square<Round::up>(upper, lanes);
  }
  write_brackets(lower, upper, brackets, brackets.data());
  return done;
}

DoubleBall one_sine(const DoubleBall& turns) {
  const Ball value = sine({all(turns.centre), all(turns.radius)});
  return {GetLane(value.mid), GetLane(value.rad)};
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
HWY_EXPORT(one_sine);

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
      (!run.trail.empty() && (program.action || run.trail.size() < base.steps * brackets.size()))) {
    throw std::logic_error("the brackets do not fit the base balls");
  }
  return HWY_DYNAMIC_DISPATCH(run_all)(program, memory.data(), base, brackets, run);
}

DoubleBall sine_of(const DoubleBall& turns) { return HWY_DYNAMIC_DISPATCH(one_sine)(turns); }

void run_base_stage(const BallProgram& program, std::span<double> memory, const BaseBalls<double>& base) {
  check_shape(program, base);
  HWY_DYNAMIC_DISPATCH(run_base)(program, memory.data(), base);
}

}  // namespace rotcert::core
#endif
