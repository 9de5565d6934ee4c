#include "kernel/vector_kernel.hpp"

#include <cmath>

#include "arithmetic/directed.hpp"
#include "formula/functions.hpp"
#include "formula/tape_evaluator.hpp"

namespace rotcert::core {
namespace {

using Code = BallProgram::Code;

Code code_of(const Tape::Instruction& instruction) {
  static const std::map<Tape::Code, Code> arithmetic{{Tape::Code::add, Code::add},
                                                     {Tape::Code::multiply, Code::multiply},
                                                     {Tape::Code::multiply_add, Code::multiply_add},
                                                     {Tape::Code::reciprocal, Code::reciprocal},
                                                     {Tape::Code::square, Code::square}};
  static const std::map<Op, Code> functions{
      {Op::sqrt, Code::sqrt},    {Op::exp, Code::exp},     {Op::log, Code::log},   {Op::power, Code::power},
      {Op::sine, Code::sine},    {Op::angle, Code::angle}, {Op::abs, Code::abs},   {Op::min, Code::min},
      {Op::max, Code::max},      {Op::floor, Code::floor}, {Op::frac, Code::frac}, {Op::step, Code::step},
      {Op::select, Code::select}};
  return instruction.code == Tape::Code::function ? functions.at(instruction.op)
                                                  : arithmetic.at(instruction.code);
}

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

BallProgram::Slot slot_of(const Tape& tape, std::size_t index) {
  const Tape::Stage stage = tape.instructions[index].stage;
  return {index * BallProgram::slot_size, stage == Tape::Stage::constant ? 0U : 1U,
          stage == Tape::Stage::base ? 1U : 0U};
}

}  // namespace

DoubleBall ball_round(const Bounds<double>& interval) {
  const double centre = interval.lower.value / 2 + interval.upper.value / 2;
  if (!std::isfinite(centre)) return {0, std::numeric_limits<double>::infinity()};
  return {centre, std::max(Directed<double>::add(interval.upper.value, -centre, Round::up),
                           Directed<double>::add(centre, -interval.lower.value, Round::up))};
}

VectorKernel::VectorKernel(const FibreMap& map) {
  const std::vector<Expr> shape = sine_shape_of(map.lift);
  const Tape tape(shape.empty() ? std::vector{map.lift} : shape);
  // The slot after the last stands for x if the tape does not read it.
  memory_.resize((tape.instructions.size() + 1) * BallProgram::slot_size / lane_group);
  BallProgram program;
  program.x_offset = tape.instructions.size() * BallProgram::slot_size;
  for (std::size_t i = 0; i < tape.instructions.size(); ++i) {
    const Tape::Instruction& instruction = tape.instructions[i];
    const auto [a, b, c] = instruction.operands;
    const std::size_t offset = slot_of(tape, i).offset;
    if (instruction.code == Tape::Code::constant) {
      const Interval<double> constant = constant_in_doubles(tape.constants[a].expr()).range;
      const DoubleBall ball = ball_round({{constant.lower()}, {constant.upper()}});
      memory_[offset / lane_group].values.fill(ball.centre);
      memory_[(offset + most_lanes) / lane_group].values.fill(ball.radius);
    } else if (instruction.code != Tape::Code::input) {
      (instruction.stage == Tape::Stage::base ? program.base_stage : program.fibre_stage)
          .push_back({code_of(instruction), offset, {slot_of(tape, a), slot_of(tape, b), slot_of(tape, c)}});
    } else if (a == index_of(Variable::x)) {
      program.x_offset = offset;
    } else {
      program.inputs.push_back({a - index_of(Variable::w), offset});
    }
  }
  program.output = slot_of(tape, tape.outputs.front());
  if (!shape.empty()) program.sine_shape = {program.output, slot_of(tape, tape.outputs.back())};
  program.lift_bounds = {{static_cast<double>(map.lift_bounds.lower.value)},
                         {static_cast<double>(map.lift_bounds.upper.value)}};

  const double fibre_weight = shape.empty() ? weight_of(program.fibre_stage) + 2 : 4;
  lane_cost_ = 0.3 + 0.15 * (weight_of(program.base_stage) + 2 * fibre_weight);
  latency_ = 6 * fibre_weight;
  program_ = std::make_shared<const BallProgram>(std::move(program));
}

std::size_t VectorKernel::advance(const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                                  const Run<double>& run) {
  return run_ball_program(*program_, memory(), base, brackets, run);
}

std::vector<DoubleBall> VectorKernel::values(const BaseBalls<double>& base) {
  if (!program_->fibre_stage.empty() || !program_->sine_shape.empty())
    throw std::logic_error("the expression depends on x");
  run_base_stage(*program_, memory(), base);
  std::vector<DoubleBall> balls;
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    const std::size_t at = program_->output.offset + lane * program_->output.lane_stride;
    balls.push_back({memory()[at], memory()[at + most_lanes]});
  }
  return balls;
}

double VectorKernel::step_cost(std::size_t lanes) const {
  return latency_ + lane_cost_ * static_cast<double>(padded_lanes(lanes));
}

}  // namespace rotcert::core
