#pragma once

#include "method/tower/proof/tower_proof.hpp"

namespace rotcert::core {

enum class Refined {
  enough,
  /// Splitting the cells no longer closes them: the marks or the floors were badly chosen.
  stalled,
  out_of_effort,
};

struct BisectionGoal {
  /// The open cells, times their gaps, should be about 2^-bits long in all.
  long bits = 0;
  double effort = 0;
};

/// Splits the open cells of a counted segment, those whose lower and upper counts differ, again and again.
Refined bisect_open_cells(const Branches& branches, TowerProof& proof, SegmentIndex at,
                          const BisectionGoal& goal, Job& job);

}  // namespace rotcert::core
