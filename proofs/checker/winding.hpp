#pragma once

#include "series.hpp"

namespace rotcert::checker {

/// Whether the vector (across, up) makes this many half turns, anticlockwise, as y_axis goes from 0 to 1 and
/// the other variables stay at 0. `grid` is advice.
Verdict prove_winding(const Polynomial& across, const Polynomial& up, const Grid& grid, std::size_t axis,
                      std::int64_t half_turns);

}  // namespace rotcert::checker
