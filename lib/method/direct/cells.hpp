#pragma once

#include "kernel/grid_exchange.hpp"
#include "system/base.hpp"

namespace rotcert::core {

/// The closed interval [from, to] of an axis, in grid units. Both ends are even.
struct GridCell {
  std::int64_t from = 0;
  std::int64_t to = 0;
};

GridExchange on_grid(const Exchange& exchange);

/// Search: cells in order, none longer than about 1 / `count`, that should meet no cut in `steps` steps.
/// They leave out slivers round the preimages of the cuts.
std::vector<GridCell> cells_between_cuts(const GridExchange& exchange, std::uint64_t steps,
                                         std::uint64_t count);

}  // namespace rotcert::core
