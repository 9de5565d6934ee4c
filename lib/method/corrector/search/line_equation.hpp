#pragma once

#include "method/corrector/proof/line_proof.hpp"

namespace rotcert::core {

/// The gain of a broken line at its knots, as an affine function of its values, in doubles. Values and gains run
/// state after state.
class LineEquation {
 public:
  LineEquation(const LineProof& proof, const Knots& knots, Job& job);

  /// Changes the values until the gain plus `offsets` varies by at most `tolerance`, or that seems out of reach.
  /// Returns the middle of its range. `offsets` is empty, or has one entry for each knot.
  double solve(std::vector<double>& values, std::span<const double> offsets, double tolerance, Job& job) const;

  /// The bytes for each knot and cell.
  static double entry_memory(bool is_continuous) { return is_continuous ? sizeof(Window) : sizeof(Spot); }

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

  void add_cell(const NoiseCell& cell, std::size_t column, std::size_t state, std::size_t first, std::size_t end);
  [[nodiscard]] Spot spot_of(const LinePlace& place) const;
  [[nodiscard]] Window window_round(double centre, double half) const;
  /// The mean of the values one step on.
  void average(std::span<const double> values, std::span<double> means) const;

  const LineProof& proof_;
  const Knots& knots_;
  std::size_t size_;
  std::vector<double> lengths_;
  /// The mean displacement.
  std::vector<double> drifts_;
  /// For each cell of each state, one for each knot. One of the two is empty.
  std::vector<std::vector<Spot>> spots_;
  std::vector<std::vector<Window>> windows_;
  double sweep_cost_ = 0;
};

}  // namespace rotcert::core
