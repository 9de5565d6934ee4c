#include "formula/complex_evaluator.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "job/watch.hpp"

namespace rotcert::core {

template <Scalar T>
ComplexEvaluator<T>::ComplexEvaluator(std::span<const Expr> formulas)
    : tape_(formulas), slots_(tape_.instructions.size()) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code != Tape::Code::constant) continue;
    const Decorated<T> value = Evaluate<T>::over(tape_.constants[instruction.operands[0]].expr(), {});
    if (value.defined && is_bounded(value.range)) slots_[i] = ComplexBox<T>{value.range};
  }
}

template <Scalar T>
typename ComplexEvaluator<T>::Slot ComplexEvaluator<T>::value_of(const Tape::Instruction& instruction) const {
  using A = Analytic<T>;
  const Slot& a = slots_[instruction.operands[0]];
  const Slot& b = slots_[instruction.operands[1]];
  const Slot& c = slots_[instruction.operands[2]];
  // A condition is 0 or 1 at each real point. One that may be both has no branch to keep to.
  if (instruction.code == Tape::Code::function && instruction.op == Op::select) {
    if (a && a->real.lower() > 0) return b;
    return a && a->real.upper() < 1 ? c : std::nullopt;
  }
  if (!a || !b || !c) return std::nullopt;
  switch (instruction.code) {
    case Tape::Code::add: return A::sum(*a, *b);
    case Tape::Code::multiply: return A::product(*a, *b);
    case Tape::Code::multiply_add: return A::sum(A::product(*a, *b), *c);
    case Tape::Code::reciprocal: return A::reciprocal(*a);
    case Tape::Code::square: return A::squared(*a);
    case Tape::Code::function: return A::function(instruction.op, *a, *b);
    case Tape::Code::constant:
    case Tape::Code::input: break;
  }
  throw std::logic_error("not an operation");
}

template <Scalar T>
std::optional<Upper<T>> ComplexEvaluator<T>::size_on(const Boxes& variables) {
  Watch::spend(slots_.size() * (4 + precision_of<T> / 32));
  // Far below overflow, so that no function meets an infinite end.
  const auto is_small = [](const ComplexBox<T>& box) {
    return norm(box.real) < 0x1p400 && norm(box.imaginary) < 0x1p400;
  };
  obstacle_ = 0;
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code == Tape::Code::input) {
      slots_[i] = variables.at(instruction.operands[0]);
    } else if (instruction.code != Tape::Code::constant) {
      slots_[i] = value_of(instruction);
    }
    if (slots_[i] && !is_small(*slots_[i])) slots_[i].reset();
    if (!slots_[i] && obstacle_ == 0) obstacle_ = instruction.variables;
  }
  T size = 0;
  for (const std::size_t output : tape_.outputs) {
    const Slot& box = slots_[output];
    if (!box) return std::nullopt;
    size = std::max(size, Directed<T>::add(norm(box->real), norm(box->imaginary), Round::up));
  }
  return Upper<T>{size};
}

#define ROTCERT_INSTANTIATE(T) template class ComplexEvaluator<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
