#include "evaluator.hpp"

#include <algorithm>
#include <bit>

#include "work.hpp"

namespace rotcert::checker {
namespace {

// Constants are given this many bits beyond their own length before a tie is left undecided.
constexpr long most_extra_bits = 1L << 13;

long longest_coefficient(const Expr& expr) {
  long bits = 0;
  for (const auto& term : expr.terms()) bits = std::max(bits, term.second.bits());
  return bits;
}

// Raises the precision from `bits` until the enclosure is good enough, or will not be.
template <std::predicate<const Interval&> Test>
Interval enclose_until(const Expr& constant, long bits, const Test& is_good) {
  const long most = bits + 2 * longest_coefficient(constant) + most_extra_bits;
  for (;; bits *= 2) {
    Interval value = Evaluator(constant, bits).value();
    if (is_good(value) || bits > most) return value;
  }
}

}  // namespace

Evaluator::Evaluator(const Expr& expr, long bits) : bits_(bits) {
  for (Variable variable = 0; (expr.variables() >> variable) != 0; ++variable)
    steps_.push_back({.kind = Kind::given, .variables = only(variable), .value = interval::whole_line()});
  result_ = compile(expr);
  spend(4 * cost());
}

std::size_t Evaluator::emit(Step step) {
  for (const std::size_t input : step.inputs) step.variables |= steps_[input].variables;
  if (step.kind != Kind::given) step.value = compute(step);
  steps_.push_back(std::move(step));
  return steps_.size() - 1;
}

// What involves x comes last, so that the rest is shared by all points over one floor.
std::size_t Evaluator::combine(Kind kind, std::vector<std::size_t> inputs) {
  std::ranges::stable_sort(inputs, {}, [&](std::size_t i) {
    return std::pair(steps_[i].variables & only(fibre_variable), steps_[i].variables);
  });
  std::size_t result = inputs[0];
  for (std::size_t i = 1; i < inputs.size(); ++i) result = emit({kind, {result, inputs[i]}});
  return result;
}

std::size_t Evaluator::compile(const Expr& expr) {
  if (const auto value = expr.as_rational())
    return emit({.kind = Kind::given, .value = interval::of(*value, bits_)});
  std::vector<std::size_t> terms;
  const auto add_term = [&](const Monomial& monomial, const Expr& coefficient) {
    std::vector<std::size_t> factors;
    if (coefficient != 1 || monomial.empty()) factors.push_back(compile(coefficient));
    for (const auto& [atom, exponent] : monomial)
      factors.push_back(exponent == 1 ? compile(atom) : emit({Kind::power, {compile(atom)}, {}, exponent}));
    terms.push_back(combine(Kind::product, factors));
  };
  if (expr.is_constant()) {
    for (const auto& [monomial, coefficient] : expr.terms()) add_term(monomial, coefficient);
  } else {
    for (const auto& [monomial, coefficient] : by_varying_part(expr)) add_term(monomial, coefficient);
  }
  return combine(Kind::sum, terms);
}

std::size_t Evaluator::compile(const Atom& atom) {
  if (atom->op == Op::variable) return static_cast<std::size_t>(std::countr_zero(atom->variables));
  if (const auto known = compiled_.find(atom); known != compiled_.end()) return known->second;
  std::vector<std::size_t> inputs;
  for (const Expr& argument : atom->arguments) inputs.push_back(compile(argument));
  return compiled_[atom] = atom->op == Op::group ? inputs[0] : emit({Kind::function, inputs, atom->op});
}

Interval Evaluator::compute(const Step& step) const {
  using namespace interval;
  const auto in = [&](std::size_t i) -> const Interval& { return steps_[step.inputs[i]].value; };
  if (step.kind == Kind::sum) return add(in(0), in(1), bits_);
  if (step.kind == Kind::product) return multiply(in(0), in(1), bits_);
  if (step.kind == Kind::power) return interval::power(in(0), step.exponent, bits_);
  switch (step.op) {
    case Op::pi: return interval::pi(bits_);
    case Op::sqrt: return sqrt(in(0), bits_);
    case Op::exp: return exp(in(0), bits_);
    case Op::log: return log(in(0), bits_);
    case Op::power:
      return sign(in(0).upper) <= 0 ? Interval{} : exp(multiply(in(1), log(in(0), bits_), bits_), bits_);
    case Op::sine: return sine(in(0), bits_);
    case Op::angle: return angle(in(0), in(1), bits_);
    case Op::abs: return abs(in(0));
    case Op::min: return min(in(0), in(1));
    case Op::floor: return floor(in(0));
    case Op::frac: return frac(in(0), bits_);
    case Op::step: return interval::step(in(0));
    case Op::select:
      if (sign(in(0).lower) > 0) return in(1);
      return in(0).upper < to_float(1) ? in(2) : hull(in(1), in(2));
    default: return whole_line();
  }
}

void Evaluator::set(Variable variable, Interval range) {
  if (variable >= steps_.size() || !steps_[variable].inputs.empty() || steps_[variable].variables == 0) return;
  steps_[variable].value = std::move(range);
  changed_ |= only(variable);
}

// Steps that involve a skipped variable are left for the next update.
void Evaluator::update(Variables skipped) {
  for (Step& step : steps_) {
    if ((step.variables & changed_) != 0 && (step.variables & skipped) == 0 && step.kind != Kind::given)
      step.value = compute(step);
  }
  changed_ = skipped;
}

const Interval& Evaluator::value() {
  spend(cost());
  update(0);
  return steps_[result_].value;
}

bool Evaluator::may_jump(const Step& step) const {
  if (!is_switch(step.op)) return false;
  return !interval::is_point(step.op == Op::frac ? interval::floor(steps_[step.inputs[0]].value) : step.value);
}

bool Evaluator::may_jump_in_base() {
  update(only(fibre_variable));
  return std::ranges::any_of(
      steps_, [&](const Step& step) { return (step.variables & only(fibre_variable)) == 0 && may_jump(step); });
}

bool Evaluator::is_continuous() const {
  return std::ranges::all_of(steps_, [&](const Step& step) {
    if (step.variables == 0 || step.inputs.empty()) return true;
    const Interval& a = steps_[step.inputs[0]].value;
    if (step.kind == Kind::power) return step.exponent > 0 || !interval::contains_zero(a);
    switch (step.op) {
      case Op::sqrt:
      case Op::power: return sign(a.lower) >= 0;
      case Op::log: return sign(a.lower) > 0;
      case Op::angle: return sign(a.lower) >= (interval::contains_zero(steps_[step.inputs[1]].value) ? 1 : 0);
      default: return !may_jump(step);
    }
  });
}

std::uint64_t Evaluator::cost() const {
  const auto words = static_cast<std::uint64_t>(bits_ / 128);
  return steps_.size() * (1 + words + words * words / 8);
}

Interval enclose(const Expr& constant, long bits) {
  return enclose_until(constant, bits + 64,
                       [&](const Interval& a) { return is_under(interval::width(a), -bits); });
}

std::optional<int> sign_of(const Expr& constant) {
  if (const auto value = constant.as_rational()) return fmpq_sgn(value->raw());
  if (!constant.is_constant()) return std::nullopt;
  if (is_zero(constant)) return 0;
  const auto has_one_sign = [](const Interval& a) { return sign(a.lower) == sign(a.upper); };
  const Interval value = enclose_until(constant, 128, has_one_sign);
  return has_one_sign(value) ? std::optional(sign(value.lower)) : std::nullopt;
}

std::optional<Rational> floor_of(const Expr& constant) {
  if (const auto value = constant.as_rational()) return value->floor();
  if (!constant.is_constant()) return std::nullopt;
  const Interval levels = interval::floor(enclose(constant, 1));
  const Rational top = to_rational(levels.upper);
  if (interval::is_point(levels)) return top;
  const auto sign = sign_of(constant - top);
  if (!sign || to_rational(levels.lower) != top - 1) return std::nullopt;
  return *sign >= 0 ? top : top - 1;
}

long smallness(const Expr& constant) {
  const Interval value = enclose_until(constant, 128, [](const Interval& a) { return sign(a.lower) > 0; });
  return std::clamp<long>(-arf_abs_bound_lt_2exp_si(value.upper.raw()), 0, 4 * most_extra_bits);
}

Verdict check_sign(const Expr& constant, Relation relation) {
  const auto sign = sign_of(constant);
  if (!sign) return Verdict::undecided;
  return *sign >= (relation == Relation::positive ? 1 : 0) ? Verdict::verified : Verdict::refuted;
}

}  // namespace rotcert::checker
