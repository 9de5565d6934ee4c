#include "system/null_sets.hpp"

#include <cmath>

#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "system/cases.hpp"

namespace rotcert::core {
namespace {

constexpr int deepest_null_split = 60;

// Whether it is a quotient of functions that are analytic on the whole space. Such a function is 0 everywhere,
// or only on a null set.
bool is_meromorphic(const Expr& expr) {
  return std::ranges::all_of(expr.terms(), [](const Term& term) {
    return std::ranges::all_of(term.monomial, [](const Factor& factor) {
      const Atom& atom = *factor.atom;
      return atom.op == Op::group ? is_meromorphic(atom.arguments.front()) : is_entire(from_atom(factor.atom));
    });
  });
}

bool has_sample_off_zero(const Expr& expr, const Box& box) {
  return std::ranges::any_of(std::array{0.3719, 0.8123}, [&](double share) {
    Box point = box;
    for (Span& span : point) {
      span.from = span.to = dyadic_between(span.from, span.to, share);
      share = 0.1 + 0.8 * std::fmod(share + 0.618, 1);
    }
    const Decorated<Float128> value = enclosure_on(expr, point);
    return value.defined && !zero_in(value.range);
  });
}

class NullSets {
 public:
  explicit NullSets(long& effort) : effort_(effort) {}

  bool holds(const Expr& expr, const Box& box, int depth) {
    effort_ -= 4 * static_cast<long>(expr.summary().size);
    if (expr.is_constant()) return Real(expr).sign().value_or(0) != 0;
    if (!zero_in(enclosure_on(expr, box).range)) return true;
    if (effort_ < 0 || depth > deepest_null_split) return false;
    if (is_meromorphic(expr)) return has_sample_off_zero(expr, box);
    if (const auto factors = vanishing_factors(expr))
      return std::ranges::all_of(*factors, [&](const Expr& factor) { return holds(factor, box, depth); });
    const std::vector<Case> cases = cases_of(expr, box);
    const auto case_holds = [&](const Case& branch) { return holds(branch.expr, box, depth); };
    if (cases.size() == 1) return case_holds(cases.front());
    if (!cases.empty() && std::ranges::all_of(cases, case_holds)) return true;
    if (has_slope_off_zero(expr, box)) return true;
    const auto [left, right] = halves_of(box, axis_to_split(expr, box, depth));
    return holds(expr, left, depth + 1) && holds(expr, right, depth + 1);
  }

 private:
  // At almost every zero of a function, each of its derivatives is 0.
  static bool has_slope_off_zero(const Expr& expr, const Box& box) {
    return std::ranges::any_of(box, [&](const Span& span) {
      return expr.depends_on(span.variable) &&
             !zero_in(enclosure_on(derivative(expr, span.variable), box).range);
    });
  }

  long& effort_;
};

}  // namespace

std::optional<std::vector<Expr>> vanishing_factors(const Expr& expr) {
  if (expr.terms().size() != 1) return std::nullopt;
  std::vector<Expr> factors;
  for (const Factor& factor : expr.terms().front().monomial) {
    const Atom& atom = *factor.atom;
    if (factor.power < 0 || atom.op == Op::exp) continue;
    const bool as_argument =
        atom.op == Op::group || atom.op == Op::abs || atom.op == Op::sqrt || atom.op == Op::power;
    factors.push_back(as_argument ? atom.arguments.front() : from_atom(factor.atom));
  }
  const bool is_simpler = !expr.is_undefined() && (factors.size() != 1 || factors.front() != expr);
  return is_simpler ? std::optional(std::move(factors)) : std::nullopt;
}

bool vanishes_on_null_set(const Expr& expr, const Box& box, long& effort) {
  if (!expr.depends_on_base_alone()) throw std::logic_error("only the base has null sets");
  return NullSets(effort).holds(expr, box, 0);
}

}  // namespace rotcert::core
