#pragma once

#include "method/corrector/proof/cell_forms.hpp"

namespace rotcert::core {

/// About the y + mu and the b of Lemma 19.1, at the knots from `first` on.
void estimate_images(std::span<const LiftPiece> pieces, const NoiseCell& cell, const Knots& knots,
                     std::size_t first, std::span<double> centres, std::span<double> smears);

/// A map's images of the knots, in the units of a line.
struct KnotImages {
  KnotImages(std::span<const LiftPiece> pieces, const NoiseCell& cell, const Knots& knots);

  /// These whole turns are left out of each.
  double turns = 0;
  std::vector<std::int64_t> points;
  /// For each interval, in turns: how far a proof must allow the map to be from its chord. If it is negative,
  /// the map may jump, and its size is how far the map may be outside the images of the two knots.
  std::vector<float> errors;
};

}  // namespace rotcert::core
