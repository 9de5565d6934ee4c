#include <algorithm>

#include "evaluator.hpp"

namespace rotcert::checker {
namespace {

Expr value_of(const Atom& atom) { return atom->op == Op::group ? atom->arguments[0] : Expr(1, {{atom, 1}}); }

Expr rewrite_atom(const Atom& atom, Variables variables, const Rule& rule) {
  if ((atom->variables & variables) == 0) return value_of(atom);
  std::vector<Expr> arguments;
  for (const Expr& argument : atom->arguments) {
    arguments.push_back(rewrite(argument, variables, rule));
    // The branch that is not taken need not be defined.
    if (atom->op == Op::select && arguments[0].as_rational())
      return rewrite(atom->arguments[arguments[0] == 1 ? 1 : 2], variables, rule);
  }
  if (auto replaced = rule(atom, arguments)) return std::move(*replaced);
  return arguments == atom->arguments ? value_of(atom) : apply(atom->op, std::move(arguments));
}

Expr atom_derivative(const Atom& atom, Variable variable) {
  if (atom->op == Op::variable) return 1;
  const std::vector<Expr>& all = atom->arguments;
  const Expr& a = all[0];
  const auto slope = [&](std::size_t i) { return derivative(all[i], variable); };
  switch (atom->op) {
    case Op::group:
    case Op::frac: return slope(0);
    case Op::sqrt: return slope(0) / (2 * value_of(atom));
    case Op::exp: return slope(0) * value_of(atom);
    case Op::log: return slope(0) / a;
    case Op::power: return slope(0) * all[1] * value_of(atom) / a;
    case Op::sine: return slope(0) * pi() * cosine(a);
    case Op::angle: return (all[1] * slope(0) - a * slope(1)) / (pi() * (a * a + all[1] * all[1]));
    case Op::abs: return apply(Op::select, {less(a, 0), -slope(0), slope(0)});
    case Op::min: return apply(Op::select, {less(a, all[1]), slope(0), slope(1)});
    case Op::select: return apply(Op::select, {a, slope(1), slope(2)});
    default: return 0;
  }
}

}  // namespace

Expr rewrite(const Expr& expr, Variables variables, const Rule& rule) {
  Expr sum;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Expr product = coefficient;
    for (const auto& [atom, exponent] : monomial)
      product = product * power(rewrite_atom(atom, variables, rule), exponent);
    sum += product;
  }
  return sum;
}

Expr substitute(const Expr& expr, Variable variable, const Expr& value) {
  return rewrite(expr, only(variable), [&](const Atom& atom, const std::vector<Expr>&) {
    return atom->op == Op::variable ? std::optional(value) : std::nullopt;
  });
}

Expr derivative(const Expr& expr, Variable variable) {
  Expr sum;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    for (const auto& [atom, exponent] : monomial) {
      if ((atom->variables & only(variable)) == 0) continue;
      Monomial rest = monomial;
      --rest[atom];
      sum += Expr(coefficient * exponent, rest) * atom_derivative(atom, variable);
    }
  }
  return rewrite(sum, sum.variables(), [](const Atom&, const std::vector<Expr>&) { return std::nullopt; });
}

bool has_switch_in(const Expr& expr, Variable variable) {
  for (const auto& term : expr.terms()) {
    for (const auto& [atom, exponent] : term.first) {
      if ((atom->variables & only(variable)) == 0) continue;
      const auto inside = [&](const Expr& argument) { return has_switch_in(argument, variable); };
      if (is_switch(atom->op) || std::ranges::any_of(atom->arguments, inside)) return true;
    }
  }
  return false;
}

Expr lift_at(const Expr& map, const Expr& x) {
  const auto turns = floor_of(x);
  if (!turns) undecided("in which turn a point lies");
  return substitute(map, fibre_variable, x - *turns) + *turns;
}

}  // namespace rotcert::checker
