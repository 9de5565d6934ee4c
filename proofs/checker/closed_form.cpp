#include "closed_form.hpp"

#include <algorithm>

namespace rotcert::checker {
namespace {

constexpr std::size_t most_flat_terms = 1U << 15U;
constexpr long highest_flat_power = 10'000;

// The product, term by term.
Expr distributed(const Expr& a, const Expr& b) {
  Expr product;
  for (const auto& [left, p] : a.terms()) {
    for (const auto& [right, q] : b.terms()) {
      Monomial monomial = left;
      for (const auto& [atom, exponent] : right) monomial[atom] += exponent;
      product.add(std::move(monomial), p * q);
    }
  }
  return product;
}

// Takes one factor op(a) out of the monomial, and returns a.
std::optional<Expr> take_factor(Monomial& monomial, Op op) {
  const auto found =
      std::ranges::find_if(monomial, [&](const auto& f) { return f.first->op == op && f.second == 1; });
  if (found == monomial.end()) return std::nullopt;
  Expr argument = found->first->arguments[0];
  monomial.erase(found);
  return argument;
}

// Multiplies out, by 2 sin a sin b = cos(a - b) - cos(a + b) and exp a exp b = exp(a + b).
std::optional<Expr> flat_product(const Expr& a, const Expr& b) {
  if (a.terms().size() * b.terms().size() > 8 * most_flat_terms) return std::nullopt;
  Expr sum;
  for (const auto& [first, p] : a.terms()) {
    for (const auto& [second, q] : b.terms()) {
      Monomial left = first;
      Monomial right = second;
      const Expr rate = take_factor(left, Op::exp).value_or(0) + take_factor(right, Op::exp).value_or(0);
      const auto s = take_factor(left, Op::sine);
      const auto t = take_factor(right, Op::sine);
      const Expr wave = s && t ? (cosine(*s - *t) - cosine(*s + *t)) / 2
                               : apply(Op::sine, {s ? *s : t.value_or(Rational(1, 2))});
      sum += distributed(distributed(Expr(p, left), Expr(q, right)), distributed(apply(Op::exp, {rate}), wave));
    }
  }
  return sum.terms().size() <= most_flat_terms ? std::optional(sum) : std::nullopt;
}

// The same value, as a sum whose terms have at most one sine and one exponential, other than as divisors.
std::optional<Expr> flattened(const Expr& expr) {
  Expr sum;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    std::optional<Expr> product = coefficient;
    for (const auto& [atom, exponent] : monomial) {
      const bool is_opened = (atom->op == Op::group || atom->op == Op::sine) && exponent > 0;
      std::optional<Expr> factor = Expr(1, {{atom, is_opened ? 1 : exponent}});
      if (atom->op == Op::exp) factor = apply(Op::exp, {exponent * atom->arguments[0]});
      if (atom->op == Op::group && is_opened) factor = flattened(atom->arguments[0]);
      for (long i = 0; i < (is_opened ? exponent : 1); ++i) {
        if (!factor || !product || exponent > highest_flat_power) return std::nullopt;
        product = flat_product(*product, *factor);
      }
    }
    if (!product) return std::nullopt;
    sum += *product;
  }
  return sum;
}

// The coefficient of a variable, in an affine expression.
Expr slope_in(const Expr& affine, Variable variable) {
  return by_varying_part(affine)[Expr::variable(variable).terms().begin()->first];
}

bool is_affine(const Expr& expr) {
  return std::ranges::all_of(by_varying_part(expr), [](const auto& part) {
    return part.first.empty() || (part.first.size() == 1 && part.first.begin()->first->op == Op::variable &&
                                  part.first.begin()->second == 1);
  });
}

bool is_elementary(const Expr& expr, int depth = 0) {
  constexpr int deepest = 12;
  return depth <= deepest && std::ranges::all_of(expr.terms(), [&](const auto& term) {
           return std::ranges::all_of(term.first, [&](const auto& factor) {
             const auto& [atom, exponent] = factor;
             if (atom->variables == 0) return true;
             if (atom->op == Op::exp || (atom->op == Op::sine && exponent > 0))
               return is_affine(atom->arguments[0]);
             return exponent > 0 && (atom->op == Op::variable ||
                                     (atom->op == Op::group && is_elementary(atom->arguments[0], depth + 1)));
           });
         });
}

// The integral along a span of  w^n exp(A) sin(pi B),  with A and B affine. Let a and b be the slopes of A and
// pi B. If they are not both 0, exp(A) (p sin + q cos) has the antiderivative of the same form with
//     p' = (a p + b q) / (a^2 + b^2),    q' = (a q - b p) / (a^2 + b^2),
// and integration by parts lowers n. All of these are entire, so they may be evaluated at the ends.
Expr integral_of_wave(long n, const Expr& rate, const Expr& phase, const Span& span) {
  const Expr rate_slope = slope_in(rate, span.variable);
  const Expr phase_slope = slope_in(phase, span.variable);
  const Expr a = is_zero(rate_slope) ? 0 : rate_slope;
  const Expr b = is_zero(phase_slope) ? 0 : pi() * phase_slope;
  const Expr w = Expr::variable(span.variable);
  Expr sum;
  for (const Side side : both_sides) {
    const Expr& end = span.end(side);
    Expr of_sine;
    Expr of_cosine;
    if (a == 0 && b == 0) {
      of_sine = power(end, n + 1) / (n + 1);
    } else {
      Expr p = 1;
      Expr q;
      for (long k = n; k >= 0; --k) {
        const Expr next = b == 0 ? p / a : (a == 0 ? q / b : (a * p + b * q) / (a * a + b * b));
        q = b == 0 ? q / a : (a == 0 ? -p / b : (a * q - b * p) / (a * a + b * b));
        of_sine += power(end, k) * next;
        of_cosine += power(end, k) * q;
        p = -k * next;
        q = -k * q;
      }
    }
    const Expr angle = phase + distributed(phase_slope, end - w);
    const Expr wave = distributed(of_sine, apply(Op::sine, {angle})) + distributed(of_cosine, cosine(angle));
    sum += distributed(wave, -inward(side) * apply(Op::exp, {rate + distributed(rate_slope, end - w)}));
  }
  return sum;
}

std::optional<Expr> integral_along(const Expr& flat, const Span& span) {
  const Atom w = Expr::variable(span.variable).terms().begin()->first.begin()->first;
  Expr sum;
  for (const auto& [varying, coefficient] : by_varying_part(flat)) {
    Monomial rest = varying;
    const long n = std::exchange(rest[w], 0);
    const Expr rate = take_factor(rest, Op::exp).value_or(0);
    const Expr phase = take_factor(rest, Op::sine).value_or(Rational(1, 2));
    const Expr others(1, rest);
    if (n < 0 || n > highest_flat_power || others.depends_on(span.variable) || !is_affine(rate) ||
        !is_affine(phase))
      return std::nullopt;
    // The integral divides by the slopes.
    const auto is_decided = [&](const Expr& affine) {
      return sign_of(slope_in(affine, span.variable)).has_value();
    };
    if (!is_decided(rate) || !is_decided(phase)) return std::nullopt;
    sum += distributed(distributed(coefficient, others), integral_of_wave(n, rate, phase, span));
    if (sum.terms().size() > most_flat_terms) return std::nullopt;
  }
  return sum;
}

// sin(pi (a + r)) = sin(pi a) cos(pi r) + cos(pi a) sin(pi r), so that each a has just two sines.
Expr with_phases_apart(const Expr& flat) {
  Expr sum;
  for (const auto& [monomial, coefficient] : flat.terms()) {
    Monomial rest = monomial;
    const Expr phase = take_factor(rest, Op::sine).value_or(Rational(1, 2));
    const Expr r = phase.rational_part();
    const Expr wave = apply(Op::sine, {phase - r}) * cosine(r) + cosine(phase - r) * apply(Op::sine, {r});
    sum += distributed(Expr(coefficient, rest), wave);
  }
  return sum;
}

}  // namespace

std::optional<Expr> exact_integral(const Expr& expr, const Box& box) {
  std::optional<Expr> result = is_elementary(expr) ? flattened(expr) : std::nullopt;
  for (const Span& span : box) result = result ? integral_along(*result, span) : std::nullopt;
  return result && result->is_constant() ? result : std::nullopt;
}

bool are_equal_as_sums(const Expr& a, const Expr& b) {
  const auto difference = flattened(a - b);
  return difference && (is_zero(*difference) || is_zero(with_phases_apart(*difference)));
}

// The angle is in [0, 1] and equals a modulo 1. So it is frac(a) off the null set where a is whole.
Expr with_angles_unwound(const Expr& expr) {
  return rewrite(expr, base_variables,
                 [](const Atom& atom, const std::vector<Expr>& all) -> std::optional<Expr> {
                   if (atom->op != Op::angle) return std::nullopt;
                   for (const auto& term : all[0].terms()) {
                     for (const auto& factor : term.first) {
                       if (factor.first->op != Op::sine || !is_affine(factor.first->arguments[0])) continue;
                       const Expr& phase = factor.first->arguments[0];
                       const bool varies = std::ranges::any_of(by_varying_part(phase), [](const auto& part) {
                         return !part.first.empty() && sign_of(part.second).value_or(0) != 0;
                       });
                       for (const Expr& a : {phase, -phase})
                         if (varies && is_zero(all[0] * cosine(a) - all[1] * apply(Op::sine, {a})))
                           return apply(Op::frac, {a});
                     }
                   }
                   return std::nullopt;
                 });
}

}  // namespace rotcert::checker
