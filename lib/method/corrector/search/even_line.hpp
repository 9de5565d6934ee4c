#pragma once

#include "method/corrector/search/point_equation.hpp"

namespace rotcert::core {

/// Under finite or Markov noise, the broken line whose gain is the same at all knots, and what it says about
/// where knots are needed.
struct EvenLine {
  /// The line 0, on a few equal intervals.
  explicit EvenLine(std::size_t states);

  [[nodiscard]] double knots() const;
  /// Brings all that follows up to date with the depths. The equation is for those.
  void make_even(const PointEquation& equation, Job& job);
  /// Halves the intervals that add most to the loss, the worst of them several times, until there are about
  /// `growth` times as many. False if there are none.
  bool split(double growth);

  AtKnots<std::uint8_t> depths;
  AtKnots<double> values;
  double gain = 0;
  /// The share of time that orbits spend near each knot.
  AtKnots<float> shares;
  /// For each interval, about how much a line must give way over it.
  AtKnots<float> bulges{};
  /// Their mean by those shares.
  double loss = 1e-4;

 private:
  /// For noise that mixes slowly, and for noise that mixes fast.
  void solve_closely(const PointEquation& equation, Job& job);
  void sweep_evenly(const PointEquation& equation);
  /// Finds the gain, the bulges and the loss, and returns the mean distance of the gain from what it was.
  double survey(const PointEquation& equation, Job& job);
  /// About the share of time spent on an interval.
  [[nodiscard]] double weight_of(std::size_t state, std::size_t k) const;
};

}  // namespace rotcert::core
