#include "formula/tape.hpp"

namespace rotcert::core {
namespace {

using Code = Tape::Code;
using Stage = Tape::Stage;

class Compiler {
 public:
  explicit Compiler(Tape& tape) : tape_(tape) {}

  std::size_t slot_of(const Expr& expr) {
    if (const auto known = slots_.find(expr); known != slots_.end()) return known->second;
    const std::size_t slot = compile(expr);
    slots_.emplace(expr, slot);
    return slot;
  }

 private:
  std::size_t push(const Tape::Instruction& instruction) {
    tape_.instructions.push_back(instruction);
    return tape_.instructions.size() - 1;
  }

  std::size_t emit(Code code, const std::vector<std::size_t>& operands, Op op = Op::group) {
    Tape::Instruction instruction{code, Stage::base, op};
    for (std::size_t i = 0; i < instruction.operands.size(); ++i) {
      instruction.operands.at(i) = operands[std::min(i, operands.size() - 1)];
      instruction.stage = std::max(instruction.stage, tape_.instructions[instruction.operands.at(i)].stage);
      instruction.variables |= tape_.instructions[instruction.operands.at(i)].variables;
    }
    return push(instruction);
  }

  std::size_t compile(const Expr& expr) {
    if (expr.is_constant()) {
      tape_.constants.emplace_back(expr);
      return push({Code::constant, Stage::constant, Op::group, {tape_.constants.size() - 1}});
    }
    if (const Atom* atom = expr.as_atom()) return compile_atom(*atom);
    const bool in_fibre = expr.depends_on(Variable::x);
    const auto parts = collect(
        expr, [&](const Atom& atom) { return in_fibre ? atom.depends_on(Variable::x) : !atom.is_constant(); });
    std::optional<std::size_t> total;
    for (const auto& [monomial, coefficient] : parts) {
      if (monomial.empty()) {
        total = slot_of(coefficient);
      } else if (const std::size_t product = compile_monomial(monomial); coefficient == 1) {
        total = total ? emit(Code::add, {product, *total}) : product;
      } else if (total) {
        total = emit(Code::multiply_add, {slot_of(coefficient), product, *total});
      } else {
        total = emit(Code::multiply, {slot_of(coefficient), product});
      }
    }
    return *total;
  }

  std::size_t compile_monomial(const Monomial& monomial) {
    std::optional<std::size_t> product;
    for (const Factor& factor : monomial) {
      const std::size_t slot = raised(slot_of(from_atom(factor.atom)), factor.power);
      product = product ? emit(Code::multiply, {*product, slot}) : slot;
    }
    return *product;
  }

  std::size_t raised(std::size_t base, long exponent) {
    if (exponent < 0) return raised(emit(Code::reciprocal, {base}), -exponent);
    if (exponent == 1) return base;
    const std::size_t even = emit(Code::square, {raised(base, exponent / 2)});
    return exponent % 2 == 0 ? even : emit(Code::multiply, {even, base});
  }

  std::size_t compile_atom(const Atom& atom) {
    if (atom.op == Op::variable) {
      const Stage stage = atom.variable == Variable::x ? Stage::fibre : Stage::base;
      return push({Code::input, stage, Op::variable, {index_of(atom.variable)}, atom.summary.variables});
    }
    std::vector<std::size_t> operands;
    for (const Expr& argument : atom.arguments) operands.push_back(slot_of(argument));
    return atom.op == Op::group ? operands.front() : emit(Code::function, operands, atom.op);
  }

  Tape& tape_;
  std::map<Expr, std::size_t, FormOrder> slots_;
};

}  // namespace

Tape::Tape(std::span<const Expr> expressions) {
  Compiler compiler(*this);
  for (const Expr& expr : expressions) outputs.push_back(compiler.slot_of(expr));
}

}  // namespace rotcert::core
