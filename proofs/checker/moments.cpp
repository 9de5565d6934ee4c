// Lemma 16.2, for M(f, p) = E[sup |f|^p] with a rational p of either sign. The supremum is over the points at
// which f is defined. A sum of n terms is at most n times the largest, and a product at most the n-th power of
// the largest. So with P a whole number that is at least |p|,
//     M(f_1 + ... + f_n, p) <= n^P sum of M(f_i, p) for p > 0,    M(f_1 ... f_n, p) <= sum of M(f_i, n p).
#include "moments.hpp"

#include <algorithm>

#include "bulk.hpp"
#include "orders.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t highest_moment = 1024;
constexpr std::size_t most_moment_steps = 1U << 14U;
constexpr long largest_norm_log2 = 256;
// |log t| <= (t^c + t^-c) / c is used with c p = 1 / this.
constexpr std::int64_t log_moment_divisor = 64;

Rational size_of(const Rational& p) { return p < 0 ? 0 - p : p; }

// At least |p|, which is at most highest_moment.
std::int64_t whole_above(const Rational& p) { return -fmpz_get_si((0 - size_of(p)).floor().numerator()); }

// At least base^|p|.
Size raised_to(const Size& base, const Rational& p) {
  Size result;
  mag_pow_ui(result.raw(), std::max(base, Size(1)).raw(), static_cast<ulong>(whole_above(p)));
  return result;
}

// At least 1 / |constant|.
Size reciprocal_size(const Expr& constant) {
  const Expr size = apply(Op::abs, {constant});
  return quotient(1, enclose(size, smallness(size) + crude_bits).lower);
}

class Moments {
 public:
  Moments(const ProductLaw& law, const Box& box) : law_(law), box_(box) {}

  Size of(const Expr& f, const Rational& p) {
    if (size_of(p) > highest_moment || ++steps_ > most_moment_steps) return Size::infinite();
    if (Size bound = from_range(f, p); bound.is_finite()) return bound;
    if (Size bound = p < 0 ? from_density(f, p) : Size::infinite(); bound.is_finite()) return bound;
    if (f.terms().size() == 1) return of_product(f.terms().begin()->second, f.terms().begin()->first, p);
    if (p < 0) return Size::infinite();
    Size sum;
    for (const auto& [monomial, coefficient] : f.terms()) sum += of(Expr(coefficient, monomial), p);
    return raised_to(std::ssize(f.terms()), p) * sum;
  }

 private:
  [[nodiscard]] Interval range_of(const Expr& f) const {
    Box box = box_;
    std::erase_if(box, [&](const Span& span) { return !f.depends_on(span.variable); });
    const Interval plain = range_over(f, box);
    return interval::is_bounded(plain) ? plain : essential_range(f, box);
  }

  [[nodiscard]] Size from_range(const Expr& f, const Rational& p) const {
    if (size_of(p) > highest_moment) return Size::infinite();
    const Interval size = interval::abs(range_of(f));
    return raised_to(p > 0 ? Size(size.upper) : quotient(1, size.lower), p);
  }

  [[nodiscard]] bool is_normal(Variable variable) const {
    return (normal_variables(law_) & only(variable)) != 0;
  }

  [[nodiscard]] bool is_chart(Variable variable) const {
    return law_of(law_, variable)
        .match([](const Uniform&) { return false; }, [](const Normal&) { return true; },
               [](const Cauchy&) { return true; }, [](const Discrete&) { return false; });
  }

  // Whether this is cos(pi u) for a normal variable z = tan(pi u). Its inverse is at most 1 + |z|.
  [[nodiscard]] bool is_normal_cosine(const Atom& atom) const {
    return atom->op == Op::sine && std::ranges::any_of(support_of(law_), [&](const Span& span) {
             return is_normal(span.variable) &&
                    atom->arguments[0] == Expr::variable(span.variable) + Rational(1, 2);
           });
  }

  // At least 1 / (1 - |p|), for an expression of the base alone.
  static Size pole_factor(const Expr& f, const Rational& p) {
    if (size_of(p) >= 1 || (f.variables() & ~base_variables) != 0) return Size::infinite();
    return reciprocal_size(1 - size_of(p));
  }

  // Item 4, given the other variables. The standard normal and Cauchy densities are under 1.
  [[nodiscard]] Size from_density(const Expr& f, const Rational& p) const {
    for (const Span& span : support_of(law_)) {
      const bool is_unfolded = is_chart(span.variable);
      const auto term = linear_term(is_unfolded ? unfolded(f, only(span.variable)) : f, span.variable);
      if (term)
        return 1 +
               2 * reciprocal_size(term->slope * (is_unfolded ? 1 : span.to - span.from)) * pole_factor(f, p);
    }
    return Size::infinite();
  }

  // Item 5, for sin(pi a) and p < 0. The coordinate of a normal variable has the density
  // pi (1 + z^2) exp(-z^2 / 2) / sqrt(2 pi) < 2.
  [[nodiscard]] Size of_sine(const Expr& a, const Rational& p) const {
    for (const Span& span : support_of(law_)) {
      if (const auto term = linear_term(a, span.variable))
        return 2 * (1 + reciprocal_size(term->slope * (span.to - span.from))) * pole_factor(a, p);
    }
    return Size::infinite();
  }

  Size of_product(const Rational& coefficient, const Monomial& monomial, const Rational& p) {
    Size bounded = from_range(coefficient, p);
    std::vector<std::pair<Atom, long>> others;
    for (const auto& [atom, exponent] : monomial) {
      if (const Size bound = from_range(value_of(atom), p * exponent); bound.is_finite()) {
        bounded = bounded * bound;
      } else {
        others.emplace_back(atom, exponent);
      }
    }
    Size sum = 1;
    for (const auto& [atom, exponent] : others) sum += of_atom(atom, p * exponent * std::ssize(others));
    return bounded * sum;
  }

  // |f|^(c p) <= 1 + |f|^(c' p), where c' has the sign of the constant c and is no smaller in size.
  Size of_power(const Expr& f, const Expr& c, const Rational& p) {
    const Interval range = enclose(c, crude_bits);
    if (interval::contains_zero(range)) return Size::infinite();
    return 1 + of(f, p * to_rational(sign(range.lower) > 0 ? range.upper : range.lower));
  }

  // A c with |a| <= c (1 + the sum of |z| over the normal variables).
  Size growth_of(const Expr& a) {
    Size sum;
    for (const auto& [monomial, coefficient] : a.terms()) {
      Size least(range_of(Expr(coefficient, monomial)));
      for (const auto& [atom, exponent] : monomial) {
        if (least.is_finite() || ++steps_ > most_moment_steps) break;
        Monomial rest = monomial;
        rest.erase(atom);
        const Size factor(range_of(Expr(coefficient, rest)));
        if (exponent == -1 && is_normal_cosine(atom)) least = factor;
        if (exponent == 1 && (atom->op == Op::group || atom->op == Op::abs))
          least = factor * growth_of(atom->arguments[0]);
      }
      sum += least;
    }
    return sum;
  }

  // exp(c log f) is a power. Otherwise item 3 gives the mean of exp(s |z|), for each of at most 8 variables.
  Size of_exponential(const Expr& a, const Rational& p) {
    if (const auto parts = by_varying_part(a); parts.size() == 1) {
      const Expr varying(1, parts.begin()->first);
      if (const Expr* base = varying.argument_of(Op::log)) return of_power(*base, parts.begin()->second, p);
    }
    const Size s = growth_of(a) * whole_above(p);
    const auto count = static_cast<std::int64_t>(law_.factors.size());
    return Size::made(mag_exp, s + (count * s * s).scaled(-1)).scaled(count);
  }

  Size of_atom(const Atom& atom, const Rational& p) {
    if (size_of(p) > highest_moment) return Size::infinite();
    const std::vector<Expr>& all = atom->arguments;
    const Rational slight(1, log_moment_divisor);
    switch (atom->op) {
      case Op::variable: return p < 0 ? from_density(value_of(atom), p) : Size::infinite();
      case Op::group:
      case Op::abs: return of(all[0], p);
      case Op::sqrt: return of(all[0], p / 2);
      case Op::power: return of_power(all[0], all[1], p);
      case Op::exp: return of_exponential(all[0], p);
      case Op::min: return of(all[0], p) + of(all[1], p);
      case Op::select: return of(all[1], p) + of(all[2], p);
      case Op::floor: return p > 0 ? raised_to(2, p) * (1 + of(all[0], p)) : Size::infinite();
      case Op::log:
        if (p < 0) break;
        return raised_to(log_moment_divisor * whole_above(p), p) *
               (of(all[0], slight) + of(all[0], 0 - slight));
      case Op::sine:
        if (p > 0) break;
        // Item 3 and Minkowski's inequality bound the P-th moment of 1 + |z|.
        return is_normal_cosine(atom) ? raised_to(1 + Size::made(mag_sqrt, Size(whole_above(p) + 1)), p)
                                      : of_sine(all[0], p);
      case Op::pi:
      case Op::angle:
      case Op::frac:
      case Op::step: break;
    }
    return Size::infinite();
  }

  const ProductLaw& law_;
  const Box& box_;
  std::size_t steps_ = 0;
};

}  // namespace

Size root_mean_square(const Expr& expr, const ProductLaw& law, const Box& box) {
  return Size::made(mag_sqrt, Moments(law, box).of(expr, 2));
}

// |F(x) - x| is at most |F(x)| + 1 on [0, 1), and at most |F(0)| + 1 for a monotone map.
Size displacement_norm(const Expr& map, const System& system) {
  const Expr value = system.is_monotone() ? lift_at(map, 0) : map;
  const Box box = system.is_monotone() ? system.box : joined(system.box, whole_fibre());
  const ProductLaw law = system.base.law.match([](const FiniteLaw&) { return ProductLaw(); },
                                               [](const ProductLaw& product) { return product; });
  if (const Size norm = root_mean_square(value, law, box); norm.is_under(largest_norm_log2)) return norm + 1;
  const std::int64_t bound = std::int64_t{4} << turns_log2;
  if (prove({bound - apply(Op::abs, {value})}, box, system.is_monotone() ? Effort::full : Effort::brief) !=
      Verdict::verified)
    undecided("that the displacement is bounded or has a finite variance");
  return bound + 1;
}

}  // namespace rotcert::checker
