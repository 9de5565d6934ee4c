#include "method/direct/proof/grid.hpp"

#include "rotcert/error.hpp"

namespace rotcert::core {

GridExchange on_grid(const Exchange& exchange) {
  const Rational scale = power_of_two(grid_bits);
  std::vector<std::int64_t> ends;
  for (const Real& end : exchange.ends) {
    const Range range = end.enclose(grid_bits + 2) * scale;
    if (width_of(range) > 1) throw InputError("a cut of the base cannot be computed to 19 digits");
    ends.push_back(std::clamp(to_int64(floor_of(midpoint_of(range) + ratio(1, 2))),
                              ends.empty() ? 0 : ends.back(), grid_size));
  }
  GridExchange grid{{ends.begin() + 1, ends.end() - 1}, std::vector<std::int64_t>(exchange.size())};
  std::int64_t start = 0;
  for (const std::size_t piece : exchange.order) {
    grid.shifts[piece] = start - ends[piece];
    start += ends[piece + 1] - ends[piece];
    const Range error = exchange.shifts[piece].enclose(grid_bits + 8) * scale - point_range(grid.shifts[piece]);
    grid.shift_error =
        std::max(grid.shift_error, to_int64(ceil_of(std::max(error.upper.value, -error.lower.value))));
  }
  return grid;
}

}  // namespace rotcert::core
