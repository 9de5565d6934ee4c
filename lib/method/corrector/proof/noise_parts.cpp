#include "method/corrector/proof/noise_parts.hpp"
#include <cmath>
#include "formula/functions.hpp"
#include "formula/transform.hpp"
#include "method/proof/insist.hpp"
#include "method/proof/regions.hpp"

namespace rotcert::core {
namespace {

// Leaves room for a corrector of some hundreds of turns.
long tail_bits_for(const RootMeanSquare& displacement, long bits) {
  const long own = bits + 4 + std::ilogb(displacement.size.value + 1);
  return displacement.is_uniform ? own + 10 : 2 * own;
}

}  // namespace

NoiseParts::NoiseParts(const Model& model, std::span<const Expr> formulas, long bits, Job& job)
    : displacement(displacement_of(model)), density(model.base.law, tail_bits_for(displacement, bits)) {
  insist(is_independent(model.base) && formulas.size() == model.maps.size(), "the noise is not independent");
  const long chance_bits = bits + 64;
  if (model.base.is_finite()) {
    const std::vector<Real> chances = exact_weights_of(model.base.law).value();
    for (std::size_t state = 0; state < chances.size(); ++state) {
      if (chances[state] != 0)
        parts.push_back({formulas[state], {}, chances[state].enclose(chance_bits), state});
    }
    return;
  }
  const Expr whole = density.in_coordinates(formulas.front());
  const Box box = density.box_of(whole);
  tails = density.tails_of(box);
  for (const Region& region : regions_between_jumps(whole, box, bits + 32, job)) {
    Box used;
    Box unused;
    for (const Span& span : region.box)
      (region.formula.depends_on(span.variable) ? used : unused).push_back(span);
    parts.push_back({region.formula, std::move(used), density.chance_of(unused, chance_bits)});
  }
}

// The angle of a number with a positive real part is pi (1/2 - angle(real part, imaginary part)).
Expr analytic_displacement(const Expr& lift, const Matrix& matrix) {
  const auto& [a, b, c, d] = matrix;
  const Expr size = (a + d) * (a + d) + (c - b) * (c - b);
  const Expr real = (a - d) * (a + d) + (c + b) * (c - b);
  const Expr imaginary = (c + b) * (a + d) - (a - d) * (c - b);
  const auto turned = [&](const Expr& x) {
    return fn::angle(size + real * fn::cosine(x) + imaginary * fn::sine(x),
                     imaginary * fn::cosine(x) - real * fn::sine(x));
  };
  return substitute(lift, Variable::x, 0) - turned(Expr(Variable::x)) + turned(0);
}

}  // namespace rotcert::core
