#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rotcert::core {

/// Points of [0, 1) in units of 2^-62.
inline constexpr int grid_bits = 62;
inline constexpr std::int64_t grid_size = std::int64_t{1} << grid_bits;

/// An exchange of the grid's points that is close to a true one.
struct GridExchange {
  /// The interior cuts, in order. Each is within one unit of the true cut.
  std::vector<std::int64_t> cuts;
  /// One for each piece.
  std::vector<std::int64_t> shifts;
  /// No shift is further than this from the true one.
  std::int64_t shift_error = 0;
};

/// Takes each point through centres.size() / points.size() steps, on vectors. Before each step it writes the
/// point, less than 2^-52 too small, to `centres`, and lowers its clearance to its distance from any cut.
/// The number of points is a whole number of lane groups.
void walk_grid(const GridExchange& exchange, std::span<std::int64_t> points, std::span<std::int64_t> clearances,
               std::span<double> centres);

}  // namespace rotcert::core
