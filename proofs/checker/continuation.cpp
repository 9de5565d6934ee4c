// Arb's functions give finite values across their cuts, so each function here first shows that its argument
// misses them. It returns false if it cannot.
#include "continuation.hpp"

#include <algorithm>
#include <bit>

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::uint64_t function_work = 12;

int sign_of_real_part(acb_srcptr a) {
  return arb_is_positive(acb_realref(a)) != 0 ? 1 : -static_cast<int>(arb_is_negative(acb_realref(a)) != 0);
}

// The cut of log, sqrt and powers is (-infinity, 0].
bool misses_negative_axis(acb_srcptr a) {
  return sign_of_real_part(a) > 0 || arb_contains_zero(acb_imagref(a)) == 0;
}

// atan(a / b) / pi. The cuts are the points of the imaginary axis from i up and from -i down.
bool arctangent_of_ratio(acb_ptr result, acb_srcptr a, acb_srcptr b, long bits) {
  Complex ratio;
  acb_div(ratio.raw(), a, b, bits);
  Size height;
  arb_get_mag(height.raw(), acb_imagref(ratio.raw()));
  if (acb_is_finite(ratio.raw()) == 0 || (sign_of_real_part(ratio.raw()) == 0 && !height.is_under(0)))
    return false;
  Ball half_turn;
  arb_const_pi(half_turn.raw(), bits);
  acb_atan(result, ratio.raw(), bits);
  acb_div_arb(result, result, half_turn.raw(), bits);
  return true;
}

// At real points, each form is the angle over pi in (-1/2, 3/2).
bool continued_angle(acb_ptr result, acb_srcptr y, acb_srcptr x, Branches branches, long bits) {
  if (sign_of_real_part(y) > 0 && arctangent_of_ratio(result, x, y, bits)) {
    Complex half;
    acb_set_d(half.raw(), 0.5);
    acb_sub(result, half.raw(), result, bits);
    return true;
  }
  const int side = sign_of_real_part(x);
  if (branches == Branches::none || side == 0 || !arctangent_of_ratio(result, y, x, bits)) return false;
  acb_add_ui(result, result, side < 0 ? 1 : 0, bits);
  return true;
}

// One of two values, by the sign that the real part of the guard has throughout.
bool branch_by_sign(acb_ptr result, acb_srcptr guard, acb_srcptr positive, acb_srcptr negative) {
  const int side = sign_of_real_part(guard);
  acb_set(result, side > 0 ? positive : negative);
  return side != 0;
}

bool continued_floor(acb_ptr result, acb_srcptr a, long bits) {
  acb_zero(result);
  arb_floor(acb_realref(result), acb_realref(a), bits);
  return acb_is_exact(result) != 0 && arb_contains_int(acb_realref(a)) == 0;
}

// `b` is the last operand.
bool continued(Op op, acb_ptr result, acb_srcptr a, acb_srcptr b, Branches branches, long bits) {
  if (has_branches(op) && branches == Branches::none) return false;
  Complex other;
  switch (op) {
    case Op::exp: acb_exp(result, a, bits); return true;
    case Op::sine: acb_sin_pi(result, a, bits); return true;
    case Op::sqrt: acb_sqrt(result, a, bits); return misses_negative_axis(a);
    case Op::log: acb_log(result, a, bits); return misses_negative_axis(a);
    case Op::power: acb_pow(result, a, b, bits); return misses_negative_axis(a);
    case Op::angle: return continued_angle(result, a, b, branches, bits);
    case Op::abs: acb_neg(other.raw(), a); return branch_by_sign(result, a, a, other.raw());
    case Op::min: acb_sub(other.raw(), b, a, bits); return branch_by_sign(result, other.raw(), a, b);
    case Op::step: acb_one(other.raw()); return branch_by_sign(result, a, other.raw(), Complex().raw());
    case Op::floor: return continued_floor(result, a, bits);
    case Op::frac:
      if (!continued_floor(other.raw(), a, bits)) return false;
      acb_sub(result, a, other.raw(), bits);
      return true;
    case Op::variable:
    case Op::pi:
    case Op::group:
    case Op::select: break;
  }
  return false;
}

}  // namespace

Continuation::Continuation(const Expr& expr, long bits, Branches branches) : bits_(bits), branches_(branches) {
  for (Variable variable = 0; variable <= parameter_variable; ++variable) {
    steps_.push_back({.kind = Kind::given, .variables = only(variable)});
    acb_indeterminate(steps_.back().value.raw());
  }
  result_ = compile(expr);
  changed_ = expr.variables();
  compiled_.clear();
}

std::size_t Continuation::emit(Step step) {
  for (const std::size_t input : step.inputs) step.variables |= steps_[input].variables;
  cost_ += work_at(bits_) * (step.kind == Kind::function ? function_work : 1);
  steps_.push_back(std::move(step));
  return steps_.size() - 1;
}

// What involves x comes last, as x changes most often.
std::size_t Continuation::combine(Kind kind, std::vector<std::size_t> inputs) {
  std::ranges::stable_sort(inputs, {}, [&](std::size_t i) {
    return std::pair(steps_[i].variables & only(fibre_variable), steps_[i].variables);
  });
  std::size_t result = inputs[0];
  for (std::size_t i = 1; i < inputs.size(); ++i) result = emit({kind, {result, inputs[i]}});
  return result;
}

// A constant is one step, so every other step has a variable.
std::size_t Continuation::compile(const Expr& expr) {
  if (expr.is_constant()) {
    Step step{Kind::given};
    acb_set_arb(step.value.raw(), ball_of(expr, bits_).raw());
    return emit(std::move(step));
  }
  std::vector<std::size_t> terms;
  for (const auto& [monomial, coefficient] : by_varying_part(expr)) {
    std::vector<std::size_t> factors;
    if (coefficient != 1 || monomial.empty()) factors.push_back(compile(coefficient));
    for (const auto& [atom, exponent] : monomial)
      factors.push_back(exponent == 1 ? compile(atom) : emit({Kind::power, {compile(atom)}, {}, exponent}));
    terms.push_back(combine(Kind::product, factors));
  }
  return combine(Kind::sum, terms);
}

std::size_t Continuation::compile(const Atom& atom) {
  if (atom->op == Op::variable) return static_cast<std::size_t>(std::countr_zero(atom->variables));
  if (const auto known = compiled_.find(atom); known != compiled_.end()) return known->second;
  std::vector<std::size_t> inputs;
  for (const Expr& argument : atom->arguments) inputs.push_back(compile(argument));
  return compiled_[atom] = atom->op == Op::group ? inputs[0] : emit({Kind::function, inputs, atom->op});
}

bool Continuation::compute(Step& step) const {
  acb_ptr result = step.value.raw();
  acb_srcptr a = steps_[step.inputs.front()].value.raw();
  acb_srcptr b = steps_[step.inputs.back()].value.raw();
  switch (step.kind) {
    case Kind::sum: acb_add(result, a, b, bits_); return true;
    case Kind::product: acb_mul(result, a, b, bits_); return true;
    case Kind::power:
      if (step.exponent < 0 && acb_contains_zero(a) != 0) return false;
      step.exponent < 0 ? acb_inv(result, a, bits_) : acb_set(result, a);
      acb_pow_ui(result, result, static_cast<ulong>(std::abs(step.exponent)), bits_);
      return true;
    case Kind::function: return continued(step.op, result, a, b, branches_, bits_);
    case Kind::given: break;
  }
  return false;
}

// A failure passes through every operation, a product with 0 too. Only a branch that is not taken is ignored.
void Continuation::update(Step& step) {
  const auto fail = [&](Variables culprits) {
    step.culprits = culprits;
    acb_indeterminate(step.value.raw());
  };
  if (step.op == Op::select) {
    const Step& test = steps_[step.inputs[0]];
    const bool is_taken = acb_is_one(test.value.raw()) != 0;
    if (branches_ == Branches::none || (!is_taken && acb_is_zero(test.value.raw()) == 0))
      return fail(test.culprits != 0 ? test.culprits : step.variables);
    const Step& branch = steps_[step.inputs[is_taken ? 1 : 2]];
    step.culprits = branch.culprits;
    step.value = branch.value;
    return;
  }
  for (const std::size_t index : step.inputs) {
    const Step& input = steps_[index];
    if (acb_is_finite(input.value.raw()) == 0)
      return fail(input.culprits != 0 ? input.culprits : step.variables);
  }
  step.culprits = 0;
  if (!compute(step) || acb_is_finite(step.value.raw()) == 0) fail(step.variables);
}

void Continuation::set(Variable variable, const Ball& real, const Ball& imaginary) {
  acb_set_arb_arb(steps_[variable].value.raw(), real.raw(), imaginary.raw());
  changed_ |= only(variable);
}

const Complex& Continuation::value() {
  spend(cost_);
  for (Step& step : steps_)
    if ((step.variables & changed_) != 0 && step.kind != Kind::given) update(step);
  changed_ = 0;
  return steps_[result_].value;
}

}  // namespace rotcert::checker
