#pragma once

#include "method/tower/proof/linear_enclosure.hpp"

namespace rotcert::core {

struct CountTask {
  MarkedFloors floors;
  Cell cell;
  /// If set, the brackets start from it. It must have been made for these floors, and hold the cell.
  const LinearEnclosure* linear = nullptr;
};

/// The count of each task, as CountedCell defines it. Batches of `lanes` lanes are spread over the threads;
/// the counts do not depend on the batches.
std::vector<Count> count_cells(const Branches& branches, std::span<const CountTask> tasks, Job& job,
                               std::size_t lanes = 64);

}  // namespace rotcert::core
