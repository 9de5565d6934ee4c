#pragma once

#include "method/tower/close_up.hpp"
#include "method/tower/cover.hpp"

namespace rotcert::core {

struct CountTask {
  Flight flight;
  Cell cell;
  /// If set, it was made for this flight and holds the cell.
  const CloseUp* close_up = nullptr;
};

/// The count of each task, as CountedCell defines it. Batches of `lanes` lanes are spread over the threads;
/// the counts do not depend on the batches.
std::vector<Count> count_cells(const Branches& branches, std::span<const CountTask> tasks, Job& job,
                               std::size_t lanes = 64);

Flight flight_of(const CoveredFamily& family, const CoveredTower& tower, const Strip& strip,
                 std::size_t segment);

/// Gives each segment that has no cells yet one that spans its strip, and counts it.
void count_new_segments(const Branches& branches, TowerWitness& witness, Job& job);

}  // namespace rotcert::core
