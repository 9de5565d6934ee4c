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
  const auto rational = constant.as_rational();
  for (;; bits *= 2) {
    Interval value = rational ? interval::of(*rational, bits) : Evaluator(constant, bits).value().range;
    if (is_good(value) || bits > most) return value;
  }
}

bool is_choice_in_base(const Expr* test) {
  return test != nullptr && (test->variables() & ~base_variables) == 0;
}

// Whether it is a choice in w between maps, one of which is such a choice again.
bool is_fork(const Atom& atom) {
  const std::vector<Expr>& all = atom->arguments;
  return atom->op == Op::select && (atom->variables & only(fibre_variable)) != 0 &&
         is_choice_in_base(all.data()) &&
         (is_choice_in_base(all[1].argument_of(Op::select)) ||
          is_choice_in_base(all[2].argument_of(Op::select)));
}

}  // namespace

Evaluator::Evaluator(const Expr& expr, long bits) : bits_(bits) {
  for (Variable variable = 0; (expr.variables() >> variable) != 0; ++variable)
    steps_.push_back(
        {.kind = Kind::given, .variables = only(variable), .value = regular(interval::whole_line())});
  result_ = compile(expr);
  spend(4 * cost());
}

std::size_t Evaluator::emit(Step step) {
  for (const std::size_t input : step.inputs) step.variables |= steps_[input].variables;
  if (step.kind != Kind::given) step.value = compute(step);
  // A constant was proved to be defined when it was made.
  if (step.variables == 0) step.value.is_defined = step.value.is_continuous = true;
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
    return emit({.kind = Kind::given, .value = regular(interval::of(*value, bits_))});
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
  if (is_fork(atom)) return compiled_[atom] = compile_fork(atom);
  std::vector<std::size_t> inputs;
  for (const Expr& argument : atom->arguments) inputs.push_back(compile(argument));
  return compiled_[atom] = atom->op == Op::group ? inputs[0] : emit({Kind::function, inputs, atom->op});
}

// Nothing is known of its value until a variable is set.
std::size_t Evaluator::compile_fork(const Atom& atom) {
  const std::size_t test = compile(atom->arguments[0]);
  steps_.push_back(
      {Kind::fork, {test}, Op::select, 1, atom->variables, {interval::whole_line()}, branches_.size()});
  for (const std::size_t i : {1U, 2U}) branches_.push_back({atom->arguments[i], {}, atom->variables});
  return steps_.size() - 1;
}

Evaluator* Evaluator::branch_at(const Step& fork, bool test) {
  const Interval& tests = steps_[fork.inputs[0]].value.range;
  if (test ? tests.upper < to_float(1) : sign(tests.lower) > 0) return nullptr;
  Branch& branch = branches_[fork.branch + (test ? 0 : 1)];
  if (branch.made.empty()) branch.made.emplace_back(branch.formula, bits_);
  const Variables stale = std::exchange(branch.stale, 0) & fork.variables;
  for (Variable variable = 0; (stale >> variable) != 0; ++variable)
    if ((stale & only(variable)) != 0) branch.made[0].set(variable, steps_[variable].value.range);
  return branch.made.data();
}

Decorated Evaluator::compute(const Step& step) {
  Operands in{};
  for (std::size_t i = 0; i < step.inputs.size(); ++i) in[i] = &steps_[step.inputs[i]].value;
  switch (step.kind) {
    case Kind::sum: return decorated::add(*in[0], *in[1], bits_);
    case Kind::product: return decorated::multiply(*in[0], *in[1], bits_);
    case Kind::power: return decorated::power(*in[0], step.exponent, bits_);
    case Kind::fork: {
      static const Decorated unused{interval::whole_line()};
      for (const bool test : {true, false}) {
        Evaluator* branch = branch_at(step, test);
        in[test ? 1 : 2] = branch != nullptr ? &branch->value() : &unused;
      }
      return decorated::apply(step.op, in, bits_);
    }
    default: return decorated::apply(step.op, in, bits_);
  }
}

void Evaluator::set(Variable variable, Interval range) {
  if (variable >= steps_.size() || !steps_[variable].inputs.empty() || steps_[variable].variables == 0) return;
  pinned_ &= ~only(variable);
  if ((only(variable) & base_variables) != 0 && interval::is_point(range)) pinned_ |= only(variable);
  steps_[variable].value.range = std::move(range);
  changed_ |= only(variable);
  for (Branch& branch : branches_) branch.stale |= only(variable);
}

// Steps that involve a skipped variable are left for the next update.
void Evaluator::update(Variables skipped) {
  for (Step& step : steps_) {
    if ((step.variables & changed_) != 0 && (step.variables & skipped) == 0 && step.kind != Kind::given)
      step.value = compute(step);
  }
  changed_ = skipped;
}

const Decorated& Evaluator::value() {
  static const Decorated unknown{interval::whole_line()};
  spend(cost());
  update(0);
  const Step& result = steps_[result_];
  return (result.variables & pinned_) == 0 || result.value.is_defined ? result.value : unknown;
}

bool Evaluator::may_jump_in_base() {
  update(only(fibre_variable));
  return std::ranges::any_of(steps_, [&](const Step& step) {
    const auto jumps_in_branch = [&](bool test) {
      Evaluator* branch = branch_at(step, test);
      return branch != nullptr && branch->may_jump_in_base();
    };
    if (step.kind == Kind::fork) return jumps_in_branch(true) || jumps_in_branch(false);
    return (step.variables & only(fibre_variable)) == 0 && is_switch(step.op) &&
           decorated::may_jump(step.op, steps_[step.inputs[0]].value.range);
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
  const Interval rough = Evaluator(constant, 128).value().range;
  if (has_one_sign(rough)) return sign(rough.lower);
  if (is_under(interval::abs(rough).upper, 0) && is_whole_sum_of_angles(constant)) return 0;
  const Interval value = enclose_until(constant, 256, has_one_sign);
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
