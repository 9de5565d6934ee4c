#include "formula/algebra.hpp"

#include <algorithm>

#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

// Past these sizes a product is left as it stands, which is as exact but hides some ties.
constexpr std::size_t most_expanded_terms = 4096;
constexpr std::size_t most_rationalised_terms = 16;
constexpr long most_content_bits = 200;
constexpr unsigned largest_trial_divisor = 1000;

bool varies(const Atom& atom) { return !atom.is_constant(); }

Integer radicand(const Atom& root) { return numerator(root.arguments.front().rational_part()); }

Monomial merged(const Monomial& a, const Monomial& b) {
  Monomial result = a;
  for (const Factor& factor : b) {
    const auto place =
        std::lower_bound(result.begin(), result.end(), factor,
                         [](const Factor& p, const Factor& q) { return compare_forms(*p.atom, *q.atom) < 0; });
    if (place == result.end() || compare_forms(*place->atom, *factor.atom) != 0) {
      result.insert(place, factor);
    } else if ((place->power += factor.power) == 0) {
      result.erase(place);
    }
  }
  return result;
}

// Leaves at most one root, to the first power.
Term with_roots_combined(Term term) {
  const auto is_root = [](const Factor& factor) { return factor.atom->op == Op::root; };
  const auto first = std::find_if(term.monomial.begin(), term.monomial.end(), is_root);
  if (first == term.monomial.end() ||
      (first->power == 1 && std::none_of(first + 1, term.monomial.end(), is_root))) {
    return term;
  }
  Integer inside = 1;
  for (const Factor& factor : term.monomial) {
    if (!is_root(factor)) continue;
    const Integer value = radicand(*factor.atom);
    const bool odd = factor.power % 2 != 0;
    term.coefficient *= power_of(Rational(value), (factor.power - (odd ? 1 : 0)) / 2);
    if (!odd) continue;
    const Integer shared = gcd(inside, value);
    term.coefficient *= Rational(shared);
    inside = (inside / shared) * (value / shared);
  }
  std::erase_if(term.monomial, is_root);
  const Term root = root_of(inside).terms().front();
  return {term.coefficient * root.coefficient, merged(term.monomial, root.monomial)};
}

Expr expanded_product(const Expr& a, const Expr& b) {
  std::vector<Term> terms;
  terms.reserve(a.terms().size() * b.terms().size());
  for (const Term& p : a.terms()) {
    for (const Term& q : b.terms()) {
      terms.push_back(with_roots_combined({p.coefficient * q.coefficient, merged(p.monomial, q.monomial)}));
    }
  }
  return Expr(std::move(terms));
}

Expr inverse_of(const Term& term) {
  Term inverse{1 / term.coefficient, term.monomial};
  for (Factor& factor : inverse.monomial) factor.power = -factor.power;
  return Expr(std::vector<Term>{with_roots_combined(std::move(inverse))});
}

// The constant term that divides every term of a sum and leaves coprime integer coefficients.
Term content_of(const Expr& expr) {
  Integer above = 0;
  Integer below = 1;
  Monomial shared = expr.terms().front().monomial;
  for (const Term& term : expr.terms()) {
    above = gcd(above, numerator(term.coefficient));
    below = lcm(below, denominator(term.coefficient));
    std::erase_if(shared, [&](const Factor& factor) {
      return varies(*factor.atom) ||
             std::none_of(term.monomial.begin(), term.monomial.end(), [&](const Factor& other) {
               return other.power == factor.power && compare_forms(*other.atom, *factor.atom) == 0;
             });
    });
  }
  const Rational size = ratio(abs(above), below);
  return {bit_size(size) <= most_content_bits ? size : Rational(1), shared};
}

// The same value as one term. It is not 0.
Expr grouped(const Expr& expr) {
  if (expr.terms().size() == 1) return expr;
  Term content = content_of(expr);
  // A sum that varies and its negative share one group, so that they can cancel.
  if (!expr.is_constant() && expr.terms().back().coefficient < 0) content.coefficient = -content.coefficient;
  return expanded_product(Expr(std::vector<Term>{content}),
                          Expr::atom(Op::group, {expanded_product(expr, inverse_of(content))}));
}

// The same value as a constant times one monomial.
Expr with_one_varying_monomial(const Expr& expr) {
  return expr.terms().size() == 1 || collect(expr, varies).size() == 1 ? expr : grouped(expr);
}

// A group that has come to stand alone is a plain sum again.
Expr ungrouped(const Expr& expr) {
  if (expr.terms().size() != 1) return expr;
  Term term = expr.terms().front();
  if (std::count_if(term.monomial.begin(), term.monomial.end(),
                    [](const Factor& f) { return varies(*f.atom); }) != 1) {
    return expr;
  }
  const auto group = std::find_if(term.monomial.begin(), term.monomial.end(), [](const Factor& factor) {
    return varies(*factor.atom) && factor.atom->op == Op::group && factor.power == 1;
  });
  if (group == term.monomial.end()) return expr;
  const Expr inside = group->atom->arguments.front();
  term.monomial.erase(group);
  return expanded_product(Expr(std::vector<Term>{term}), inside);
}

// For a sum of rational multiples of roots: a divisor p > 1 that divides each radicand or is coprime to it.
std::optional<Integer> separating_divisor(const Expr& expr) {
  std::optional<Integer> divisor;
  for (const Term& term : expr.terms()) {
    if (term.monomial.empty()) continue;
    if (term.monomial.size() > 1 || term.monomial.front().atom->op != Op::root) return std::nullopt;
    const Integer value = radicand(*term.monomial.front().atom);
    const Integer shared = gcd(divisor.value_or(value), value);
    if (shared > 1) divisor = shared;
  }
  return divisor;
}

// 1/(a + b sqrt p) = (a - b sqrt p)/(a^2 - p b^2), one divisor at a time. It is used only if the denominator
// ends as one term, which is not 0, so that no conjugate was 0.
std::optional<Expr> rationalised_inverse(const Expr& expr) {
  Expr above = 1;
  Expr below = expr;
  for (std::size_t round = 0; round < most_rationalised_terms && below.terms().size() > 1; ++round) {
    const auto divisor = separating_divisor(below);
    if (!divisor || below.terms().size() > most_rationalised_terms) return std::nullopt;
    std::vector<Term> conjugate = below.terms();
    for (Term& term : conjugate) {
      if (!term.monomial.empty() && radicand(*term.monomial.front().atom) % *divisor == 0)
        term.coefficient *= -1;
    }
    above = expanded_product(above, Expr(conjugate));
    below = expanded_product(below, Expr(conjugate));
  }
  if (below.terms().size() != 1) return std::nullopt;
  return expanded_product(above, inverse_of(below.terms().front()));
}

std::optional<Factor> first_group_of(const Expr& expr) {
  for (const Term& term : expr.terms()) {
    for (const Factor& factor : term.monomial) {
      if (factor.atom->op == Op::group) return factor;
    }
  }
  return std::nullopt;
}

Expr reciprocal(const Expr& expr) {
  if (expr.is_zero()) return Expr::undefined();
  if (const auto inverse = expr.terms().size() > 1 ? rationalised_inverse(expr) : std::nullopt) return *inverse;
  return ungrouped(inverse_of(grouped(expr).terms().front()));
}

}  // namespace

Expr sum(std::span<const Expr> parts) {
  std::vector<Term> terms;
  for (const Expr& part : parts) terms.insert(terms.end(), part.terms().begin(), part.terms().end());
  return Expr(std::move(terms));
}

Expr operator+(const Expr& a, const Expr& b) { return sum(std::array{a, b}); }

Expr operator-(const Expr& a) {
  std::vector<Term> terms = a.terms();
  for (Term& term : terms) term.coefficient = -term.coefficient;
  return Expr(std::move(terms));
}

Expr operator-(const Expr& a, const Expr& b) { return a + -b; }

Expr operator*(const Expr& a, const Expr& b) {
  if (a.is_undefined() || b.is_undefined()) return Expr::undefined();
  const bool both_sums = a.terms().size() > 1 && b.terms().size() > 1;
  if (both_sums && a.terms().size() * b.terms().size() > most_expanded_terms) {
    return expanded_product(grouped(a), grouped(b));
  }
  if (a.is_constant() || b.is_constant()) return ungrouped(expanded_product(a, b));
  return ungrouped(expanded_product(with_one_varying_monomial(a), with_one_varying_monomial(b)));
}

Expr operator/(const Expr& a, const Expr& b) { return a * reciprocal(b); }

Expr power(const Expr& base, long exponent) {
  if (std::abs(exponent) > limits::integer_power) {
    throw InputError("an integer exponent may be at most " + std::to_string(limits::integer_power) +
                     " in size");
  }
  if (exponent < 0) return power(reciprocal(base), -exponent);
  if (exponent <= 1) return exponent == 0 && !base.is_undefined() ? Expr(1) : base;
  const Expr half = power(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

Expr root_of(const Integer& value) {
  Integer inside = value;
  Integer outside = 1;
  for (unsigned divisor = 2; divisor <= largest_trial_divisor && inside >= divisor * divisor; ++divisor) {
    for (; inside % (divisor * divisor) == 0; inside /= divisor * divisor) outside *= divisor;
  }
  if (const Integer whole = sqrt(inside); whole * whole == inside) return Rational(outside * whole);
  return from_term(Rational(outside), Expr::atom(Op::root, {Rational(inside)}).terms().front().monomial);
}

Expr cleared_of_denominators(const Expr& expr) {
  return expr.is_zero() ? expr : expr * Rational(1 / content_of(expr).coefficient);
}

// Multiplies by the power of each group that clears it from the denominators, and expands by Horner's rule.
bool cancels_out(Expr expr) {
  if (expr.is_undefined()) return false;
  while (const std::optional<Factor> group = first_group_of(expr)) {
    std::map<long, Expr> by_power{{0, 0}};
    for (const auto& [monomial, coefficient] :
         collect(expr, [&](const Atom& atom) { return compare_forms(atom, *group->atom) == 0; })) {
      by_power[monomial.empty() ? 0 : monomial.front().power] = coefficient;
    }
    const Expr& inside = group->atom->arguments.front();
    expr = 0;
    for (long power = by_power.rbegin()->first; power >= by_power.begin()->first; --power) {
      if (expr.terms().size() * inside.terms().size() > most_expanded_terms) return false;
      expr = expanded_product(expr, inside) + by_power[power];
    }
  }
  return expr.is_zero();
}

std::optional<Expr> affine_slope(const Expr& expr, Variable variable) {
  std::optional<Expr> slope;
  for (const auto& [monomial, coefficient] : collect(expr, varies)) {
    if (monomial.empty()) continue;
    if (from_term(1, monomial) != Expr(variable)) return std::nullopt;
    slope = coefficient;
  }
  return slope;
}

std::map<Monomial, Expr, FormOrder> collect(const Expr& expr, const std::function<bool(const Atom&)>& selects) {
  std::map<Monomial, std::vector<Term>, FormOrder> parts;
  for (const Term& term : expr.terms()) {
    Monomial picked;
    Monomial rest;
    for (const Factor& factor : term.monomial) (selects(*factor.atom) ? picked : rest).push_back(factor);
    parts[picked].push_back({term.coefficient, std::move(rest)});
  }
  std::map<Monomial, Expr, FormOrder> result;
  for (auto& [monomial, terms] : parts) result.emplace(monomial, Expr(std::move(terms)));
  return result;
}

}  // namespace rotcert::core
