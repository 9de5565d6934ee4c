#pragma once

#include "kernel/grid_exchange.hpp"
#include "method/direct/proof/witness.hpp"

namespace rotcert::core {

/// Cells in order, none longer than about 1 / `count`, that should meet no cut in `steps` steps.
/// They leave out slivers round the preimages of the cuts.
std::vector<GridCell> cells_between_cuts(const GridExchange& exchange, std::uint64_t steps,
                                         std::uint64_t count);

/// Appends the fewest cells of about one length, at most about `longest`, that fill `whole`.
void divide_evenly(const GridCell& whole, std::int64_t longest, std::vector<GridCell>& cells);

}  // namespace rotcert::core
