#include "formula/transform.hpp"

#include "formula/pieces.hpp"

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
      const bool may_divide_by_zero =
          factor.power < 0 && value->is_constant() && Real(*value).sign().value_or(0) == 0;
      product = product * (may_divide_by_zero ? Expr::undefined() : power(*value, factor.power));
    }
    parts.push_back(product * from_term(term.coefficient, std::move(untouched)));
  }
  return sum(parts);
}

// The slope of a function with a kink where `gap` is 0. At almost every such point the two slopes agree, so the
// switch may take either side. All multiples of one gap get the same switch, so that shared kinks can cancel.
Expr at_kink(const Expr& gap, const Expr& if_positive, const Expr& if_negative) {
  const Expr plain = cleared_of_denominators(gap);
  if (plain.is_zero() || plain.terms().back().coefficient > 0)
    return fn::select(fn::step(plain), if_positive, if_negative);
  return fn::select(fn::step(-plain), if_negative, if_positive);
}

// `slope` is that of a root of `radicand`, and is undefined where the radicand is 0. At almost every such point
// the root's slope is 0. That case is left out only if those points are a null set, whatever x and the
// parameter.
Expr of_root(const Expr& radicand, const Expr& slope, Variable variable) {
  const auto also_uses = [&](Variable other) { return other != variable && radicand.depends_on(other); };
  if (!also_uses(Variable::x) && !also_uses(Variable::parameter) && has_null_level_sets(radicand)) return slope;
  return fn::select(fn::less(0, radicand), slope, 0);
}

// Unless a side condition is named, a rule needs only that the atom is defined.
Expr atom_derivative(const std::shared_ptr<const Atom>& atom, Variable variable,
                     std::span<const KnownSlope> known) {
  for (const KnownSlope& given : known) {
    if (compare_forms(*given.atom.as_atom(), *atom) == 0) return given.slope;
  }
  const std::vector<Expr>& args = atom->arguments;
  const auto slope = [&](std::size_t i) { return derivative(args[i], variable, known); };
  switch (atom->op) {
    case Op::variable: return 1;
    case Op::group:
    case Op::frac: return slope(0);
    case Op::sqrt: return of_root(args[0], slope(0) / (2 * from_atom(atom)), variable);
    case Op::exp: return slope(0) * from_atom(atom);
    case Op::log: return slope(0) / args[0];
    case Op::power: {
      const Expr plain = slope(0) * args[1] * fn::power(args[0], args[1] - 1);
      return is_surely_less(1, Real(args[1])) ? plain : of_root(args[0], plain, variable);
    }
    case Op::sine: return slope(0) * 2 * fn::pi() * fn::cosine(args[0]);
    case Op::angle: {
      const Expr turning =
          (args[1] * slope(0) - args[0] * slope(1)) / (fn::pi() * (power(args[0], 2) + power(args[1], 2)));
      return at_kink(args[0], 1, -1) * turning;
    }
    case Op::abs: return at_kink(args[0], 1, -1) * slope(0);
    case Op::min: return at_kink(args[0] - args[1], slope(1), slope(0));
    case Op::max: return at_kink(args[0] - args[1], slope(0), slope(1));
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

Expr level_of(const Atom& switch_atom) {
  return Expr::atom(switch_atom.op == Op::step ? Op::step : Op::floor, switch_atom.arguments);
}

Expr resolve_switch(const Expr& expr, const Atom& target, const Integer& level) {
  const Expr& argument = target.arguments.front();
  return rewrite(expr, target.summary.variables, [&](const Atom& atom) -> std::optional<Expr> {
    const bool same_kind = is_switch(atom.op) && (atom.op == Op::step) == (target.op == Op::step);
    if (!same_kind || atom.arguments.front() != argument) return std::nullopt;
    return atom.op == Op::frac ? argument - Rational(level) : Expr(Rational(level));
  });
}

Expr replace_atom(const Expr& expr, const Atom& target, const Expr& value) {
  return rewrite(expr, target.summary.variables, [&](const Atom& atom) {
    return compare_forms(atom, target) == 0 ? std::optional(value) : std::nullopt;
  });
}

Expr derivative(const Expr& expr, Variable variable, std::span<const KnownSlope> known) {
  if (expr.is_undefined()) return expr;
  std::vector<Expr> parts;
  for (const Term& term : expr.terms()) {
    for (std::size_t i = 0; i < term.monomial.size(); ++i) {
      const Factor& factor = term.monomial[i];
      if (!factor.atom->depends_on(variable)) continue;
      Monomial rest = term.monomial;
      if (--rest[i].power == 0) rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      parts.push_back(from_term(term.coefficient * factor.power, std::move(rest)) *
                      atom_derivative(factor.atom, variable, known));
    }
  }
  return sum(parts);
}

}  // namespace rotcert::core
