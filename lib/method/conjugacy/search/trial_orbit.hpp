#pragma once

#include "job/job.hpp"
#include "method/conjugacy/search/float_system.hpp"

namespace rotcert::core {

/// The weights of a weighted Birkhoff average. They fade out smoothly at both ends, so that the average of a
/// smooth quasiperiodic sequence converges fast.
inline double birkhoff_weight(std::size_t index, std::size_t count) {
  const double t = (static_cast<double>(index) + 0.5) / static_cast<double>(count);
  const double square = 16 * t * t * (1 - t) * (1 - t);
  return square * square * square * square;
}

double birkhoff_average(std::span<const double> values);

/// One orbit in doubles, from w = 0 in the state 0.
struct TrialOrbit {
  /// Of the lift less `lead`.
  TrialOrbit(const CyclicSystem& system, FloatCyclicSystem floats, std::size_t steps, double lead, Job& job);

  /// Each point less its index times `rate`.
  [[nodiscard]] std::vector<double> deviations(double rate) const;
  /// Before this the orbit may not have settled.
  [[nodiscard]] std::size_t first_settled() const { return moves.size() / 4; }

  std::vector<double> moves;
  double rho = 0;
  /// An estimate.
  double error = 0;
  /// Whether a near orbit has drawn much nearer.
  bool contracts = false;
  /// For matrices: those along the orbit, and in how many states the lift is that of their negative.
  std::vector<FloatMatrix> matrices;
  std::int64_t reversals = 0;
};

/// rho = turns / (denominator states) + multiples . angles / denominator.
struct Resonance {
  std::int64_t denominator = 1;
  std::vector<std::int64_t> multiples;
  std::int64_t turns = 0;
};

/// The simplest one that the orbit's rotation number fits too well for chance.
std::optional<Resonance> resonance_of(const TrialOrbit& orbit, const CyclicSystem& system);

}  // namespace rotcert::core
