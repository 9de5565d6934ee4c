#include "method/tower/proof/counting.hpp"

#include <numeric>

#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

std::uint64_t floors_left(const CountTask& task) {
  return task.floors.top - (task.linear != nullptr ? task.linear->floor() : task.floors.bottom);
}

// `order` lists tasks from the longest to the shortest, so those that are done leave from the back.
void count_batch(const Branches& branches, std::span<const CountTask> tasks, std::span<const std::size_t> order,
                 std::span<Count> counts, Job& job) {
  std::vector<CellOrbit> orbits;
  for (const std::size_t index : order) {
    const CountTask& task = tasks[index];
    insist(task.linear == nullptr || task.linear->is_for(branches.model(), task.floors),
           "a linear enclosure is about other floors");
    for (const Bracket<double>& start :
         task.linear != nullptr ? task.linear->brackets(task.cell) : task.floors.from->pairs()) {
      orbits.push_back({task.floors.word, &task.cell, task.floors.top - floors_left(task), start});
    }
  }
  for (; !order.empty(); order = order.first(order.size() - 1)) {
    const MarkedFloors& floors = tasks[order.back()].floors;
    advance_orbits(branches, orbits, floors.top - orbits.back().floor, job);
    const std::size_t kept = orbits.size() - floors.from->size();
    std::vector<Bracket<double>> arrived;
    for (const CellOrbit& orbit : std::span(orbits).subspan(kept)) arrived.push_back(orbit.bracket);
    counts[order.back()] = floors.to->count(arrived);
    orbits.resize(kept);
  }
}

}  // namespace

std::vector<Count> count_cells(const Branches& branches, std::span<const CountTask> tasks, Job& job,
                               std::size_t lanes) {
  std::vector<std::size_t> order(tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return floors_left(tasks[index]); });
  std::vector<std::size_t> starts;
  std::size_t filled = lanes;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::size_t marks = tasks[order[place]].floors.from->size();
    if ((filled += marks) <= lanes) continue;
    starts.push_back(place);
    filled = marks;
  }
  starts.push_back(order.size());
  std::vector<Count> counts(tasks.size());
  parallel_for(starts.size() - 1, [&](std::size_t batch) {
    count_batch(branches, tasks, std::span(order).subspan(starts[batch], starts[batch + 1] - starts[batch]),
                counts, job);
  });
  return counts;
}

}  // namespace rotcert::core
