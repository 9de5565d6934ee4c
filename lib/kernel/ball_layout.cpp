#include "kernel/ball_layout.hpp"
#include <cmath>
#include <map>
#include "arithmetic/directed.hpp"
#include "formula/tape_evaluator.hpp"

namespace rotcert::core {
namespace {

BallProgram::Code code_of(const Tape::Instruction& instruction) {
  using Code = BallProgram::Code;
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

}  // namespace

DoubleBall ball_round(const Bounds<double>& interval) {
  const double centre = interval.lower.value / 2 + interval.upper.value / 2;
  if (!std::isfinite(centre)) return {0, std::numeric_limits<double>::infinity()};
  return {centre, std::max(Directed<double>::add(interval.upper.value, -centre, Round::up),
                           Directed<double>::add(centre, -interval.lower.value, Round::up))};
}

DoubleBall ball_of_constant(const Expr& constant) {
  const Interval<double> range = constant_in_doubles(constant).range;
  return ball_round({{range.lower()}, {range.upper()}});
}

BallProgram::Slot slot_of(const Tape& tape, std::size_t index) {
  const Tape::Stage stage = tape.instructions[index].stage;
  return {index * BallProgram::slot_size, stage == Tape::Stage::constant ? 0U : 1U,
          stage == Tape::Stage::base ? 1U : 0U};
}

BallProgram lay_out(const Tape& tape, BallMemory& memory) {
  // The slot after the last stands for x if the tape does not read it.
  memory.groups.resize((tape.instructions.size() + 1) * BallProgram::slot_size / lane_group);
  BallProgram program;
  program.x_offset = tape.instructions.size() * BallProgram::slot_size;
  for (std::size_t i = 0; i < tape.instructions.size(); ++i) {
    const Tape::Instruction& instruction = tape.instructions[i];
    const auto [a, b, c] = instruction.operands;
    const std::size_t offset = slot_of(tape, i).offset;
    if (instruction.code == Tape::Code::constant) {
      const DoubleBall ball = ball_of_constant(tape.constants[a].expr());
      memory.groups[offset / lane_group].values.fill(ball.centre);
      memory.groups[(offset + most_lanes) / lane_group].values.fill(ball.radius);
    } else if (instruction.code != Tape::Code::input) {
      (instruction.stage == Tape::Stage::base ? program.base_stage : program.fibre_stage)
          .push_back({code_of(instruction), offset, {slot_of(tape, a), slot_of(tape, b), slot_of(tape, c)}});
    } else if (a == index_of(Variable::x)) {
      program.x_offset = offset;
    } else {
      program.inputs.push_back({a - index_of(Variable::w), offset});
    }
  }
  return program;
}

}  // namespace rotcert::core
