#include "method/conjugacy/search/proof_grid.hpp"
#include <numbers>

namespace rotcert::core {
namespace {

constexpr double widest_strip = 2;
constexpr double thinnest_strip = 0x1p-20;
constexpr int strip_refinements = 4;

double log_of(const Size& size) { return static_cast<double>(log(size.upper() + 0x1p-60)); }

// Few digits, for the certificate.
double short_height(double height) {
  const int exponent = std::ilogb(height) - 7;
  return std::ldexp(std::floor(std::ldexp(height, -exponent)), exponent);
}

}  // namespace

double lebesgue_product(std::span<const std::size_t> grid) {
  double product = 1;
  for (const std::size_t size : grid) product *= static_cast<double>(lebesgue_constant(size).upper());
  return product;
}

bool choose_proof_grid(ConjugacyProof& proof, Candidate& candidate, double level, double regularity, Job& job) {
  Series& series = candidate.series;
  const SeriesBounds bounds(series);
  const Spectrum spectrum = spectrum_of(series);
  const std::size_t axes = series.grid.size();
  series.strips.resize(axes);
  for (std::size_t axis = 0; axis < axes; ++axis) {
    // The tail of an axis escapes its own Lebesgue constant, and those after it.
    const double log_tail =
        level * std::numbers::ln2 + std::log(lebesgue_product(std::span(series.grid).subspan(axis)) / 4);
    double fewest = std::numeric_limits<double>::infinity();
    double best = 0;
    const auto try_height = [&](double rough) {
      const double height = short_height(rough);
      const auto size =
          proof.residual_on_strip(candidate.frame, candidate.constant, series, bounds, axis, height, job);
      if (!size) return;
      const double rate = std::numbers::pi * height;
      const double points = (log_of(*size) + std::log(4 / -std::expm1(-2 * rate)) - log_tail) / rate;
      if (points < fewest) std::tie(fewest, best) = std::tie(points, height);
    };
    // On a wider strip than this the last terms are already large.
    const auto degree = static_cast<double>(spectrum.tails[axis].size());
    double height = std::min(widest_strip, (8 - level) * std::numbers::ln2 / (2 * std::numbers::pi * degree));
    for (; height > thinnest_strip && (best == 0 || 3 * height > best); height /= 2) try_height(height);
    if (best == 0) return false;
    double factor = 2;
    for (int round = 0; round < strip_refinements; ++round) {
      factor = std::sqrt(factor);
      const double middle = best;
      try_height(middle * factor);
      if (best == middle) try_height(middle / factor);
    }
    if (candidate.frame.step) {
      const double curvature = std::exp(log_of(bounds.curvature_of_slope(axis)));
      fewest = std::max(fewest, std::sqrt(curvature * static_cast<double>(axes) / (4 * regularity)));
    }
    if (!(fewest < static_cast<double>(most_mode))) return false;
    series.strips[axis] = best;
    series.grid[axis] = fast_size(std::max(fewest, degree / Lattice::band));
  }
  return true;
}

}  // namespace rotcert::core
