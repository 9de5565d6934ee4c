#include "system/additive.hpp"
#include "formula/functions.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

// A formula as rest + factor * monomial, where only the monomial has the variable.
struct SingleUse {
  Expr rest;
  Real factor;
  Monomial monomial;
};

std::optional<SingleUse> single_use_of(Variable variable, const Expr& expr) {
  std::optional<SingleUse> use;
  Expr rest;
  for (const auto& [monomial, coefficient] :
       collect(expr, [&](const Atom& atom) { return atom.depends_on(variable); })) {
    if (monomial.empty()) {
      rest = coefficient;
    } else if (use || !coefficient.is_constant() || Real(coefficient).sign().value_or(0) == 0) {
      return std::nullopt;
    } else {
      use = {0, Real(coefficient), monomial};
    }
  }
  if (use) use->rest = rest;
  return use;
}

Real size_of(const Real& value) { return Real(fn::abs(value.expr())); }

// sin 2 pi (B + d) / sin 2 pi B, with B uniform over a whole number of half turns. The scale may be 0.
std::optional<Cauchy> cauchy_in_disguise(const Monomial& monomial, Variable variable, const Uniform& law) {
  const auto is_sine = [](const Factor& factor) { return factor.atom->op == Op::sine; };
  if (monomial.size() != 2 || !std::ranges::all_of(monomial, is_sine) ||
      monomial[0].power * monomial[1].power != -1) {
    return std::nullopt;
  }
  const Expr& above = monomial[monomial[0].power == 1 ? 0 : 1].atom->arguments.front();
  const Expr& below = monomial[monomial[0].power == 1 ? 1 : 0].atom->arguments.front();
  const std::optional<Expr> slope = affine_slope(below, variable);
  const auto half_turns = slope ? (2 * *slope * (law.to - law.from).expr()).as_rational() : std::nullopt;
  const Expr lead = above - below;
  if (!half_turns || !is_integer(*half_turns) || *half_turns == 0 || !lead.is_constant()) return std::nullopt;
  return Cauchy{Real(fn::cosine(lead)), size_of(Real(fn::sine(lead)))};
}

}  // namespace

std::optional<Real> additive_slope(const Expr& expr, Variable variable) {
  const auto use = single_use_of(variable, expr);
  return use && from_term(1, use->monomial) == Expr(variable) ? std::optional(use->factor) : std::nullopt;
}

AdditiveNoise additive_noise_in(const Expr& expr, const Law& law) {
  AdditiveNoise noise{expr};
  const std::span<const VariableLaw> laws = variables_of(law);
  for (std::size_t axis = 0; axis < laws.size(); ++axis) {
    const Variable variable = base_variable(axis);
    const std::optional<SingleUse> use = single_use_of(variable, noise.rest);
    if (!use) continue;
    const bool is_linear = from_term(1, use->monomial) == Expr(variable);
    const auto centre_on = [&](const Real& centre) { noise.rest = use->rest + (use->factor * centre).expr(); };
    const auto add_cauchy = [&](const Cauchy& cauchy) {
      centre_on(cauchy.centre);
      noise.cauchy_scale = noise.cauchy_scale + size_of(use->factor) * cauchy.scale;
    };
    laws[axis].match(
        [&](const Uniform& uniform) {
          if (is_linear) {
            centre_on((uniform.from + uniform.to) / 2);
            noise.lengths.push_back(size_of(use->factor) * (uniform.to - uniform.from));
          } else if (const auto cauchy = cauchy_in_disguise(use->monomial, variable, uniform)) {
            add_cauchy(*cauchy);
          }
        },
        [&](const Normal& normal) {
          if (!is_linear) return;
          centre_on(normal.mean);
          const Real deviation = use->factor * normal.deviation;
          noise.variance = noise.variance + deviation * deviation;
        },
        [&](const Cauchy& cauchy) {
          if (is_linear) add_cauchy(cauchy);
        },
        [](const Listed&) {});
  }
  return noise;
}

}  // namespace rotcert::core
