#pragma once

#include "method/tower/counting.hpp"

namespace rotcert::core {

enum class Refined {
  enough,
  /// Cutting the cells no longer closes them: the marks or the floors were badly chosen.
  stalled,
  out_of_effort,
};

struct WindowGoal {
  /// The open cells, times their gaps, should be about 2^-bits long in all.
  long bits = 0;
  double effort = 0;
};

/// Search: cuts the cells of a counted segment whose lower and upper counts differ, and counts the parts, again
/// and again. Neighbours with the same counts are merged.
Refined refine_window(const Branches& branches, const Exchange& base, const Flight& flight, const Real& from,
                      std::vector<CountedCell>& cells, const WindowGoal& goal, Job& job);

}  // namespace rotcert::core
