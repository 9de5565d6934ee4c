#pragma once

#include "method/corrector/proof/line.hpp"
#include <map>

namespace rotcert::core {

/// Broken lines on common knots, as a search refines them.
struct LineMesh {
  struct Side {
    /// State after state.
    std::vector<double> values;
    /// By position: what is added to the gain at a knot beside a jump, to leave slack there.
    std::map<std::int64_t, double> offsets{};
    double aim = 0;
  };

  /// Equal intervals, which shrink to this depth towards each of `breaks`.
  LineMesh(std::size_t states, std::span<const std::int64_t> breaks, int depth);

  /// Halves each interval so many times. The lines stay the same.
  void split(std::span<const std::uint8_t> times);
  /// One entry for each knot; none if the side has no offsets.
  [[nodiscard]] static std::vector<double> offsets_of(const Side& side, const Knots& knots);
  [[nodiscard]] LineWitness witness(int scale_bits) const;

  std::vector<std::uint8_t> depths;
  /// The lower line, and then the upper one if that is another.
  std::vector<Side> sides;
};

}  // namespace rotcert::core
