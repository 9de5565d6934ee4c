#include "kernel/vector_kernel.hpp"

#include <cmath>

#include "arithmetic/directed.hpp"
#include "formula/functions.hpp"
#include "formula/tape_evaluator.hpp"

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
              : code == Code::sine                                                                 ? 2.5
                                                                                                   : 1;
  }
  return weight;
}

// A and B, if the lift is x + B + A sin(2 pi x).
std::vector<Expr> sine_shape_of(const Expr& lift) {
  const Expr x(Variable::x);
  std::vector<Expr> shape(2);
  for (const auto& [monomial, coefficient] :
       collect(lift - x, [](const Atom& atom) { return atom.depends_on(Variable::x); })) {
    if (!monomial.empty() && from_term(1, monomial) != fn::sine(x)) return {};
    shape[monomial.empty() ? 1 : 0] = coefficient;
  }
  return shape;
}

}  // namespace

VectorKernel::VectorKernel(const FibreMap& map) {
  const std::vector<Expr> shape = sine_shape_of(map.lift);
  const Tape tape(shape.empty() ? std::vector{map.lift} : shape);
  BallProgram program = lay_out(tape, memory_);
  program.output = slot_of(tape, tape.outputs.front());
  if (!shape.empty()) program.sine_shape = {program.output, slot_of(tape, tape.outputs.back())};
  program.lift_bounds = {{static_cast<double>(map.lift_bounds().lower.value)},
                         {static_cast<double>(map.lift_bounds().upper.value)}};

  const double fibre_weight = shape.empty() ? weight_of(program.fibre_stage) + 2 : 4;
  lane_cost_ = 0.3 + 0.15 * (weight_of(program.base_stage) + 2 * fibre_weight);
  latency_ = 6 * fibre_weight;
  program_ = std::make_shared<const BallProgram>(std::move(program));
}

std::size_t VectorKernel::advance(const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                                  const Run<double>& run) {
  return run_ball_program(*program_, memory_.doubles(), base, brackets, run);
}

std::vector<DoubleBall> VectorKernel::values(const BaseBalls<double>& base) {
  if (!program_->fibre_stage.empty() || !program_->sine_shape.empty())
    throw std::logic_error("the expression depends on x");
  run_base_stage(*program_, memory_.doubles(), base);
  std::vector<DoubleBall> balls;
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    const std::size_t at = program_->output.offset + lane * program_->output.lane_stride;
    balls.push_back({memory_.doubles()[at], memory_.doubles()[at + most_lanes]});
  }
  return balls;
}

double VectorKernel::step_cost(std::size_t lanes) const {
  return latency_ + lane_cost_ * static_cast<double>(padded_lanes(lanes));
}

}  // namespace rotcert::core
