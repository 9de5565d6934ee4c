#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

/// A straight-line program that evaluates expressions, each shared part once.
/// Instruction i writes slot i. The parts that do not depend on x are kept apart, so a kernel runs them once
/// for both sides of a bracket, and many steps ahead.
struct Tape {
  enum class Code { constant, input, add, multiply, multiply_add, reciprocal, square, function };
  /// What a slot depends on.
  enum class Stage { constant, base, fibre };

  struct Instruction {
    Code code = Code::constant;
    Stage stage = Stage::constant;
    /// With Code::function.
    Op op = Op::group;
    /// Slots; for Code::constant an index into `constants`, and for Code::input that of a Variable.
    std::array<std::size_t, 3> operands{};
    /// A bit for each Variable that it depends on.
    unsigned variables = 0;
  };

  explicit Tape(std::span<const Expr> expressions);

  std::vector<Instruction> instructions;
  std::vector<Real> constants;
  /// The slot of each expression.
  std::vector<std::size_t> outputs;
};

}  // namespace rotcert::core
