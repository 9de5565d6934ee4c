#pragma once

#include "arithmetic/fixed_sine.hpp"
#include "formula/evaluate.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Evaluates formulas on balls. Each output contains the value at every point of the inputs, and the formula is
/// defined there. Otherwise OutOfFixedRange is thrown. Each thread takes a copy.
template <Multiprecision T>
class FixedEvaluator {
 public:
  using Ball = FixedBall<T>;

  explicit FixedEvaluator(std::span<const Expr> formulas)
      : tape_(std::make_shared<const Tape>(formulas)), slots_(tape_->instructions.size()) {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const Tape::Instruction& instruction = tape_->instructions[i];
      if (instruction.code == Tape::Code::constant)
        slots_[i] = ball_of(Evaluate<T>::over(tape_->constants[instruction.operands[0]].expr(), {}));
    }
  }

  /// Every variable of the formulas must be set before the first run.
  void set(Variable variable, const Ball& value) {
    inputs_.at(index_of(variable)) = value;
    changed_ |= 1U << index_of(variable);
  }

  /// Computes again what depends on a variable that was set since the last run.
  void run() {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      if ((tape_->instructions[i].variables & changed_) != 0) slots_[i] = value_of(tape_->instructions[i]);
    }
    changed_ = 0;
  }

  [[nodiscard]] const Ball& output(std::size_t i) const { return slots_[tape_->outputs[i]]; }

 private:
  static Ball ball_of(const Decorated<T>& value) {
    if (!value.defined) throw OutOfFixedRange{};
    return Ball::of(value.range);
  }

  [[nodiscard]] Ball value_of(const Tape::Instruction& instruction) const {
    const auto [a, b, c] = instruction.operands;
    const auto decorated = [&](std::size_t slot) { return Decorated<T>{slots_[slot].interval()}; };
    switch (instruction.code) {
      case Tape::Code::input: return inputs_[a];
      case Tape::Code::add: return slots_[a] + slots_[b];
      case Tape::Code::square:
      case Tape::Code::multiply: return slots_[a] * slots_[b];
      case Tape::Code::multiply_add: return slots_[a] * slots_[b] + slots_[c];
      case Tape::Code::reciprocal: return ball_of(Evaluate<T>::integer_power(decorated(a), -1));
      case Tape::Code::function:
        if (instruction.op == Op::sine) return UnitCircle<T>::at(slots_[a]).imaginary;
        return ball_of(Evaluate<T>::apply(instruction.op, decorated(a), decorated(b), decorated(c)));
      case Tape::Code::constant: break;
    }
    throw std::logic_error("a constant has changed");
  }

  std::shared_ptr<const Tape> tape_;
  std::vector<Ball> slots_;
  std::array<Ball, variable_count> inputs_{};
  unsigned changed_ = 0;
};

}  // namespace rotcert::core
