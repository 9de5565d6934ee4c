#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

using Replacement = std::function<std::optional<Expr>(const Atom&)>;

// Rebuilds the atoms that depend on one of `variables`, the outer ones first if `replacement` offers a value.
Expr rewrite(const Expr& expr, unsigned variables, const Replacement& replacement) {
  if ((expr.summary().variables & variables) == 0) return expr;
  std::vector<Expr> parts;
  for (const Term& term : expr.terms()) {
    Monomial untouched;
    Expr product = 1;
    for (const Factor& factor : term.monomial) {
      if ((factor.atom->summary.variables & variables) == 0) {
        untouched.push_back(factor);
        continue;
      }
      std::optional<Expr> value = replacement(*factor.atom);
      if (!value) {
        std::vector<Expr> arguments;
        for (const Expr& old : factor.atom->arguments)
          arguments.push_back(rewrite(old, variables, replacement));
        value = fn::reapply(*factor.atom, arguments);
      }
      product = product * power(*value, factor.power);
    }
    parts.push_back(product * from_term(term.coefficient, std::move(untouched)));
  }
  return sum(parts);
}

Expr atom_derivative(const std::shared_ptr<const Atom>& atom, Variable variable) {
  const std::vector<Expr>& args = atom->arguments;
  const auto slope = [&](std::size_t i) { return derivative(args[i], variable); };
  switch (atom->op) {
    case Op::variable: return 1;
    case Op::group:
    case Op::frac: return slope(0);
    case Op::sqrt: return slope(0) / (2 * from_atom(atom));
    case Op::exp: return slope(0) * from_atom(atom);
    case Op::log: return slope(0) / args[0];
    case Op::power: return slope(0) * args[1] * fn::power(args[0], args[1] - 1);
    case Op::sine: return slope(0) * 2 * fn::pi() * fn::cosine(args[0]);
    case Op::angle: {
      const Expr turning =
          (args[1] * slope(0) - args[0] * slope(1)) / (fn::pi() * (power(args[0], 2) + power(args[1], 2)));
      return fn::select(fn::step(args[0]), 1, -1) * turning;
    }
    case Op::abs: return fn::select(fn::step(args[0]), 1, -1) * slope(0);
    case Op::min: return fn::select(fn::step(args[0] - args[1]), slope(1), slope(0));
    case Op::max: return fn::select(fn::step(args[0] - args[1]), slope(0), slope(1));
    case Op::select: return fn::select(args[0], slope(1), slope(2));
    case Op::pi:
    case Op::root:
    case Op::floor:
    case Op::step: break;
  }
  return 0;
}

}  // namespace

Expr substitute(const Expr& expr, Variable variable, const Expr& value) {
  return rewrite(expr, 1U << index_of(variable), [&](const Atom& atom) -> std::optional<Expr> {
    if (atom.op == Op::variable) return value;
    return std::nullopt;
  });
}

Expr resolve_switch(const Expr& expr, const Atom& target, const Integer& level) {
  const Expr& argument = target.arguments.front();
  return rewrite(expr, target.summary.variables, [&](const Atom& atom) -> std::optional<Expr> {
    const bool same_kind = is_switch(atom.op) && (atom.op == Op::step) == (target.op == Op::step);
    if (!same_kind || atom.arguments.front() != argument) return std::nullopt;
    return atom.op == Op::frac ? argument - Rational(level) : Expr(Rational(level));
  });
}

Expr derivative(const Expr& expr, Variable variable) {
  std::vector<Expr> parts;
  for (const Term& term : expr.terms()) {
    for (std::size_t i = 0; i < term.monomial.size(); ++i) {
      const Factor& factor = term.monomial[i];
      if (!factor.atom->depends_on(variable)) continue;
      Monomial rest = term.monomial;
      if (--rest[i].power == 0) rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      parts.push_back(from_term(term.coefficient * factor.power, std::move(rest)) *
                      atom_derivative(factor.atom, variable));
    }
  }
  return sum(parts);
}

}  // namespace rotcert::core
