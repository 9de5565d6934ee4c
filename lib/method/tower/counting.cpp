#include "method/tower/counting.hpp"

#include <numeric>

namespace rotcert::core {
namespace {

std::uint64_t floors_of(const CountTask& task) {
  return task.flight.top - (task.close_up != nullptr ? task.close_up->floor() : task.flight.bottom);
}

// `order` lists tasks from the longest to the shortest, so those that are done leave from the back.
void count_batch(const Branches& branches, std::span<const CountTask> tasks, std::span<const std::size_t> order,
                 std::span<Count> counts, Job& job) {
  std::vector<Climber> climbers;
  for (const std::size_t index : order) {
    const CountTask& task = tasks[index];
    for (const Bracket<double>& start :
         task.close_up != nullptr ? task.close_up->brackets(task.cell) : task.flight.from->pairs()) {
      climbers.push_back({task.flight.word, &task.cell, task.flight.top - floors_of(task), start});
    }
  }
  for (; !order.empty(); order = order.first(order.size() - 1)) {
    const Flight& flight = tasks[order.back()].flight;
    climb(branches, climbers, flight.top - climbers.back().floor, job);
    const std::size_t kept = climbers.size() - flight.from->size();
    std::vector<Bracket<double>> arrived;
    for (const Climber& climber : std::span(climbers).subspan(kept)) arrived.push_back(climber.bracket);
    counts[order.back()] = flight.to->count(arrived);
    climbers.resize(kept);
  }
}

}  // namespace

std::vector<Count> count_cells(const Branches& branches, std::span<const CountTask> tasks, Job& job,
                               std::size_t lanes) {
  std::vector<std::size_t> order(tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return floors_of(tasks[index]); });
  std::vector<std::size_t> starts;
  std::size_t filled = lanes;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::size_t marks = tasks[order[place]].flight.from->size();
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

Flight flight_of(const CoveredFamily& family, const CoveredTower& tower, const Strip& strip,
                 std::size_t segment) {
  const Segment* below = segment == 0 ? nullptr : &strip.segments[segment - 1];
  return {tower.tower.word, below != nullptr ? below->top : 0, strip.segments[segment].top,
          below != nullptr ? &below->marks : &family.marks, &strip.segments[segment].marks};
}

void count_new_segments(const Branches& branches, TowerWitness& witness, Job& job) {
  std::vector<CountTask> tasks;
  std::vector<Segment*> segments;
  std::size_t lanes = 0;
  for (CoveredFamily& family : witness.families) {
    for (CoveredTower& tower : family.towers) {
      for (Strip& strip : tower.strips) {
        for (std::size_t i = 0; i < strip.segments.size(); ++i) {
          if (!strip.segments[i].cells.empty()) continue;
          tasks.push_back({flight_of(family, tower, strip, i), Cell(strip.from, strip.to)});
          segments.push_back(&strip.segments[i]);
          lanes += family.marks.size();
        }
      }
    }
  }
  // Wide batches cost least for each lane, and there should be several for the threads.
  const std::vector<Count> counts =
      count_cells(branches, tasks, job, std::clamp<std::size_t>(padded_lanes(lanes / 4), lane_group, 64));
  for (std::size_t i = 0; i < tasks.size(); ++i) segments[i]->cells = {{tasks[i].cell.to, counts[i]}};
}

}  // namespace rotcert::core
