#include "kernel/ball_evaluator.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

// The kernel takes x at single points only, so here the variable of a family's parameter stands in for it.
constexpr Variable ball_of_x = Variable::parameter;

std::size_t input_of(Variable variable) { return index_of(variable) - index_of(Variable::w); }

}  // namespace

BallEvaluator::BallEvaluator(std::span<const Expr> formulas) {
  std::vector<Expr> renamed;
  for (const Expr& formula : formulas) {
    if (formula.depends_on(ball_of_x)) throw std::logic_error("a formula has a free parameter");
    renamed.push_back(substitute(formula, Variable::x, Expr(ball_of_x)));
  }
  const Tape tape(renamed);
  program_ = std::make_shared<const BallProgram>(lay_out(tape, memory_));
  for (const std::size_t output : tape.outputs) outputs_.push_back(slot_of(tape, output));
}

void BallEvaluator::set_x(std::size_t lane, const DoubleBall& x) {
  const std::size_t at = inputs_.index(input_of(ball_of_x), 0, lane);
  inputs_.centres[at] = x.centre;
  inputs_.radii[at] = x.radius;
}

void BallEvaluator::set(Variable variable, const DoubleBall& value) {
  const auto first = static_cast<std::ptrdiff_t>(inputs_.index(input_of(variable), 0, 0));
  std::fill_n(inputs_.centres.begin() + first, most_lanes, value.centre);
  std::fill_n(inputs_.radii.begin() + first, most_lanes, value.radius);
}

void BallEvaluator::run() { run_base_stage(*program_, memory_.doubles(), inputs_); }

DoubleBall BallEvaluator::output(std::size_t formula, std::size_t lane) const {
  const std::size_t at = outputs_[formula].offset + lane * outputs_[formula].lane_stride;
  const auto read = [&](std::size_t index) {
    return memory_.groups[index / lane_group].values[index % lane_group];
  };
  return {read(at), read(at + most_lanes)};
}

}  // namespace rotcert::core
