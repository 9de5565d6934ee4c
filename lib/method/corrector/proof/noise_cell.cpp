#include "method/corrector/proof/noise_cell.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"

namespace rotcert::core {
namespace {

constexpr long cell_bits = 110;

DoubleBall double_ball(const Interval<Float128>& value) {
  const Interval<double> ends = to_doubles(value);
  return ball_round({{ends.lower()}, {ends.upper()}});
}

// For a standard normal variable in [a, b], the mean is (phi(a) - phi(b)) over the chance.
void weigh_normal_side(NoiseCell::Side& side, const Span& span, const Normal& normal, const Range& chance) {
  using E = Elementary<Float128>;
  using I = Interval<Float128>;
  const I a = Evaluate<Float128>::constant(((span.from - normal.mean) / normal.deviation).expr());
  const I b = Evaluate<Float128>::constant(((span.to - normal.mean) / normal.deviation).expr());
  const I exponents = square(hull(a, b)) / Float128(2);
  side.unevenness = {to_doubles(E::exp(I(exponents.upper()) - exponents.lower()) - Float128(1)).upper()};
  I centroid(-1, 1);
  if (chance.lower.value > 0 && (b - a).lower() > 0) {
    const I mean = (E::exp(-square(a) / Float128(2)) - E::exp(-square(b) / Float128(2))) /
                   (E::sqrt(Float128(2) * E::pi()) * to_interval<Float128>(chance));
    centroid = intersect(centroid, (Float128(2) * mean - a - b) / (b - a));
  }
  side.centroid = double_ball(centroid);
}

}  // namespace

NoiseCell::NoiseCell(std::size_t part_index, Box spans, const Range& outer_chance, const Density* density)
    : part(part_index), box(std::move(spans)) {
  Range total = outer_chance;
  Interval<double> ratio_of_densities(1);
  for (const Span& span : box) {
    const Interval<Float128> from = Evaluate<Float128>::constant(span.from.expr());
    const Interval<Float128> to = Evaluate<Float128>::constant(span.to.expr());
    Side& side = sides.emplace_back(
        Side{span.variable, double_ball(hull(from, to)),
             double_ball((from + to) / Float128(2) + (to - from) * Interval<Float128>(-0x1p-60, 0x1p-60)),
             double_ball((to - from) / Float128(2))});
    const Range own = density->chance_of({span}, cell_bits);
    if (const Normal* normal = density->normal_of(span.variable)) weigh_normal_side(side, span, *normal, own);
    total = total * own;
    ratio_of_densities *= 1.0 + Interval<double>(0, side.unevenness.value);
  }
  chance = double_ball(to_interval<Float128>(total));
  tau = {((ratio_of_densities - 1.0) / 4.0).upper()};
}

}  // namespace rotcert::core
