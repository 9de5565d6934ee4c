#pragma once

#include "study/sweep/grid.hpp"

namespace rotcert::core {

/// Proves the trends between neighbouring rows where it can, and then narrows each row by those before and
/// after it: along a rising trend, by Theorem 10.1, rho is at least any lower bound before it and at most any
/// upper bound after it. The result does not depend on whether the rows have been narrowed before. Returns
/// false if some trend was stopped, by an interrupt or by the time limit of one point.
bool tighten(const Grid& grid, std::vector<SweepRow>& rows, Job& job);

}  // namespace rotcert::core
