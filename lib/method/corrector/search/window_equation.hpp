#pragma once

#include "method/corrector/proof/line_proof.hpp"

namespace rotcert::core {

/// Under continuous noise, the gain of a broken line at its knots as an affine function of its values, in
/// doubles. Each cell takes a knot to a window, over which the line is averaged.
class WindowEquation {
 public:
  WindowEquation(const LineProof& proof, const Knots& knots, Job& job);

  /// As `make_gain_even`. Beside a lopsided interval the gain is the worse one for the line of this side.
  double solve(std::vector<double>& values, std::span<const std::uint8_t> is_lopsided, Round side,
               double tolerance, Job& job) const;
  /// For each interval, by how much the mean of V one step on changes over it.
  [[nodiscard]] std::vector<double> rises(std::span<const double> values) const;

  /// For each knot and cell.
  static constexpr double entry_bytes = 32;

 private:
  /// A point of the circle.
  struct Spot {
    std::uint32_t interval = 0;
    float fraction = 0;
  };
  /// An interval of the line. Without an inverse length it is just its first point.
  struct Window {
    Spot from;
    Spot to;
    double turns = 0;
    double inverse_length = 0;
  };

  [[nodiscard]] Spot spot_of(const LinePlace& place) const;
  [[nodiscard]] Window window_round(double centre, double half) const;
  /// The mean of the values one step on.
  void average(std::span<const double> values, std::span<double> means) const;

  const std::vector<NoiseCell>& cells_;
  const Knots& knots_;
  std::size_t size_;
  std::vector<double> lengths_;
  /// The mean displacement.
  std::vector<double> drifts_;
  /// For each cell, one for each knot.
  std::vector<std::vector<Window>> windows_;
};

}  // namespace rotcert::core
