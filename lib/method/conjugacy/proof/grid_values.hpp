#pragma once

#include "job/job.hpp"
#include "method/conjugacy/proof/cyclic_system.hpp"

namespace rotcert::core {

/// For a search: each entry of the residual, by sheet and grid point, roughly, in the units of the series.
using Samples = std::vector<std::vector<double>>;

/// What holds at every point of a series' grid, on every sheet.
struct GridValues {
  /// Contains the residual, or each of its entries.
  Range residual;
  /// Contains dk/dtheta over 2 pi for a conjugacy, and det B for a reduction.
  Range regularity;
};

/// With `constant` it is a reduction, and otherwise an embedding. The formulas must be known to be analytic
/// near the real points, as Lemma 13.2 has it. Nothing if a value is too large. `samples` may be null.
std::optional<GridValues> values_on_grid(const CyclicSystem& system, const Frame& frame, const Series& series,
                                         const std::optional<ConstantMatrix>& constant, Samples* samples,
                                         Job& job);

/// The nominal nanoseconds of that for each point of each sheet.
double grid_point_cost(const CyclicSystem& system, long scale_bits);

/// Lemma 13.4. The half turns that the first column of a sheet makes along one axis. `slope` bounds the
/// derivative of each entry there. Nothing if the column comes too near 0.
std::optional<std::int64_t> winding_of(const Series& series, std::size_t sheet, std::size_t axis,
                                       const Rational& slope, Job& job);

}  // namespace rotcert::core
