#include "bulk.hpp"

#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long most_chance_bits = 1L << 14;
constexpr std::size_t highest_normal_degree = 256;

// The coefficients of the powers of one variable, from the power 0.
using Coefficients = std::vector<Expr>;

std::optional<Coefficients> product_of(const Coefficients& a, const Coefficients& b) {
  if (a.size() + b.size() > highest_normal_degree + 2) return std::nullopt;
  Coefficients product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; j < b.size(); ++j) product[i + j] += a[i] * b[j];
  return product;
}

std::optional<Coefficients> powers_of(const Expr& expr, Variable variable) {
  Coefficients sum(1);
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Monomial others = monomial;
    std::erase_if(others, [&](const auto& factor) { return (factor.first->variables & only(variable)) != 0; });
    Coefficients term{Expr(coefficient, others)};
    for (const auto& [atom, exponent] : monomial) {
      if (others.contains(atom)) continue;
      if (exponent < 0 || (atom->op != Op::variable && atom->op != Op::group)) return std::nullopt;
      const auto factor = atom->op == Op::group ? powers_of(atom->arguments[0], variable) : Coefficients{0, 1};
      if (!factor) return std::nullopt;
      for (long i = 0; i < exponent; ++i) {
        auto longer = product_of(term, *factor);
        if (!longer) return std::nullopt;
        term = std::move(*longer);
      }
    }
    sum.resize(std::max(sum.size(), term.size()));
    for (std::size_t n = 0; n < term.size(); ++n) sum[n] += term[n];
  }
  return sum;
}

}  // namespace

// The chance of |z| > T is at most exp(-T^2 / 2) <= 2^(-0.7 T^2).
Bulk bulk_of(const ProductLaw& law, Variables variables, const Size& norm, long bits) {
  long wanted = std::min(bits, most_chance_bits);
  while (wanted < most_chance_bits && !norm.is_under(wanted - bits)) ++wanted;
  std::int64_t reach = 1;
  while (7 * reach * reach < 20 * (wanted + 2)) ++reach;
  Bulk bulk;
  for (const Span& span : support_of(law)) {
    if ((variables & only(span.variable)) == 0) continue;
    const bool is_normal = (normal_variables(law) & only(span.variable)) != 0;
    bulk.box.push_back(is_normal ? Span{span.variable, -reach, reach} : span);
    if (is_normal) bulk.tails += Size(1).scaled(-(7 * reach * reach / 10));
  }
  return bulk;
}

Bounds<Expr> chance_of(const ProductLaw& law, const Box& box, long bits) {
  bits = std::min(bits, most_chance_bits) + crude_bits;
  Box uniform;
  Interval normal{to_float(1), to_float(1)};
  for (const Span& span : box) {
    if ((normal_variables(law) & only(span.variable)) == 0) {
      uniform.push_back(span);
    } else {
      const Ball chance = normal_chance(ball_of(span.from, bits), ball_of(span.to, bits), bits);
      normal = interval::multiply(normal, interval_of(chance, bits), bits);
    }
  }
  const Expr measure = measure_of(law, uniform);
  return {measure * to_rational(std::max(normal.lower, Float())), measure * to_rational(normal.upper)};
}

Ball normal_chance(const Ball& from, const Ball& to, long bits) {
  spend(256 * work_at(bits));
  Ball root;
  arb_sqrt_ui(root.raw(), 2, bits);
  std::array ends{from, to};
  for (Ball& end : ends) {
    arb_div(end.raw(), end.raw(), root.raw(), bits);
    arb_hypgeom_erf(end.raw(), end.raw(), bits);
  }
  Ball chance;
  arb_sub(chance.raw(), ends[1].raw(), ends[0].raw(), bits);
  arb_mul_2exp_si(chance.raw(), chance.raw(), -1);
  arb_add_error_2exp_si(chance.raw(), -bits);
  return chance;
}

Expr normal_density(const Expr& z) { return apply(Op::exp, {-(z * z) / 2}) / apply(Op::sqrt, {2 * pi()}); }

// The mean of z^n is 1 * 3 * ... * (n - 1) for an even n, and 0 for an odd one.
std::optional<Expr> normal_mean_of_polynomial(const Expr& expr, Variable variable) {
  const auto powers = powers_of(expr, variable);
  if (!powers) return std::nullopt;
  Expr mean;
  Rational moment = 1;
  for (std::size_t n = 0; n < powers->size(); n += 2) {
    mean += (*powers)[n] * moment;
    moment = moment * static_cast<std::int64_t>(n + 1);
  }
  return mean;
}

std::optional<LinearTerm> linear_term(const Expr& expr, Variable variable) {
  const Expr w = Expr::variable(variable);
  const Expr slope = by_varying_part(expr)[w.terms().begin()->first];
  const Expr rest = expr - slope * w;
  if (rest.depends_on(variable) || sign_of(slope).value_or(0) == 0) return std::nullopt;
  return LinearTerm{slope, rest};
}

}  // namespace rotcert::checker
