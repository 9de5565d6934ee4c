#pragma once

#include "kernel/ball_layout.hpp"
#include "system/density.hpp"

namespace rotcert::core {

/// A box of one part of the noise, in the doubles that Lemma 19.1 needs.
struct NoiseCell {
  struct Side {
    Variable variable = Variable::w;
    DoubleBall whole;
    /// It has a radius, so that a derivative that holds for almost every w holds there.
    DoubleBall centre;
    DoubleBall half;
    /// The mean of the scaled coordinate, and the ratio of the greatest density to the least, less 1.
    DoubleBall centroid{};
    Upper<double> unevenness{0};
  };

  /// `density` may be null if the box is empty.
  NoiseCell(std::size_t part_index, Box spans, const Range& outer_chance, const Density* density);

  std::size_t part;
  Box box;
  DoubleBall chance;
  std::vector<Side> sides;
  /// The tau of Lemma 19.1.
  Upper<double> tau{0};
};

}  // namespace rotcert::core
