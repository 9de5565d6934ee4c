#include "branching.hpp"

#include <set>

namespace rotcert::checker {
namespace {

Expr guard_of(Op op, const std::vector<Expr>& arguments) {
  return op == Op::min ? arguments[0] - arguments[1] : arguments[0];
}

std::optional<Branching> branching_at(const Atom& atom, const Box& box) {
  if (!has_branches(atom->op)) return std::nullopt;
  const Expr guard = guard_of(atom->op, atom->arguments);
  if (atom->op != Op::floor && atom->op != Op::frac)
    return guard.is_constant() ? std::nullopt : std::optional(Branching{guard});
  const Interval levels = interval::floor(range_over(guard, box));
  if (!is_under(levels.upper, FLINT_BITS) || !is_under(interval::width(levels), 1)) return std::nullopt;
  const Rational level = to_rational(levels.upper);
  return Branching{guard - level, level};
}

// The branches of a select are not entered, as a guard in one may be undefined where the other is taken.
std::optional<Branching> search(const Expr& expr, const Box& box, std::set<Atom>& seen) {
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first) {
      const Atom& atom = factor.first;
      if (atom->variables == 0 || !seen.insert(atom).second) continue;
      for (const Expr& argument : atom->arguments) {
        if (auto branching = search(argument, box, seen)) return branching;
        if (atom->op == Op::select) break;
      }
      if (auto branching = branching_at(atom, box)) return branching;
    }
  }
  return std::nullopt;
}

// The sign of c, if a = c b wherever both are defined.
std::optional<int> proportion(const Expr& a, const Expr& b) {
  if (a == b) return 1;
  if (a.variables() != b.variables()) return std::nullopt;
  const std::vector<Expr> ratios = cancelling_ratios(a, b);
  return !ratios.empty() && is_zero(a - ratios[0] * b) ? sign_of(ratios[0]) : std::nullopt;
}

}  // namespace

std::optional<Branching> some_branching(const Expr& expr, const Box& box) {
  std::set<Atom> seen;
  return search(expr, box, seen);
}

// Side condition for taking a branch: its own guard is a constant multiple of the branching's.
std::optional<Expr> branch_of(const Expr& expr, const Branching& branching, int guard_sign) {
  const Rule rule = [&](const Atom& atom, const std::vector<Expr>& inner) -> std::optional<Expr> {
    if (!has_branches(atom->op)) return std::nullopt;
    if (atom->op == Op::floor || atom->op == Op::frac) {
      if (!branching.level || inner[0] != branching.guard + *branching.level) return std::nullopt;
      return switch_at_level(atom->op, inner[0], *branching.level - (guard_sign < 0 ? 1 : 0));
    }
    const auto scale = proportion(guard_of(atom->op, inner), branching.guard);
    if (!scale) return std::nullopt;
    const int own_sign = *scale * guard_sign;
    if (atom->op == Op::abs) return own_sign * inner[0];
    if (atom->op == Op::min) return inner[own_sign >= 0 ? 1 : 0];
    return own_sign >= 0 ? 1 : 0;
  };
  try {
    return rewrite(expr, branching.guard.variables(), rule);
  } catch (const Undefined&) {
    return std::nullopt;
  }
}

std::vector<Expr> cancelling_ratios(const Expr& a, const Expr& b) {
  const std::map<Monomial, Expr> parts = by_varying_part(a);
  std::vector<Expr> ratios;
  for (const auto& [monomial, coefficient] : by_varying_part(b)) {
    if (!monomial.empty() && parts.contains(monomial) && sign_of(coefficient).value_or(0) != 0)
      ratios.push_back(parts.at(monomial) / coefficient);
  }
  return ratios;
}

}  // namespace rotcert::checker
