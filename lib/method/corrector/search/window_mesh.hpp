#pragma once

#include "method/corrector/proof/line.hpp"

namespace rotcert::core {

/// One or two broken lines on common knots, as the search under continuous noise refines them.
struct WindowMesh {
  struct Side {
    std::vector<double> values;
    double aim = 0;
  };

  /// Equal intervals, with the line 0.
  WindowMesh();

  /// Chooses the lopsided intervals, and returns how often to halve each interval, so that the errors and half
  /// of the gap between the lines come to about `allowed`. `errors` and `rises` are those of each interval now.
  std::vector<std::uint8_t> plan(std::span<const float> errors, std::span<const double> rises, double allowed);
  /// Halves each interval so many times. The lines stay the same.
  void split(std::span<const std::uint8_t> times);
  [[nodiscard]] LineWitness witness(int scale_bits) const;

  std::vector<std::uint8_t> depths;
  /// For each interval. Over a lopsided one, the lower line stays under the least mean of its next value, and
  /// the upper line over the greatest. That costs the rise over the interval, times the share of time spent
  /// there.
  std::vector<std::uint8_t> is_lopsided;
  /// The lower line, and then the upper one if that is another.
  std::vector<Side> sides;
};

}  // namespace rotcert::core
