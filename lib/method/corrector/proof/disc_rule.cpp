#include <cmath>
#include "method/corrector/proof/disc_nodes.hpp"
#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

using Constants = DiscNodes<Float128>;

// The B of Lemma 18.2, from the bound in Lemma 18.1.
Size growth_of(const DiscRule& rule, const Size& corrector_size) {
  using E = Elementary<Float128>;
  const AdditiveNoise& noise = rule.disorder->noise;
  Size level(0);
  for (const Disorder::Level& one : rule.disorder->levels)
    level = max(level, abs(Constants::number(one.value)));
  const Size t = level + Constants::number(noise.cauchy_scale + sum(noise.lengths)) +
                 Float128(6) * E::sqrt(Constants::number(noise.variance));
  const Size height = to_interval<Float128>(rule.centre.height);
  const Size reach = Float128(1) + abs(to_interval<Float128>(rule.centre.real)) + height;
  return Float128(2) + (t + E::log(Float128(2) * square(reach) / height)) / E::pi() +
         Float128(2) * corrector_size;
}

// Chooses the trapezoidal rule, and returns its error by Lemma 18.2.
Size choose_normal_nodes(DiscRule& rule, const Size& corrector_size, long bits) {
  using E = Elementary<Float128>;
  const Size growth = Float128(4) * growth_of(rule, corrector_size);
  const double exponent = 0.7 * (static_cast<double>(bits + 2) + std::min(rough_bits_of(growth), 1e3));
  rule.step = ratio(75, 4 * std::lround(exponent + 19));
  rule.half_count = std::lround(std::sqrt(2 * exponent + 9) * (exponent + 19) * 4 / 75) + 1;
  insist(rule.step * rule.half_count >= 2, "the nodes do not reach the tails");
  const Size step = to_interval<Float128>(rule.step);
  const Size last = step * Float128(rule.half_count);
  return growth * (E::exp(Size(18)) / (E::exp(Float128(6) * E::pi() / step) - Float128(1)) +
                   E::exp((Float128(9) - square(last)) / Float128(2)) / E::sqrt(Float128(2) * E::pi()));
}

// Bounds the rule's sum for H on the circle |zeta| = radius > 1. Nothing unless it is analytic within that.
std::optional<Size> size_on_rim(const Constants& disc, const Smoothed<Float128>& smoothed,
                                const Majorant& majorant, const Size& radius) {
  using E = Elementary<Float128>;
  Size size = modulus(smoothed.constant);
  for (const auto& [weight, alpha, beta, log_alpha] : disc.nodes) {
    Watch::spend(64);
    const Size ratio_of_ends = modulus(beta) * radius / modulus(alpha);
    const Size gap = Float128(1) - ratio_of_ends;
    if (!(gap.lower() > 0)) return std::nullopt;
    const Size logarithm = modulus(log_alpha) - E::log(gap);
    // zeta' is (top + slope zeta) / (alpha + beta zeta), which takes the rim to a circle.
    const ComplexBox<Float128> top = alpha - conjugate(disc.centre);
    const ComplexBox<Float128> slope = beta + disc.centre;
    const Size farthest =
        (modulus(top * conjugate(alpha) - slope * conjugate(beta) * ComplexBox<Float128>{square(radius)}) +
         radius * modulus(alpha * slope - top * beta)) /
        (square(modulus(alpha)) * gap * (Float128(1) + ratio_of_ends));
    Size factor = Float128(1) / E::pi();
    if (disc.is_integrated) {
      const Size least_c = modulus(disc.slope_of_c) * (radius - Float128(1));
      factor = factor * Float128(2) * modulus(alpha) / least_c + modulus(disc.twice_height * smoothed.slope);
    }
    size += modulus(weight) * (factor * logarithm + majorant.on_disc(farthest));
  }
  return size;
}

}  // namespace

std::optional<DiscRule> disc_rule_for(const Disorder& disorder, const FourierCorrector& corrector, long bits) {
  using E = Elementary<Float128>;
  insist(corrector.centre && corrector.centre->height > 0, "the centre is not above the real line");
  DiscRule rule{{}, &disorder, corrector.centre.value()};
  const BoxPolynomial<Float128> polynomial = polynomial_of<Float128>(corrector);
  const Majorant own(polynomial);
  // The standard lift moves x by under 2, and theta is within 1 of x.
  Size error = to_interval<Float128>(disorder.lost.value) * (Float128(4) + own.size());
  if (disorder.noise.variance != 0) error += choose_normal_nodes(rule, own.size(), bits);
  rule.plan.error = disorder.turns + Range{{-upper_end(error)}, {upper_end(error)}};

  const Constants disc(rule);
  const Smoothed<Float128> smoothed = disc.smoothed(polynomial);
  const Majorant majorant(smoothed.polynomial);
  const auto grid = best_strip(corrector.coefficients.size(), bits, [&](double height) -> std::optional<Size> {
    const Size radius = E::exp(Float128(2) * E::pi() * Float128(height));
    const std::optional<Size> size = size_on_rim(disc, smoothed, majorant, radius);
    return size ? std::optional(*size + own.on_disc(radius)) : std::nullopt;
  });
  if (!grid) return std::nullopt;
  rule.plan.grid = *grid;
  rule.plan.nodes = disc.nodes.size();
  return rule;
}

}  // namespace rotcert::core
