#include "system/moments.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "formula/functions.hpp"
#include "system/additive.hpp"
#include "system/lift_bounds.hpp"
#include "system/support.hpp"

namespace rotcert::core {
namespace {

// Only the upper end of a norm is used.
using Norm = std::optional<Interval<Float128>>;

constexpr int most_searches = 4;
constexpr int most_rules = 20'000;

// Lemma 16.2. Each member bounds the norm of order p of the greatest size over x, or gives nothing.
class Norms {
 public:
  using I = Interval<Float128>;
  using E = Elementary<Float128>;

  explicit Norms(const Law& law) : law_(law), support_(law), box_(with_x(support_.box())) {}

  [[nodiscard]] Norm plain_bound(const Expr& formula) const {
    const I range = enclosure_on(support_.charted(formula), box_).range;
    return is_bounded(range) ? Norm(I(norm(range))) : std::nullopt;
  }

  Norm searched_bound(const Expr& formula) {
    if (formula.is_constant() || ++searches_ > most_searches) return std::nullopt;
    const auto found = bound_of(support_.charted(formula), box_);
    const auto* range = std::get_if<Range>(&found);
    return range != nullptr ? Norm(I(norm(to_interval<Float128>(*range)))) : std::nullopt;
  }

  Norm of_sum(const Expr& formula, const Rational& p) {
    std::vector<Norm> terms;
    for (const Term& term : formula.terms()) {
      Norm size = of_product(term, p);
      if (!size && formula.terms().size() > 1)
        size = searched_bound(from_term(term.coefficient, term.monomial));
      if (!size) return std::nullopt;
      terms.push_back(size);
    }
    return added(terms, p);
  }

 private:
  static I number(const Rational& value) { return to_interval<Float128>(value); }
  static I number(const Real& value) { return Evaluate<Float128>::constant(value.expr()); }

  static Norm raised(const Norm& size, const Rational& exponent) {
    if (!size || !is_bounded(*size)) return std::nullopt;
    return size->upper() > 0 ? E::power(I(size->upper()), number(exponent)) : I(0);
  }

  static Norm added(const std::vector<Norm>& sizes, const Rational& p) {
    I total(0);
    for (const Norm& size : sizes) {
      if (!size) return std::nullopt;
      total += *size;
    }
    return p >= 1 || sizes.empty() ? total : total * E::power(I(Float128(sizes.size())), number(1 / p - 1));
  }

  Norm of(const Expr& formula, const Rational& p) {
    if (++rules_ > most_rules) return std::nullopt;
    const Norm plain = plain_bound(formula);
    return plain ? plain : of_sum(formula, p);
  }

  // Of |formula|^exponent.
  Norm of_power(const Expr& formula, const Rational& exponent, const Rational& p) {
    const Rational size = abs(exponent);
    return raised(exponent > 0 ? of(formula, p * size) : of_inverse(formula, p * size), size);
  }

  Norm of_product(const Term& term, const Rational& p) {
    I size = number(abs(term.coefficient));
    std::vector<Factor> unbounded;
    for (const Factor& factor : term.monomial) {
      const Norm plain = plain_bound(from_term(1, {factor}));
      plain ? void(size *= *plain) : unbounded.push_back(factor);
    }
    for (const auto& [atom, power] : unbounded) {
      const Rational order = p * unbounded.size() * std::abs(power);
      const Norm part =
          raised(power > 0 ? of_atom(*atom, order) : of_inverse_atom(atom, order), std::abs(power));
      if (!part) return std::nullopt;
      size *= *part;
    }
    return size;
  }

  Norm of_atom(const Atom& atom, const Rational& p) {
    const std::vector<Expr>& arguments = atom.arguments;
    switch (atom.op) {
      case Op::variable: return of_variable(atom.variable, p);
      case Op::group:
      case Op::abs: return of(arguments[0], p);
      case Op::floor: return added({of(arguments[0], p), I(1)}, p);
      case Op::min:
      case Op::max: return added({of(arguments[0], p), of(arguments[1], p)}, p);
      case Op::select: return added({of(arguments[1], p), of(arguments[2], p)}, p);
      case Op::sqrt: return of_power(arguments[0], ratio(1, 2), p);
      case Op::power: {
        const auto exponent = arguments[1].as_rational();
        return exponent && *exponent != 0 ? of_power(arguments[0], *exponent, p) : std::nullopt;
      }
      case Op::exp: return of_exponential(arguments[0], p);
      case Op::log: {
        const Rational c = 1 / (16 * p);
        const Norm both = added({of_power(arguments[0], c, p), of_power(arguments[0], -c, p)}, 1);
        return both ? Norm(*both * *raised(I(2), 1 / p) / number(c)) : std::nullopt;
      }
      case Op::pi:
      case Op::root:
      case Op::sine:
      case Op::angle:
      case Op::frac:
      case Op::step: break;
    }
    return std::nullopt;
  }

  Norm of_variable(Variable variable, const Rational& p) const {
    if (!is_of_base(variable)) return std::nullopt;
    return variables_of(law_)[index_of(variable) - index_of(Variable::w)].match<Norm>(
        [](const Uniform&) { return std::nullopt; }, [](const Listed&) { return std::nullopt; },
        [&](const Normal& normal) {
          return added({abs(number(normal.mean)), number(normal.deviation) * E::sqrt(number(p + 1))}, p);
        },
        [&](const Cauchy& cauchy) -> Norm {
          if (p >= 1) return std::nullopt;
          return added({abs(number(cauchy.centre)), number(cauchy.scale) * *raised(number(1 / (1 - p)), 1 / p)},
                       p);
        });
  }

  // The exponent must be a multiple of a logarithm, or a normal variable plus something that is bounded above.
  Norm of_exponential(const Expr& exponent, const Rational& p) {
    if (const std::vector<Term>& terms = exponent.terms(); terms.size() == 1) {
      const Expr alone = from_term(1, terms.front().monomial);
      if (const Atom* atom = alone.as_atom(); atom != nullptr && atom->op == Op::log)
        return of_power(atom->arguments.front(), terms.front().coefficient, p);
    }
    const AdditiveNoise noise = additive_noise_in(exponent, law_);
    const Norm rest = plain_bound(fn::exp(noise.rest + sum(noise.lengths).expr()));
    if (!rest || noise.cauchy_scale != 0) return std::nullopt;
    return *rest * E::exp(number(noise.variance) * number(p / 2));
  }

  Norm of_inverse(const Expr& formula, const Rational& p) {
    if (formula.is_zero() || ++rules_ > most_rules) return std::nullopt;
    if (Norm plain = plain_bound(1 / formula)) return plain;
    if (Norm affine = of_inverse_affine(formula, p)) return affine;
    if (formula.terms().size() > 1) return std::nullopt;
    Term inverse = formula.terms().front();
    inverse.coefficient = 1 / inverse.coefficient;
    for (Factor& factor : inverse.monomial) factor.power = -factor.power;
    return of_product(inverse, p);
  }

  Norm of_inverse_atom(const std::shared_ptr<const Atom>& atom, const Rational& p) {
    const std::vector<Expr>& arguments = atom->arguments;
    if (atom->op == Op::variable) return of_inverse_affine(from_atom(atom), p);
    if (atom->op == Op::group || atom->op == Op::abs) return of_inverse(arguments[0], p);
    if (atom->op == Op::sqrt) return of_power(arguments[0], ratio(-1, 2), p);
    if (atom->op == Op::exp) return of_exponential(-arguments[0], p);
    if (atom->op == Op::power) {
      const auto exponent = arguments[1].as_rational();
      return exponent && *exponent != 0 ? of_power(arguments[0], -*exponent, p) : std::nullopt;
    }
    if (atom->op != Op::sine || p >= 1 || atom->depends_on(Variable::x)) return std::nullopt;
    const std::vector<Real> lengths = additive_noise_in(arguments[0], law_).lengths;
    if (lengths.empty()) return std::nullopt;
    return raised((Float128(1) + Float128(0.5) / number(lengths.front())) / number(1 - p), 1 / p);
  }

  // Each of these noises has a density of at most 1 over its spread, and adding to it keeps that bound.
  Norm of_inverse_affine(const Expr& formula, const Rational& p) const {
    if (p >= 1 || formula.depends_on(Variable::x)) return std::nullopt;
    const AdditiveNoise noise = additive_noise_in(formula, law_);
    const I spread = number(!noise.lengths.empty() ? noise.lengths.front()
                            : noise.variance != 0  ? Real(fn::sqrt(noise.variance.expr()))
                                                   : noise.cauchy_scale);
    if (!(spread.lower() > 0)) return std::nullopt;
    return raised(Float128(1) + Float128(2) / (spread * number(1 - p)), 1 / p);
  }

  const Law& law_;
  Support support_;
  Box box_;
  int searches_ = 0;
  int rules_ = 0;
};

}  // namespace

Upper<Rational> RootMeanSquare::on_event(const Upper<Rational>& chance) const {
  const Interval<Float128> share = to_interval<Float128>(chance.value);
  const Interval<Float128> bound =
      Float128(size.value) * (is_uniform ? share : Elementary<Float128>::sqrt(share));
  return to_range(bound).value().upper;
}

std::optional<RootMeanSquare> root_mean_square(const Expr& formula, const Law& law) {
  const auto usable = [](const Norm& size, bool is_uniform) -> std::optional<RootMeanSquare> {
    if (!size || !(size->upper() < 0x1p100)) return std::nullopt;
    return RootMeanSquare{{to_doubles(*size).upper()}, is_uniform};
  };
  Norms norms(law);
  if (const auto plain = usable(norms.plain_bound(formula), true)) return plain;
  if (const auto by_rules = usable(norms.of_sum(formula, 2), false)) return by_rules;
  return usable(Norms(law).searched_bound(formula), true);
}

}  // namespace rotcert::core
