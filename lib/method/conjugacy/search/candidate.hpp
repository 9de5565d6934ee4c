#pragma once

#include "method/conjugacy/proof/cyclic_system.hpp"
#include "method/conjugacy/search/lattice.hpp"

namespace rotcert::core {

/// An embedding or a reduction on its way to a small residual.
struct Candidate {
  Frame frame;
  /// For a reduction.
  std::optional<ConstantMatrix> constant{};
  /// For a graph: the residual that is aimed at.
  double lead = 0;
  /// Its grid is the lattice of the next step.
  Series series{};

  [[nodiscard]] Lattice lattice(const CyclicSystem& system) const {
    return {series.sheets.size(), series.grid, system.steps(frame)};
  }
};

/// `units` times 2^-bits, roughly.
double to_double(const Integer& units, long bits);

/// The values of one polynomial of each sheet as real parts, and those one step on as imaginary parts. With
/// `slope`, of its derivative in the last variable.
Field values_of(const Series& series, std::size_t entry, const Lattice& lattice, bool slope = false);

/// The sizes of the coefficients of a series.
struct Spectrum {
  /// Along each axis, entry j is the largest sum, on one sheet and for one entry, over the modes from j
  /// outward.
  std::vector<std::vector<double>> tails;
  std::size_t terms = 0;
};

/// In the series' units, which overflow for its largest terms if it is very precise.
Spectrum spectrum_of(const Series& series);

/// Adds the real part of a field's values, in the series' units, to one entry. Then it drops the smallest
/// terms, whose sizes sum to about `negligible` on each sheet.
void add_values(Series& series, std::size_t entry, Field values, const Lattice& lattice, double negligible);

/// Drops the terms that the lattice does not hold.
void truncate(Series& series, const Lattice& lattice);

/// Fades out the modes past this share of the grid.
void blur(Series& series, double width);

void refine_units(Series& series, long scale_bits);

/// Adds multiples of w to theta, where that puts the modes of a conjugacy in a much smaller box. Returns
/// whether it did.
bool shear(Candidate& candidate, const CyclicSystem& system);

}  // namespace rotcert::core
