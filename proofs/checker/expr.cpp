#include "expr.hpp"

#include <algorithm>

#include "evaluator.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long most_coefficient_bits = 1L << 19;
constexpr long highest_power = 1'000'000;
constexpr std::size_t most_expanded_terms = 4096;

Rational content_of(const Expr& expr) {
  Rational content;
  for (const auto& term : expr.terms()) content = Rational::of(fmpq_gcd, content, term.second);
  return content;
}

bool is_root(const Atom& atom) { return atom->op == Op::sqrt && atom->arguments[0].as_rational(); }

Expr expanded(const Expr& a, const Expr& b) {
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

// The same value as one term. Constant factors of the whole sum stay outside, where they can cancel.
Expr as_one_term(const Expr& expr) {
  if (expr.terms().size() <= 1) return expr;
  auto [shared, leading] = std::pair<Monomial, Rational>(*expr.terms().begin());
  for (const auto& term : expr.terms()) {
    std::erase_if(shared, [&](const auto& factor) {
      return factor.first->variables != 0 || std::ranges::count(term.first, factor) == 0;
    });
  }
  const Rational content = content_of(expr) * (leading < 0 ? -1 : 1);
  Expr inside;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Monomial rest = monomial;
    for (const auto& factor : shared) rest.erase(factor.first);
    inside.add(rest, coefficient / content);
  }
  return expanded(Expr(content, shared), Expr::atom(Op::group, {inside}));
}

// For a short sum of products of roots, the same sum with the sign of one root changed.
std::optional<Expr> conjugate(const Expr& sum) {
  if (sum.terms().size() < 2 || sum.terms().size() > 16) return std::nullopt;
  const Atom& root = sum.terms().rbegin()->first.begin()->first;
  Expr result;
  for (const auto& [monomial, coefficient] : sum.terms()) {
    if (!std::ranges::all_of(monomial, [](const auto& factor) { return is_root(factor.first); })) return {};
    result.add(monomial, coefficient * (monomial.contains(root) ? -1 : 1));
  }
  return result;
}

// Side condition: a is not 0, which the left side needs too. So 1/(1/a) = a and a/a = 1 may follow. A conjugate
// is used only if it is proved not to be 0.
Expr inverse(const Expr& a) {
  if (a.is_constant())
    require_defined(check_sign(apply(Op::abs, {a}), Relation::positive), "a divisor is not 0");
  if (const auto other = conjugate(a); other && sign_of(*other).value_or(0) != 0) return *other / (a * *other);
  auto [monomial, coefficient] = std::pair<Monomial, Rational>(*as_one_term(a).terms().begin());
  for (auto& factor : monomial) factor.second = -factor.second;
  return {1 / coefficient, monomial};
}

std::optional<Atom> some_group(const Expr& expr) {
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first)
      if (factor.first->op == Op::group) return factor.first;
  }
  return std::nullopt;
}

// Trial division may leave a root of a product of large primes. This splits one by a factor that it shares with
// another: sqrt(mn) = sqrt(m) sqrt(n) for positive m and n. Each root has the power 1.
std::optional<Expr> with_a_root_split(const Expr& expr) {
  std::map<Atom, Rational> radicands;
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first)
      if (is_root(factor.first)) radicands.emplace(factor.first, factor.first->arguments[0].rational_part());
  }
  for (const auto& [root, n] : radicands) {
    for (const auto& other : radicands) {
      spend(1 + static_cast<std::uint64_t>(n.bits()) / 64);
      const Rational shared = Rational::of(fmpq_gcd, n, other.second);
      if (shared == 1 || shared == n) continue;
      const Expr parts = apply(Op::sqrt, {shared}) * apply(Op::sqrt, {n / shared});
      Expr result;
      for (const auto& [monomial, coefficient] : expr.terms()) {
        Monomial rest = monomial;
        const bool has_root = rest.erase(root) != 0;
        result += expanded(Expr(coefficient, rest), has_root ? parts : 1);
      }
      return result;
    }
  }
  return std::nullopt;
}

}  // namespace

Variables Expr::variables() const {
  Variables all = 0;
  for (const auto& term : terms_) {
    for (const auto& factor : term.first) all |= factor.first->variables;
  }
  return all;
}

bool Expr::has_switch_in(Variable variable) const {
  for (const auto& term : terms_) {
    for (const auto& factor : term.first)
      if ((factor.first->switching & only(variable)) != 0) return true;
  }
  return false;
}

Rational Expr::rational_part() const {
  return !terms_.empty() && terms_.begin()->first.empty() ? terms_.begin()->second : Rational();
}

std::optional<Rational> Expr::as_rational() const {
  return terms_.empty() || terms_.rbegin()->first.empty() ? std::optional(rational_part()) : std::nullopt;
}

const Expr* Expr::argument_of(Op op) const {
  if (terms_.size() != 1 || terms_.begin()->second != 1 || terms_.begin()->first.size() != 1) return nullptr;
  const auto& [inner, exponent] = *terms_.begin()->first.begin();
  return inner->op == op && exponent == 1 ? inner->arguments.data() : nullptr;
}

// The root of a rational number, which is positive, is left with the power 0 or 1.
void Expr::add(Monomial monomial, Rational coefficient) {
  for (auto& [factor, exponent] : monomial) {
    if (std::abs(exponent) > highest_power) undecided("with so high a power");
    spend(1 + factor->key.size() / 256);
    if (exponent == 1 || !is_root(factor)) continue;
    const long odd = exponent % 2 != 0 ? 1 : 0;
    coefficient = coefficient * factor->arguments[0].rational_part().power((exponent - odd) / 2);
    exponent = odd;
  }
  std::erase_if(monomial, [](const auto& factor) { return factor.second == 0; });
  const auto words = static_cast<std::uint64_t>(coefficient.bits() / 64);
  spend(2 + words + words * words / 64);
  const auto term = terms_.try_emplace(std::move(monomial)).first;
  term->second = term->second + coefficient;
  if (term->second.bits() > most_coefficient_bits) undecided("with so long a number");
  if (term->second == 0) terms_.erase(term);
}

Expr& Expr::operator+=(const Expr& other) {
  for (const auto& [monomial, coefficient] : other.terms_) add(monomial, coefficient);
  return *this;
}

Expr operator+(Expr a, const Expr& b) { return std::move(a += b); }
Expr operator-(const Expr& a) { return expanded(a, -1); }
Expr operator-(Expr a, const Expr& b) { return std::move(a += -b); }
Expr operator/(const Expr& a, const Expr& b) { return a * inverse(b); }

// Sums that vary are not multiplied out, as that would widen their enclosures.
Expr operator*(const Expr& a, const Expr& b) {
  const std::size_t m = a.terms().size();
  const std::size_t n = b.terms().size();
  const bool is_short = std::min(m, n) <= 1 || m * n <= most_expanded_terms;
  return is_short && (a.is_constant() || b.is_constant()) ? expanded(a, b)
                                                          : expanded(as_one_term(a), as_one_term(b));
}

Expr power(const Expr& base, long exponent) {
  if (exponent < 0) return power(inverse(base), -exponent);
  if (exponent <= 1) return exponent == 0 ? 1 : base;
  const Expr half = power(base, exponent / 2);
  return half * half * power(base, exponent % 2);
}

// Multiplies each group out. Side condition: a group is cleared only from a denominator, so it is not 0 where
// the expression is defined.
bool is_zero(Expr expr) {
  while (const auto group = some_group(expr)) {
    std::map<long, Expr> by_power{{0, 0}};
    for (const auto& [monomial, coefficient] : expr.terms()) {
      Monomial rest = monomial;
      const long exponent = std::exchange(rest[*group], 0);
      by_power[exponent].add(rest, coefficient);
    }
    expr = 0;
    for (long exponent = by_power.rbegin()->first; exponent >= by_power.begin()->first; --exponent) {
      const Expr& inside = (*group)->arguments[0];
      if (expr.terms().size() * inside.terms().size() > most_expanded_terms) return false;
      expr = expanded(expr, inside) + by_power[exponent];
    }
  }
  while (auto split = with_a_root_split(expr)) expr = std::move(*split);
  return expr.terms().empty();
}

Expr primitive(const Expr& expr) { return expr.terms().empty() ? expr : expanded(expr, 1 / content_of(expr)); }

std::map<Monomial, Expr> by_varying_part(const Expr& expr) {
  std::map<Monomial, Expr> parts;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Monomial varying;
    Monomial constant;
    for (const auto& factor : monomial) (factor.first->variables != 0 ? varying : constant).insert(factor);
    parts[varying].add(constant, coefficient);
  }
  return parts;
}

Expr value_of(const Atom& atom) { return atom->op == Op::group ? atom->arguments[0] : Expr(1, {{atom, 1}}); }

// Side condition: the rest has no negative power of a shared atom, so nothing new is divided by.
Factored factored(const Expr& expr) {
  Factored result;
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first)
      if (factor.first->variables != 0) result.shared.insert(factor);
  }
  for (const auto& term : expr.terms()) {
    for (auto& [atom, least] : result.shared) {
      const auto found = term.first.find(atom);
      least = std::min(least, found == term.first.end() ? 0 : found->second);
    }
    spend(result.shared.size());
  }
  std::erase_if(result.shared, [](const auto& factor) { return factor.second == 0; });
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Monomial rest = monomial;
    for (const auto& [atom, least] : result.shared) rest[atom] -= least;
    result.rest.add(std::move(rest), coefficient);
  }
  return result;
}

}  // namespace rotcert::checker
