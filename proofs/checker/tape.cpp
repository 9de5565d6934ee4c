#include "tape.hpp"

#include <bit>

#include "size.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long tape_constant_bits = 128;

struct Image {
  Range range;
  bool is_regular = true;
};

// Both forms are the angle over pi in (-1/2, 3/2), which extends the function across y = 0.
Image angle_of_ranges(const Range& y, const Range& x) {
  if (y.lower > 0) return {exactly(0.5) - range::arctangent(x * range::power(y, -1))};
  if (x.contains_zero()) return {{0, 1}, false};
  return {exactly(x.lower > 0 ? 0 : 1) + range::arctangent(y * range::power(x, -1))};
}

// `b` is the last operand.
Image image_under(Op op, const Range& a, const Range& b) {
  switch (op) {
    case Op::sqrt: return {range::sqrt(a), a.lower > 0};
    case Op::power: return {range::exp(b * range::log(a)), a.lower > 0};
    case Op::log: return {range::log(a), a.lower > 0};
    case Op::exp: return {range::exp(a)};
    case Op::sine: return {range::sine(a)};
    case Op::angle: return angle_of_ranges(a, b);
    case Op::abs: return {range::abs(a)};
    case Op::min: return {{std::min(a.lower, b.lower), std::min(a.upper, b.upper)}};
    case Op::step: return {{a.lower >= 0 ? 1.0 : 0.0, a.upper >= 0 ? 1.0 : 0.0}, a.lower >= 0 || a.upper < 0};
    case Op::floor:
    case Op::frac: {
      const Range levels{std::floor(a.lower), std::floor(a.upper)};
      const bool is_level = levels.lower == levels.upper;
      if (op == Op::floor) return {levels, is_level};
      return {is_level ? a - levels : Range{0, 1}, is_level};
    }
    case Op::variable:
    case Op::pi:
    case Op::group:
    case Op::select: break;
  }
  return {all_doubles, false};
}

Variables first_of(Variables a, Variables b) { return a != 0 ? a : b; }

// The test is 0 or 1. Only it and the branches that may be taken count.
Enclosed selected(const Enclosed& test, const Enclosed& taken, const Enclosed& other, Variables variables) {
  if (test.range.lower > 0) return {taken.range, first_of(test.culprits, taken.culprits)};
  if (test.range.upper < 1) return {other.range, first_of(test.culprits, other.culprits)};
  return {hull(taken.range, other.range), first_of(test.culprits, variables)};
}

}  // namespace

Tape::Tape(const std::vector<Expr>& outputs) {
  for (Variable variable = 0; variable <= parameter_variable; ++variable)
    steps_.push_back({.kind = Kind::given, .variables = only(variable), .value = {all_doubles}});
  for (const Expr& output : outputs) {
    outputs_.push_back(compile(output));
    changed_ |= output.variables();
  }
  compiled_.clear();
}

std::size_t Tape::emit(Kind kind, const std::vector<std::size_t>& inputs, Op op, long exponent) {
  Step step{kind, {}, op, exponent};
  for (std::size_t i = 0; i < step.inputs.size(); ++i) {
    step.inputs[i] = inputs[std::min(i, inputs.size() - 1)];
    step.variables |= steps_[step.inputs[i]].variables;
  }
  steps_.push_back(step);
  return steps_.size() - 1;
}

// What involves the base comes last, as that changes most often.
std::size_t Tape::combine(Kind kind, std::vector<std::size_t> inputs) {
  std::ranges::stable_sort(inputs, {}, [&](std::size_t i) { return steps_[i].variables; });
  std::size_t result = inputs[0];
  for (std::size_t i = 1; i < inputs.size(); ++i) result = emit(kind, {result, inputs[i]});
  return result;
}

// A constant is one step, so every other step has a variable.
std::size_t Tape::compile(const Expr& expr) {
  if (expr.is_constant()) {
    steps_.push_back({.kind = Kind::given, .value = {range_of(enclose(expr, tape_constant_bits))}});
    return steps_.size() - 1;
  }
  std::vector<std::size_t> terms;
  for (const auto& [monomial, coefficient] : by_varying_part(expr)) {
    std::vector<std::size_t> factors;
    if (coefficient != 1 || monomial.empty()) factors.push_back(compile(coefficient));
    for (const auto& [atom, exponent] : monomial)
      factors.push_back(exponent == 1 ? compile(atom)
                                      : emit(Kind::power, {compile(atom)}, Op::group, exponent));
    terms.push_back(combine(Kind::product, factors));
  }
  return combine(Kind::sum, terms);
}

std::size_t Tape::compile(const Atom& atom) {
  if (atom->op == Op::variable) return static_cast<std::size_t>(std::countr_zero(atom->variables));
  if (const auto known = compiled_.find(atom); known != compiled_.end()) return known->second;
  std::vector<std::size_t> inputs;
  for (const Expr& argument : atom->arguments) inputs.push_back(compile(argument));
  return compiled_[atom] = atom->op == Op::group ? inputs[0] : emit(Kind::function, inputs, atom->op);
}

Enclosed Tape::compute(const Step& step) const {
  const Enclosed& a = steps_[step.inputs[0]].value;
  const Enclosed& b = steps_[step.inputs[1]].value;
  if (step.op == Op::select) return selected(a, b, steps_[step.inputs[2]].value, step.variables);
  Image image{all_doubles, false};
  switch (step.kind) {
    case Kind::sum: image = {a.range + b.range}; break;
    case Kind::product: image = {a.range * b.range}; break;
    case Kind::power:
      image = {range::power(a.range, step.exponent), step.exponent > 0 || !a.range.contains_zero()};
      break;
    case Kind::function: image = image_under(step.op, a.range, b.range); break;
    case Kind::given: break;
  }
  return {image.range, first_of(first_of(a.culprits, b.culprits), image.is_regular ? 0 : step.variables)};
}

void Tape::set(Variable variable, const Range& range) {
  Range& held = steps_[variable].value.range;
  if (held.lower != range.lower || held.upper != range.upper) changed_ |= only(variable);
  held = range;
}

// An operation on doubles is about an eighth of a unit of work.
void Tape::run() {
  spend(steps_.size() / 8);
  for (Step& step : steps_)
    if ((step.variables & changed_) != 0 && step.kind != Kind::given) step.value = compute(step);
  changed_ = 0;
}

}  // namespace rotcert::checker
