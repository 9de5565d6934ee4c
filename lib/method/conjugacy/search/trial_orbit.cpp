#include "method/conjugacy/search/trial_orbit.hpp"
#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "method/conjugacy/search/lattice.hpp"

namespace rotcert::core {
namespace {

// It keeps clear of the fixed points that symmetry puts at simple fractions.
constexpr double trial_start = 0.3719;
constexpr double near_distance = 1e-6;
constexpr std::size_t trial_steps_between_polls = 4096;
constexpr double most_resonances = 1e5;

}  // namespace

double birkhoff_average(std::span<const double> values) {
  long double total = 0;
  long double weights = 0;
  for (std::size_t n = 0; n < values.size(); ++n) {
    const double weight = birkhoff_weight(n, values.size());
    total += weight * values[n];
    weights += weight;
  }
  return static_cast<double>(total / weights);
}

TrialOrbit::TrialOrbit(const CyclicSystem& system, FloatCyclicSystem floats, std::size_t steps, double lead,
                       Job& job)
    : moves(steps) {
  std::vector<std::uint64_t> angles;
  std::ranges::transform(system.angles, std::back_inserter(angles), to_phase);
  double x = trial_start;
  double distance = near_distance;
  for (std::size_t n = 0, state = 0; n < steps; ++n, state = state + 1 < system.states() ? state + 1 : 0) {
    if (n % trial_steps_between_polls == 0) job.poll();
    for (std::size_t i = 0; i < angles.size(); ++i) floats.move_to(i, from_phase(n * angles[i]));
    const double move = floats.displacement(state, x);
    if (n < first_settled() && !contracts) {
      distance += floats.displacement(state, x + distance) - move;
      contracts = distance < near_distance * near_distance;
    }
    if (system.has_matrices()) matrices.push_back(floats.matrix(state));
    if (system.has_matrices() && n < system.states())
      reversals +=
          (FloatMatrix::rotation(-x - move) * matrices.back() * FloatMatrix::rotation(x)).a < 0 ? 1 : 0;
    moves[n] = move - lead;
    x += moves[n];
    x -= std::floor(x);
  }
  rho = birkhoff_average(std::span(moves).subspan(first_settled()));
  error = std::abs(rho - birkhoff_average(std::span(moves).subspan(steps / 2)));
  job.record(steps, static_cast<double>(steps) * 1.25 * floats.cost());
}

std::vector<double> TrialOrbit::deviations(double rate) const {
  std::vector<double> all{trial_start};
  for (const double move : moves) all.push_back(all.back() + (move - rate));
  all.pop_back();
  return all;
}

std::optional<Resonance> resonance_of(const TrialOrbit& orbit, const CyclicSystem& system) {
  const auto states = static_cast<double>(system.states());
  const double tolerance = 10 * orbit.error + 1e-14 * (1 + std::abs(orbit.rho));
  std::vector<double> angles;
  std::ranges::transform(system.angles, std::back_inserter(angles), &Real::approximate);
  const std::int64_t most_denominator =
      system.has_matrices()
          ? 1
          : std::min<std::int64_t>(most_cover, static_cast<std::int64_t>(most_sheets / system.states()));
  double tried = 0;
  // Each round tries those whose denominator and multiples are at most `size`.
  for (std::int64_t size = 1; size <= most_cover; size *= 2) {
    for (std::int64_t denominator = 1; denominator <= std::min(size, most_denominator); ++denominator) {
      const double scale = states * static_cast<double>(denominator);
      std::vector<std::int64_t> multiples(angles.size(), -size);
      for (bool more = true; more; ++tried) {
        if (tried > most_resonances || tried * scale * tolerance > 1e-3) return std::nullopt;
        double turns = scale * orbit.rho;
        for (std::size_t i = 0; i < angles.size(); ++i)
          turns -= states * static_cast<double>(multiples[i]) * angles[i];
        if (std::abs(turns - std::round(turns)) < scale * tolerance)
          return Resonance{denominator, multiples, std::llround(turns)};
        more = std::ranges::any_of(multiples, [&](std::int64_t& multiple) {
          multiple = multiple < size ? multiple + 1 : -size;
          return multiple != -size;
        });
      }
    }
  }
  return std::nullopt;
}

}  // namespace rotcert::core
