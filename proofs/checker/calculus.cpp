// Rewriting and derivatives. Both visit a shared atom once.
#include <stdexcept>

#include "evaluator.hpp"

namespace rotcert::checker {
namespace {

class Rewriter {
 public:
  Rewriter(Variables variables, const Rule& rule) : variables_(variables), rule_(rule) {}

  // Every factor is rewritten, after a factor 0 too, so that 0 * (1/0) is found to be undefined.
  Expr of(const Expr& expr) {
    Expr sum;
    for (const auto& [monomial, coefficient] : expr.terms()) {
      Expr product = coefficient;
      for (const auto& [atom, exponent] : monomial) product = product * power(of(atom), exponent);
      sum += product;
    }
    return sum;
  }

 private:
  Expr of(const Atom& atom) {
    if ((atom->variables & variables_) == 0) return value_of(atom);
    if (const auto found = known_.find(atom); found != known_.end()) return found->second;
    return known_.emplace(atom, afresh(atom)).first->second;
  }

  Expr afresh(const Atom& atom) {
    const std::vector<Expr>& old = atom->arguments;
    if (atom->op == Op::select)
      return choose(
          of(old[0]), [&] { return of(old[1]); }, [&] { return of(old[2]); });
    std::vector<Expr> arguments;
    arguments.reserve(old.size());
    for (const Expr& argument : old) arguments.push_back(of(argument));
    if (auto replaced = rule_(atom, arguments)) return std::move(*replaced);
    return arguments == old ? value_of(atom) : apply(atom->op, std::move(arguments));
  }

  Variables variables_;
  const Rule& rule_;
  std::map<Atom, Expr> known_;
};

Expr replaced(const Expr& expr, Variable variable, const Expr& value) {
  return rewrite(expr, only(variable), [&](const Atom& atom, const std::vector<Expr>&) {
    return atom->op == Op::variable ? std::optional(value) : std::nullopt;
  });
}

// Where two branches agree on a set, so do their derivatives at almost all of it. So a rule may take either
// branch at a kink, and a switch has the derivative of its branch.
class Differentiator {
 public:
  explicit Differentiator(Variable variable) : variable_(variable) {}

  // (a^n)' = n a^(n - 1) a' for a whole n. Side condition: a is not 0 if n < 0, as a^n itself needs.
  Expr of(const Expr& expr) {
    Expr sum;
    for (const auto& [monomial, coefficient] : expr.terms()) {
      for (const auto& [atom, exponent] : monomial) {
        if ((atom->variables & only(variable_)) == 0) continue;
        if (!known_.contains(atom)) known_.emplace(atom, of(atom));
        Monomial rest = monomial;
        --rest[atom];
        sum += Expr(coefficient * exponent, rest) * known_.at(atom);
      }
    }
    return opened(sum);
  }

 private:
  // A group that is left with constant factors only is multiplied out, so that its terms can cancel.
  static Expr opened(const Expr& sum) {
    Expr result;
    for (const auto& [monomial, coefficient] : sum.terms()) {
      Expr product = coefficient;
      for (const auto& [atom, exponent] : monomial) product = product * power(value_of(atom), exponent);
      result += product;
    }
    return result;
  }

  // Side condition of a rule that divides by a power of a: a > 0. It may be 0 on a whole segment, in disguise,
  // and there the derivative is 0.
  static Expr where_positive(const Expr& a, const Expr& slope) {
    return apply(Op::select, {less(0, a), slope, 0});
  }

  Expr of_power(const Atom& atom) {
    const Expr& a = atom->arguments[0];
    const Expr& b = atom->arguments[1];
    const auto excess = sign_of(b - 1);
    if (excess == 1) return of(a) * b * apply(Op::power, {a, b - 1});
    return where_positive(a,
                          of(a) * b * (excess == -1 ? 1 / apply(Op::power, {a, 1 - b}) : value_of(atom) / a));
  }

  Expr of(const Atom& atom) {
    if (atom->op == Op::variable) return 1;
    const std::vector<Expr>& all = atom->arguments;
    const Expr& a = all[0];
    switch (atom->op) {
      case Op::group:
      case Op::frac: return of(a);
      case Op::sqrt: return where_positive(a, of(a) / (2 * value_of(atom)));
      case Op::power: return of_power(atom);
      case Op::exp: return of(a) * value_of(atom);
      case Op::sine: return of(a) * pi() * cosine(a);
      // The divisors of these two are not 0 where the function itself is defined.
      case Op::log: return of(a) / a;
      case Op::angle: return (all[1] * of(a) - a * of(all[1])) / (pi() * (a * a + all[1] * all[1]));
      case Op::abs: return apply(Op::select, {less(a, 0), -of(a), of(a)});
      case Op::min: return apply(Op::select, {less(a, all[1]), of(a), of(all[1])});
      case Op::select: return apply(Op::select, {a, of(all[1]), of(all[2])});
      case Op::variable:
      case Op::pi:
      case Op::floor:
      case Op::step: break;
    }
    return 0;
  }

  Variable variable_;
  std::map<Atom, Expr> known_;
};

}  // namespace

Expr rewrite(const Expr& expr, Variables variables, const Rule& rule) {
  return Rewriter(variables, rule).of(expr);
}

Expr substitute(const Expr& expr, Variable variable, const Expr& value) {
  if ((only(variable) & base_variables) != 0)
    throw std::logic_error("a value is put for a variable of the base");
  return replaced(expr, variable, value);
}

Expr rescaled(const Expr& expr, Variable variable, const Expr& offset, const Expr& scale) {
  if (sign_of(scale).value_or(0) == 0) undecided("with so short an interval");
  return replaced(expr, variable, offset + scale * Expr::variable(variable));
}

Expr derivative(const Expr& expr, Variable variable) { return Differentiator(variable).of(expr); }

Expr lift_at(const Expr& map, const Expr& x) {
  const auto turns = floor_of(x);
  if (!turns) undecided("in which turn a point lies");
  return substitute(map, fibre_variable, x - *turns) + *turns;
}

}  // namespace rotcert::checker
