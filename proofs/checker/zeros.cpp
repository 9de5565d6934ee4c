#include "zeros.hpp"

#include <algorithm>
#include <set>

#include "branching.hpp"

namespace rotcert::checker {
namespace {

constexpr int most_zero_set_derivatives = 3;
constexpr int most_branchings = 4;

bool is_meromorphic(const Expr& expr, std::set<Atom>& seen) {
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first) {
      const Atom& atom = factor.first;
      if (atom->variables == 0 || atom->op == Op::variable || !seen.insert(atom).second) continue;
      const bool is_entire = atom->op == Op::group || atom->op == Op::sine || atom->op == Op::exp;
      if (!is_entire || !is_meromorphic(atom->arguments[0], seen)) return false;
    }
  }
  return true;
}

// Built from entire functions and quotients, and defined somewhere, it is holomorphic on a connected set of
// complex points. If it is not 0 at one of them, its real zeros are a null set.
bool is_meromorphic_and_not_zero(const Expr& expr, const Box& box) {
  std::set<Atom> seen;
  if (!is_meromorphic(expr, seen)) return false;
  const Decorated sample = enclose_on(expr, sample_box(box));
  return sample.is_defined && !interval::contains_zero(sample.range);
}

struct ZeroSetSearch {
  const Box& box;
  int derivatives = most_zero_set_derivatives;
  int branchings = most_branchings;

  [[nodiscard]] bool shows(const Expr& expr) const {
    return std::ranges::all_of(vanishing_factors(expr),
                               [&](const Expr& factor) { return shows_factor(factor); });
  }

  [[nodiscard]] bool shows_factor(const Expr& factor) const {
    if (factor.is_constant()) return sign_of(factor).value_or(0) != 0;
    if (!interval::contains_zero(range_over(factor, box))) return true;
    if ((factor.variables() & ~almost_all_variables(box)) != 0 || is_zero(factor)) return false;
    if (is_meromorphic_and_not_zero(factor, box)) return true;
    const auto branching = branchings > 0 ? some_branching(factor, box) : std::nullopt;
    return (branching && shows_each_branch(factor, *branching)) ||
           shows_a_derivative(factor, branching.has_value());
  }

  [[nodiscard]] bool shows_each_branch(const Expr& expr, const Branching& branching) const {
    const ZeroSetSearch deeper{box, derivatives, branchings - 1};
    const Interval guard = range_over(branching.guard, box);
    return std::ranges::all_of(std::array{1, -1, 0}, [&](int side) {
      if (side < sign(guard.lower) || side > sign(guard.upper)) return true;
      if (side == 0 && deeper.shows(branching.guard)) return true;
      const auto branch = branch_of(expr, branching, side);
      return !branch || deeper.shows(*branch);
    });
  }

  // A function's derivative is 0 at almost every point of the set where the function is 0. The branches of a
  // function that has some have had their derivatives tried already.
  [[nodiscard]] bool shows_a_derivative(const Expr& expr, bool is_branched) const {
    if (derivatives == 0) return false;
    const ZeroSetSearch deeper{box, is_branched ? 0 : derivatives - 1, is_branched ? 0 : branchings};
    return std::ranges::any_of(box, [&](const Span& span) {
      return expr.depends_on(span.variable) && deeper.shows(derivative(expr, span.variable));
    });
  }
};

}  // namespace

std::vector<Expr> vanishing_factors(const Expr& expr) {
  const auto [shared, rest] = factored(expr);
  std::vector<Expr> factors;
  if (rest.as_rational().value_or(0) == 0) factors.push_back(rest);
  for (const auto& [atom, exponent] : shared) {
    const Op op = atom->op;
    if (exponent < 0 || op == Op::exp) continue;
    if (op == Op::group || op == Op::abs || op == Op::sqrt || op == Op::power) {
      for (Expr& inner : vanishing_factors(atom->arguments[0])) factors.push_back(std::move(inner));
    } else {
      factors.push_back(value_of(atom));
    }
  }
  return factors;
}

bool is_rarely_zero(const Expr& expr, const Box& box) { return ZeroSetSearch{box}.shows(expr); }

}  // namespace rotcert::checker
