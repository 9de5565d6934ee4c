#include "method/corrector/search/poisson.hpp"
#include <cmath>
#include <numeric>
#include "method/corrector/proof/line.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t sweeps_in_round = 4;
// A round of sweeps that leaves more than this share of the unevenness is followed by GMRES.
constexpr double slow_round = 0.7;
constexpr std::size_t most_gmres_steps = 60;
constexpr int most_gmres_cycles = 4;

}  // namespace

double make_gain_even(std::vector<double>& values, std::span<const double> drifts, const LinearMap& step_on,
                      double tolerance, Job& job) {
  std::vector<double> gains(values.size());
  const auto find_gains = [&](std::span<const double> line) {
    step_on(line, gains);
    double least = std::numeric_limits<double>::infinity();
    double most = -least;
    for (std::size_t k = 0; k < gains.size(); ++k) {
      const double gain = gains[k] += drifts[k] - line[k];
      least = std::min(least, gain);
      most = std::max(most, gain);
    }
    return std::pair((least + most) / 2, most - least);
  };
  // The mean in this map stands for the unknown constant gain.
  const LinearMap equation = [&](std::span<const double> change, std::span<double> image) {
    job.record(0, 30 * static_cast<double>(change.size()));
    step_on(change, image);
    const double mean = std::reduce(change.begin(), change.end()) / static_cast<double>(change.size());
    for (std::size_t k = 0; k < change.size(); ++k) image[k] = change[k] - image[k] + mean;
  };
  const auto affordable_steps =
      static_cast<std::size_t>(job.memory_limit() / 64 / static_cast<double>(values.size()));

  auto [middle, unevenness] = find_gains(values);
  for (int cycles = 0; unevenness > tolerance;) {
    const double before = unevenness;
    for (std::size_t sweep = 0; sweep < sweeps_in_round && unevenness > tolerance; ++sweep) {
      // One short step in each round damps what only alternates.
      const double step = sweep == 0 && cycles > 0 ? 0.5 : 1;
      for (std::size_t k = 0; k < values.size(); ++k) values[k] += step * (gains[k] - middle);
      std::tie(middle, unevenness) = find_gains(values);
    }
    if (unevenness <= std::max(tolerance, slow_round * before)) continue;
    if (affordable_steps < 16 && unevenness < 0.98 * before) continue;
    if (++cycles > most_gmres_cycles) break;
    if (affordable_steps < 16) continue;
    for (double& gain : gains) gain -= middle;
    std::vector<double> changed =
        solve_by_gmres(equation, gains, std::min({most_gmres_steps, affordable_steps, values.size()}),
                       std::max(tolerance / unevenness / 4, 1e-6));
    for (std::size_t k = 0; k < values.size(); ++k) changed[k] += values[k];
    const auto [least, most] = std::ranges::minmax(changed);
    if (std::isfinite(std::reduce(changed.begin(), changed.end())) && most - least < most_line_turns &&
        find_gains(changed).second < 4 * unevenness) {
      values = std::move(changed);
    }
    std::tie(middle, unevenness) = find_gains(values);
  }
  return middle;
}

}  // namespace rotcert::core
