#include "formula/tape_evaluator.hpp"

#include "formula/evaluate.hpp"
#include "job/watch.hpp"

namespace rotcert::core {

template <Scalar T>
TapeEvaluator<T>::TapeEvaluator(std::span<const Expr> expressions, Sine sine)
    : tape_(std::make_shared<const Tape>(expressions)), slots_(tape_->instructions.size()), sine_(sine) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    if (instruction.code != Tape::Code::constant) continue;
    const Expr& constant = tape_->constants[instruction.operands[0]].expr();
    if constexpr (std::same_as<T, double>) {
      slots_[i] = constant_in_doubles(constant);
    } else {
      slots_[i] = Evaluate<T>::over(constant, {});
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
  Watch::spend(slots_.size() * (1 + precision_of<T> / 256));
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    if (instruction.stage != stage) continue;
    if (instruction.code == Tape::Code::input) {
      if (instruction.operands[0] >= variables.size()) throw std::logic_error("a variable has no value");
      slots_[i] = {variables[instruction.operands[0]]};
      continue;
    }
    const Decorated<T>& a = slots_[instruction.operands[0]];
    const Decorated<T>& b = slots_[instruction.operands[1]];
    const Decorated<T>& c = slots_[instruction.operands[2]];
    switch (instruction.code) {
      case Tape::Code::add: slots_[i] = a + b; break;
      case Tape::Code::multiply: slots_[i] = a * b; break;
      case Tape::Code::multiply_add: slots_[i] = a * b + c; break;
      case Tape::Code::reciprocal: slots_[i] = Evaluate<T>::integer_power(a, -1); break;
      case Tape::Code::square: slots_[i] = Decorated<T>{square(a.range)}.needing(a); break;
      default:
        slots_[i] = instruction.op == Op::sine ? Decorated<T>{sine_(a.range)}.needing(a)
                                               : Evaluate<T>::apply(instruction.op, a, b, c);
    }
  }
}

Decorated<double> constant_in_doubles(const Expr& constant) {
  Decorated<double> fine = Evaluate<double>::over(constant, {});
  if (!fine.defined || !fine.continuous) {
    const Decorated<Float4095> best = Evaluate<Float4095>::over(constant, {});
    fine = {to_doubles(best.range), best.defined, best.continuous, best.nowhere_defined};
    if (!is_bounded(best.range)) return fine;
  }
  const Bounds<double> bounds = Real(constant).to_doubles();
  fine.range = {bounds.lower.value, bounds.upper.value};
  return fine;
}

#define ROTCERT_INSTANTIATE(T) template class TapeEvaluator<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
