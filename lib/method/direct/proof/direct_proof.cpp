#include "method/direct/proof/direct_proof.hpp"

#include <cmath>

#include "arithmetic/directed.hpp"
#include "method/direct/proof/cell_sums.hpp"
#include "method/direct/proof/grid.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t cells_in_batch = 64;
constexpr std::size_t steps_in_block = 32;
constexpr std::uint64_t steps_between_polls = 4096;

// Lemma 4.2, for one axis of a batch of cells. A true orbit from a cell stays within its
// `spread` of the centre's grid orbit for as long as that keeps further than spread + 1 from the cuts.
struct AxisWalk {
  std::vector<std::int64_t> points;
  std::vector<std::int64_t> spreads;
  std::vector<std::int64_t> clearances;
};

class Batch {
 public:
  Batch(DirectWitness& witness, const std::vector<GridExchange>& base, std::size_t first)
      : witness_(witness),
        base_(base),
        first_(first),
        brackets_(std::min(cells_in_batch, witness.counts.size() - first)),
        balls_(base.size(), padded_lanes(brackets_.size()),
               std::min<std::uint64_t>(steps_in_block, witness.steps)),
        walks_(base.size()) {
    for (std::size_t axis = 0; axis < base.size(); ++axis) start_walk(axis);
  }

  CellSums run(VectorKernel kernel, Job& job) {
    for (std::uint64_t done = 0; done < witness_.steps; done += balls_.steps) {
      if (done % steps_between_polls == 0) job.poll();
      balls_.steps = std::min<std::uint64_t>(balls_.capacity, witness_.steps - done);
      for (std::size_t axis = 0; axis < base_.size(); ++axis) {
        walk_grid(base_[axis], walks_[axis].points, walks_[axis].clearances,
                  std::span(balls_.centres).subspan(balls_.index(axis, 0, 0), balls_.steps * balls_.lanes));
      }
      kernel.advance(balls_, brackets_);
    }
    job.record(witness_.steps * brackets_.size(),
               static_cast<double>(witness_.steps) * kernel.step_cost(brackets_.size()));
    return sums();
  }

 private:
  [[nodiscard]] const GridCell& cell(std::size_t lane, std::size_t axis) const {
    std::size_t index = first_ + std::min(lane, brackets_.size() - 1);
    for (std::size_t later = axis + 1; later < base_.size(); ++later) index /= witness_.axes[later].size();
    return witness_.axes[axis][index % witness_.axes[axis].size()];
  }

  void start_walk(std::size_t axis) {
    AxisWalk& walk = walks_[axis];
    walk.clearances.assign(balls_.lanes, grid_size);
    for (std::size_t lane = 0; lane < balls_.lanes; ++lane) {
      const auto [from, to] = cell(lane, axis);
      walk.points.push_back(from + (to - from) / 2);
      walk.spreads.push_back((to - from + 1) / 2 +
                             static_cast<std::int64_t>(witness_.steps) * base_[axis].shift_error);
      // In whole units of 2^-52: one for the truncated centre, and one for the truncated spread.
      const double radius = static_cast<double>((walk.spreads.back() >> (grid_bits - 52)) + 2) * 0x1p-52;
      for (std::size_t step = 0; step < balls_.capacity; ++step)
        balls_.radii[balls_.index(axis, step, lane)] = radius;
    }
  }

  CellSums sums() {
    const auto steps = static_cast<std::int64_t>(witness_.steps);
    CellSums total;
    for (std::size_t lane = 0; lane < brackets_.size(); ++lane) {
      const bool clear = std::ranges::all_of(
          walks_, [&](const AxisWalk& walk) { return walk.clearances[lane] > walk.spreads[lane] + 1; });
      const Bracket<double>& bracket = brackets_[lane];
      Bounds<std::int64_t>& counts = witness_.counts[first_ + lane];
      counts = {{steps * witness_.lift_bounds.lower.value}, {steps * witness_.lift_bounds.upper.value}};
      if (!clear) continue;
      counts = {{bracket.lower.value.turns}, {ceil_of(bracket.upper.value)}};
      Integer size = 1;
      for (std::size_t axis = 0; axis < base_.size(); ++axis)
        size *= cell(lane, axis).to - cell(lane, axis).from;
      total.add(size, bracket);
    }
    return total;
  }

  DirectWitness& witness_;
  const std::vector<GridExchange>& base_;
  std::size_t first_;
  std::vector<Bracket<double>> brackets_;
  BaseBalls<double> balls_;
  std::vector<AxisWalk> walks_;
};

std::size_t count_disjoint_cells(const std::vector<std::vector<GridCell>>& axes) {
  std::size_t count = 1;
  for (const std::vector<GridCell>& cells : axes) {
    std::int64_t reached = 0;
    for (const GridCell& cell : cells) {
      insist(reached <= cell.from && cell.from < cell.to && cell.to <= grid_size, "cells overlap");
      reached = cell.to;
    }
    insist(!__builtin_mul_overflow(count, cells.size(), &count), "there are too many cells");
  }
  return count;
}

// With one map there are no cells, and the two counts are returns of the orbit of 0.
OrbitWitness as_returns(const DirectWitness& witness) {
  const auto [lower, upper] = witness.counts.front();
  return {{{{0, lower.value, witness.steps, precision_of<double>}},
           {{0, upper.value, witness.steps, precision_of<double>}}}};
}

}  // namespace

std::unique_ptr<DirectProof> DirectProof::of(const Model& model) {
  std::vector<GridExchange> grid;
  std::ranges::transform(lebesgue_exchanges_of(model.base), std::back_inserter(grid), on_grid);
  if (grid.empty() && model.base.states().size() != 1) return nullptr;
  return std::unique_ptr<DirectProof>(new DirectProof(model, std::move(grid)));
}

ProvedEnclosure DirectProof::from_cells(std::vector<std::vector<GridCell>> axes, std::uint64_t steps,
                                        Job& job) const {
  insist(steps >= 1 && steps <= limits::orbit_steps && axes.size() == grid_.size(),
         "the direct method is misused");
  // The extra turn spares a checker from having to prove a bound that is attained.
  const LiftBounds& tight = model_->maps.front().lift_bounds();
  const LiftBounds bounds{{tight.lower.value - 1}, {tight.upper.value + 1}};
  std::vector<Bounds<std::int64_t>> uncounted(count_disjoint_cells(axes));
  DirectWitness witness{steps, std::move(axes), std::move(uncounted), bounds};

  CellSums total;
  std::mutex adding;
  parallel_for((witness.counts.size() + cells_in_batch - 1) / cells_in_batch, [&](std::size_t batch) {
    const CellSums part = Batch(witness, grid_, batch * cells_in_batch).run(kernel_, job);
    const std::scoped_lock lock(adding);
    total.add(part);
  });

  const Rational unit = power_of_two(-grid_bits * static_cast<long>(grid_.size()));
  const Rational per_step = ratio(1, steps);
  const Range slivers = Range{{bounds.lower.value}, {bounds.upper.value}} * (1 - Rational(total.volume) * unit);
  const Range counts = scaled(total.counts, unit * per_step);
  const Range brackets = scaled(total.brackets, unit * per_step * power_of_two(-CellSums::fraction_bits));
  return {*model_,
          Method::direct,
          {counts + slivers},
          {width_of(counts) - width_of(brackets), width_of(brackets)},
          grid_.empty() ? witness_of(as_returns(witness)) : witness_of(std::move(witness)),
          brackets + slivers + Range{{-per_step}, {per_step}}};
}

}  // namespace rotcert::core
