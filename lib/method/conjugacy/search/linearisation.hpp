#pragma once

#include "method/conjugacy/proof/grid_values.hpp"
#include "method/conjugacy/search/candidate.hpp"
#include "method/conjugacy/search/float_system.hpp"

namespace rotcert::core {

/// A candidate on its lattice, in doubles, with the linear equations of one Newton step.
class Linearisation {
 public:
  Linearisation(const CyclicSystem& system, const FloatCyclicSystem& floats, const Candidate& candidate,
                Job& job);

  [[nodiscard]] const Lattice& lattice() const { return lattice_; }
  /// In the series' units, as the proof would give it.
  [[nodiscard]] Samples residual() const;
  /// What the proof will divide the residual by: the least dK/dtheta, or for matrices about 1/(4S) times the
  /// least determinant. 1 for a graph.
  [[nodiscard]] double regularity() const;

  struct Correction {
    /// To add to each entry, in the series' units.
    std::vector<Field> changes;
    Frame frame;
    std::optional<ConstantMatrix> constant;
  };

  /// Divisors under `damping` are damped.
  [[nodiscard]] Correction correction(const Samples& residual, double damping) const;

 private:
  /// Calls `visit` with a system that is moved to each point, the point's state, its index, and tp/L + m . y.
  template <std::invocable<FloatCyclicSystem&, std::size_t, std::size_t, double> Visit>
  void for_each_point(const Visit& visit) const;
  [[nodiscard]] FloatMatrix matrix_at(std::size_t index, bool next) const;
  [[nodiscard]] Rational from_units(double value) const;

  [[nodiscard]] Correction correct_conjugacy(const Samples& residual, double damping) const;
  [[nodiscard]] Correction correct_graph(const Samples& residual, double damping) const;
  [[nodiscard]] Correction correct_reduction(const Samples& residual, double damping) const;

  const CyclicSystem& system_;
  const FloatCyclicSystem& floats_;
  const Candidate& candidate_;
  Job& job_;
  Lattice lattice_;
  /// As `values_of` gives them: for each entry, and then for a conjugacy its slope.
  std::vector<Field> values_;
};

}  // namespace rotcert::core
