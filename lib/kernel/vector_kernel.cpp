#include "kernel/vector_kernel.hpp"

#include "kernel/lift_layout.hpp"

namespace rotcert::core {
namespace {

using Code = BallProgram::Code;

// In units of one multiplication of balls.
double weight_of(std::span<const BallProgram::Instruction> stage) {
  double weight = 0;
  for (const BallProgram::Instruction& instruction : stage) {
    const Code code = instruction.code;
    if (code == Code::power) weight += 5;
    weight += code == Code::exp || code == Code::log || code == Code::angle || code == Code::power ? 5
              : code == Code::sine || code == Code::wave                                           ? 2.5
                                                                                                   : 1;
  }
  return weight;
}

// Entering and leaving the square costs about as much as this many steps save.
constexpr std::size_t fewest_action_steps = 3;

std::shared_ptr<const BallProgram> program_of(const FibreMap& map, const Matrix* matrix, BallMemory& memory) {
  BallProgram program = lay_out_lift(map.lift, matrix, memory);
  program.lift_bounds = {{static_cast<double>(map.lift_bounds().lower.value)},
                         {static_cast<double>(map.lift_bounds().upper.value)}};
  return std::make_shared<const BallProgram>(std::move(program));
}

double fibre_weight_of(const BallProgram& program) {
  if (program.action) return program.action->is_transfer ? 4 : 7;
  return weight_of(program.fibre_stage) + 1.5 + 2 * static_cast<double>(program.waves.size()) +
         static_cast<double>(program.products.size());
}

}  // namespace

VectorKernel::VectorKernel(const FibreMap& map) : program_(program_of(map, nullptr, memory_)) {
  set_costs(*program_);
}

VectorKernel::VectorKernel(const Model& model) : VectorKernel(model.maps.front()) {
  if (model.matrices.empty()) return;
  action_ = program_of(model.maps.front(), model.matrices.data(), action_memory_);
  set_costs(*action_);
}

void VectorKernel::set_costs(const BallProgram& program) {
  lane_cost_ = 0.3 + 0.15 * (weight_of(program.base_stage) + 2 * fibre_weight_of(program));
  latency_ = 6 * fibre_weight_of(program);
}

std::size_t VectorKernel::advance(const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                                  const Run<double>& run) {
  if (action_ && run.trail.empty() && base.steps >= run.first_step + fewest_action_steps)
    return run_ball_program(*action_, action_memory_.doubles(), base, brackets, run);
  return run_ball_program(*program_, memory_.doubles(), base, brackets, run);
}

std::vector<DoubleBall> VectorKernel::values(const BaseBalls<double>& base) {
  if (program_->sum.slope != 0 || !program_->waves.empty() || !program_->products.empty())
    throw std::logic_error("the expression depends on x");
  run_base_stage(*program_, memory_.doubles(), base);
  std::vector<DoubleBall> balls;
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    const std::size_t at = program_->sum.shift.offset + lane * program_->sum.shift.lane_stride;
    balls.push_back({memory_.doubles()[at], memory_.doubles()[at + most_lanes]});
  }
  return balls;
}

double VectorKernel::step_cost(std::size_t lanes) const {
  return latency_ + lane_cost_ * static_cast<double>(padded_lanes(lanes));
}

}  // namespace rotcert::core
