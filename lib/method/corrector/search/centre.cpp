#include "method/corrector/search/centre.hpp"
#include <complex>
#include <numbers>
#include <random>

namespace rotcert::core {
namespace {

constexpr std::size_t centre_samples = 2000;
constexpr int centre_rounds = 40;
constexpr double least_height = 0x1p-12;

Centre short_centre(double real, double height) {
  const int scale = 6 - std::ilogb(height);
  const auto shortened = [&](double value) {
    return Rational(std::round(std::ldexp(value, scale))) * power_of_two(-scale);
  };
  return {shortened(real), shortened(height)};
}

// An orbit of the inverse maps z -> 1/(t - z).
std::vector<double> backward_orbit(const Disorder& disorder) {
  std::mt19937_64 random;
  const auto uniform = [&] { return (static_cast<double>(random() >> 11U) + 0.5) * 0x1p-53; };
  std::vector<double> levels;
  std::vector<double> thresholds{0};
  for (const auto& [value, chance] : disorder.levels) {
    levels.push_back(value.approximate());
    thresholds.push_back(thresholds.back() + to_double(chance.upper.value, Round::up));
  }
  const double deviation = std::sqrt(std::abs(disorder.noise.variance.approximate()));
  const double length = sum(disorder.noise.lengths).approximate();
  const double scale = disorder.noise.cauchy_scale.approximate();
  std::vector<double> orbit{0.3};
  while (orbit.size() < centre_samples + 100) {
    const auto above =
        std::upper_bound(thresholds.begin() + 1, thresholds.end() - 1, uniform() * thresholds.back());
    double t = levels[static_cast<std::size_t>(above - thresholds.begin() - 1)];
    t += length * (uniform() - 0.5);
    t += scale * std::tan(std::numbers::pi * (uniform() - 0.5));
    const double radius = std::sqrt(-2 * std::log(uniform()));
    t += deviation * radius * std::sin(2 * std::numbers::pi * uniform());
    orbit.push_back(std::clamp(1 / (t - orbit.back()), -1e12, 1e12));
  }
  return {orbit.end() - centre_samples, orbit.end()};
}

}  // namespace

Centre centre_for(const Disorder& disorder) {
  if (disorder.levels.empty()) return {0, 1};
  const std::vector<double> orbit = backward_orbit(disorder);
  // The conformal barycentre: move to the mean of the points, as they are seen on the unit circle.
  std::complex<double> centre(0, 1);
  for (int round = 0; round < centre_rounds && centre.imag() > least_height; ++round) {
    std::complex<double> mean = 0;
    for (const double z : orbit) mean += (z - centre) * (z - centre) / std::norm(z - centre);
    mean *= 0.9 / centre_samples;
    centre = (centre - std::conj(centre) * mean) / (1.0 - mean);
  }
  if (!(std::abs(centre) < 100 && centre.imag() > 0)) return {0, 1};
  return short_centre(centre.real(), centre.imag());
}

Centre better_centre(const Centre& start, const std::function<double(const Centre&)>& score) {
  Centre best = start;
  double least = score(best);
  const auto moves_on = [&](double across, double factor) {
    const double height = to_double(best.height, Round::down);
    const Centre next = short_centre(to_double(best.real, Round::down) + across * height, factor * height);
    const double own = score(next);
    if (own < least) std::tie(best, least) = std::pair(next, own);
    return own == least;
  };
  for (const auto& [across, factor] : {std::pair(0.0, 1.6), std::pair(0.6, 1.0), std::pair(0.0, 1.25)}) {
    const bool forwards = moves_on(across, factor);
    for (int steps = 0; steps < 3 && moves_on(forwards ? across : -across, forwards ? factor : 1 / factor);)
      ++steps;
  }
  return best;
}

}  // namespace rotcert::core
