#include "method/mean/proof/mean_proof.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "method/mean/proof/closed_form.hpp"
#include "method/mean/proof/quadrature.hpp"
#include "method/proof/regions.hpp"
#include "method/proof/witness.hpp"
#include "system/additive.hpp"
#include "system/density.hpp"

namespace rotcert::core {
namespace {

constexpr long mean_guard_bits = 16;

// Summands that have no variable in common, so that each is integrated over fewer axes.
std::vector<Expr> independent_summands(const Expr& formula) {
  std::vector<Expr> summands;
  for (const Term& term : formula.terms()) {
    Expr joined = from_term(term.coefficient, term.monomial);
    for (auto other = summands.begin(); other != summands.end();) {
      const unsigned mine = joined.summary().variables;
      const unsigned theirs = other->summary().variables;
      if (mine != 0 && theirs != 0 && (mine & theirs) == 0) {
        ++other;
      } else {
        joined = joined + *other;
        other = summands.erase(other);
      }
    }
    summands.push_back(joined);
  }
  return summands;
}

// A closed form is of no use if it is past the limits on numbers, or cancels more digits than any precision
// has.
std::optional<Real> usable_closed_form(const Region& region, long bits) {
  try {
    std::optional<Real> mean = closed_form_mean(region.formula, region.box);
    if (mean && width_of(mean->enclose(bits + 2 * mean_guard_bits)) <= power_of_two(-bits - mean_guard_bits))
      return mean;
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Value> mean_over(const Expr& formula, const Box& box, const std::optional<Range>& known,
                               long bits, double effort, Job& job) {
  std::vector<Real> closed;
  std::vector<Region> others;
  for (Region& region : regions_between_jumps(formula, box, bits + mean_guard_bits, job)) {
    if (const auto mean = usable_closed_form(region, bits)) {
      closed.push_back(*mean * region.share);
    } else {
      std::erase_if(region.box, [&](const Span& span) { return !region.formula.depends_on(span.variable); });
      others.push_back(std::move(region));
    }
  }
  Value total = exactly(sum(closed), bits + mean_guard_bits);
  const long precision = bits + 4 * mean_guard_bits;
  for (const Region& region : others) {
    const Range share = region.share.enclose(precision);
    const long own_bits = bits + 3 - bits_for(std::min(share.upper.value * others.size(), Rational(1)));
    const auto mean =
        mean_by_quadrature(region.formula, region.box, known,
                           {own_bits, precision, effort / static_cast<double>(others.size())}, job);
    if (!mean) return std::nullopt;
    total = {total.range + *mean * share};
  }
  return total;
}

bool is_polynomial(const Expr& formula, Variable variable) {
  return std::ranges::all_of(formula.terms(), [&](const Term& term) {
    return std::ranges::all_of(term.monomial, [&](const Factor& factor) {
      const Atom& atom = *factor.atom;
      return !atom.depends_on(variable) ||
             (factor.power > 0 && (atom.op == Op::variable ||
                                   (atom.op == Op::group && is_polynomial(atom.arguments[0], variable))));
    });
  });
}

// Takes the mean over each normal variable, by its moments. Nothing unless the formula is a polynomial in them.
std::optional<Expr> mean_over_normals(Expr formula, const Density& density) {
  constexpr long highest_moment = 256;
  for (const Span& span : density.box_of(formula)) {
    const Normal* normal = density.normal_of(span.variable);
    if (normal == nullptr) continue;
    if (!is_polynomial(formula, span.variable)) return std::nullopt;
    // E p(m + y) is the sum of the derivatives p^(2k)(m) times (variance / 2)^k / k!.
    const Expr half_variance = (normal->deviation * normal->deviation).expr() / 2;
    std::vector<Expr> terms;
    for (long k = 1; !formula.is_zero(); ++k) {
      if (2 * k > highest_moment || formula.summary().size > 100'000) return std::nullopt;
      terms.push_back(substitute(formula, span.variable, normal->mean.expr()));
      if (terms.back().is_undefined()) return std::nullopt;
      formula = derivative(derivative(formula, span.variable), span.variable) * half_variance / Rational(k);
    }
    formula = sum(terms);
  }
  return formula;
}

bool is_markov(const Base& base) {
  return base.dynamics.match<bool>([](const Markov&) { return true; }, [](Cycle) { return false; },
                                   [](const Translation&) { return false; }, [](Independent) { return false; },
                                   [](Expanding) { return false; }, [](const Substituting&) { return false; },
                                   [](const SkewShift&) { return false; });
}

}  // namespace

std::unique_ptr<MeanProof> MeanProof::of(const Model& model) {
  std::vector<Expr> rises;
  for (const FibreMap& map : model.maps) {
    rises.push_back(map.lift - Expr(Variable::x));
    if (!rises.back().depends_on_base_alone()) return nullptr;
  }
  return std::unique_ptr<MeanProof>(new MeanProof(model, std::move(rises)));
}

std::optional<ProvedEnclosure> MeanProof::enclose(long bits, double effort, Job& job) const {
  insist(bits >= 0 && bits <= most_bits, "a precision is out of range");
  Value rho = exactly(0, 0);
  MeanWitness witness;
  const Substitution* substitution = substitution_of(model_->base);
  if (substitution != nullptr && !substitution->letter_frequencies()) {
    // The frequencies sum to 1, so only the differences from the first rise need them.
    const long finer = bits +
                       static_cast<long>(std::bit_width(static_cast<std::uint64_t>(limits::turns_per_step) *
                                                        limits::letters)) +
                       6;
    rho = exactly(Real(rises_.front()), finer);
    for (std::size_t letter = 1; letter < rises_.size(); ++letter) {
      if (const Real excess(rises_[letter] - rises_.front()); excess != 0)
        rho = rho + Value{substitution->frequency_of(letter, finer).range * excess.enclose(finer)};
    }
  } else if (model_->base.is_finite()) {
    auto weights = exact_weights_of(model_->base.law);
    if (!weights) return std::nullopt;
    std::vector<Real> parts;
    for (std::size_t state = 0; state < rises_.size(); ++state)
      parts.push_back((*weights)[state] * Real(rises_[state]));
    rho = exactly(sum(parts), bits);
    if (is_markov(model_->base)) witness.weights = *std::move(weights);
  } else {
    const Density density(model_->base.law, 0);
    const auto rise = mean_over_normals(density.in_coordinates(rises_.front()), density);
    if (!rise) return std::nullopt;
    const std::vector<Expr> summands = independent_summands(*rise);
    // The lift bounds hold for g = F(0) and its means, but not for a part of it.
    const std::optional<LiftBounds>& bounds = model_->maps.front().bounds;
    const auto known = summands.size() == 1 && bounds
                           ? std::optional(Range{{bounds->lower.value}, {bounds->upper.value}})
                           : std::nullopt;
    for (const Expr& summand : summands) {
      const auto mean = mean_over(summand, density.box_of(summand), known, bits + 3,
                                  effort / static_cast<double>(summands.size()), job);
      if (!mean) return std::nullopt;
      rho = rho + *mean;
    }
  }
  // The margin lets a checker with another quadrature confirm the bound.
  const Rational margin = rho.exact ? Rational(0) : std::max(width_of(rho.range), power_of_two(-bits - 2));
  rho.range = rho.range + Range{{-margin}, {margin}};
  return ProvedEnclosure(*model_, Method::conjugacy, rho, {0, rho.exact ? Rational(0) : width_of(rho.range)},
                         witness_of(std::move(witness)));
}

}  // namespace rotcert::core
