#include "formula/tape_evaluator.hpp"

#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"

namespace rotcert::core {

template <Scalar T>
TapeEvaluator<T>::TapeEvaluator(std::span<const Expr> expressions)
    : tape_(std::make_shared<const Tape>(expressions)), slots_(tape_->instructions.size()) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    if (instruction.code != Tape::Code::constant) continue;
    const Real& constant = tape_->constants[instruction.operands[0]];
    if constexpr (std::same_as<T, double>) {
      const Bounds<double> bounds = constant.to_doubles();
      slots_[i] = {bounds.lower.value, bounds.upper.value};
    } else {
      slots_[i] = Evaluate<T>::over(constant.expr(), {});
    }
  }
}

template <Scalar T>
void TapeEvaluator<T>::set_base(std::span<const Interval<T>> variables) {
  run(Tape::Stage::base, variables);
}

template <Scalar T>
void TapeEvaluator<T>::set_x(const Interval<T>& x) {
  run(Tape::Stage::fibre, {&x, 1});
}

template <Scalar T>
void TapeEvaluator<T>::run(Tape::Stage stage, std::span<const Interval<T>> variables) {
  met_jump_ = false;
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    if (instruction.stage != stage) continue;
    if (instruction.code == Tape::Code::input) {
      if (instruction.operands[0] >= variables.size()) throw std::logic_error("a variable has no value");
      slots_[i] = variables[instruction.operands[0]];
      continue;
    }
    const Interval<T>& a = slots_[instruction.operands[0]];
    const Interval<T>& b = slots_[instruction.operands[1]];
    const Interval<T>& c = slots_[instruction.operands[2]];
    switch (instruction.code) {
      case Tape::Code::add: slots_[i] = a + b; break;
      case Tape::Code::multiply: slots_[i] = a * b; break;
      case Tape::Code::multiply_add: slots_[i] = a * b + c; break;
      case Tape::Code::reciprocal: slots_[i] = Evaluate<T>::integer_power(a, -1); break;
      case Tape::Code::square: slots_[i] = square(a); break;
      default: slots_[i] = Evaluate<T>::apply(instruction.op, a, b, c);
    }
    if (is_switch(instruction.op)) {
      met_jump_ = met_jump_ || !singleton(instruction.op == Op::frac ? Elementary<T>::floor(a) : slots_[i]);
    }
  }
}

#define ROTCERT_INSTANTIATE(T) template class TapeEvaluator<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)

}  // namespace rotcert::core
