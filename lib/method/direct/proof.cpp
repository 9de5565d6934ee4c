#include "method/direct/proof.hpp"

#include <cmath>

#include "arithmetic/directed.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t cells_in_batch = 64;
constexpr std::size_t steps_in_block = 32;
constexpr std::uint64_t steps_between_polls = 4096;
// Brackets enter the sums in units of 2^-32, rounded outward.
constexpr int fraction_bits = 32;

// Integrals over some cells, in grid units.
struct Sums {
  Integer volume;
  Bounds<Integer> counts;
  Bounds<Integer> brackets;

  void add(const Integer& size, const Bracket<double>& bracket) {
    const auto& [lower, upper] = bracket;
    volume += size;
    counts.lower.value += size * lower.value.turns;
    counts.upper.value += size * ceil_of(upper.value);
    const auto units = [](const Position<double>& position) {
      return (Integer(position.turns) << fraction_bits) +
             static_cast<std::int64_t>(position.fraction * (std::int64_t{1} << fraction_bits));
    };
    brackets.lower.value += size * units(lower.value);
    brackets.upper.value += size * (units(upper.value) + (upper.value.fraction > 0 ? 1 : 0));
  }

  void add(const Sums& other) {
    volume += other.volume;
    counts.lower.value += other.counts.lower.value;
    counts.upper.value += other.counts.upper.value;
    brackets.lower.value += other.brackets.lower.value;
    brackets.upper.value += other.brackets.upper.value;
  }
};

// One axis of a batch of cells on their way through the base. A true orbit from a cell stays within its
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
        floors_(base.size(), padded_lanes(brackets_.size()),
                std::min<std::uint64_t>(steps_in_block, witness.steps)),
        walks_(base.size()) {
    for (std::size_t axis = 0; axis < base.size(); ++axis) start_walk(axis);
  }

  Sums run(VectorKernel kernel, Job& job) {
    for (std::uint64_t done = 0; done < witness_.steps; done += floors_.steps) {
      if (done % steps_between_polls == 0) job.poll();
      floors_.steps = std::min<std::uint64_t>(floors_.capacity, witness_.steps - done);
      for (std::size_t axis = 0; axis < base_.size(); ++axis) {
        walk_grid(base_[axis], walks_[axis].points, walks_[axis].clearances,
                  std::span(floors_.centres).subspan(floors_.index(axis, 0, 0), floors_.steps * floors_.lanes));
      }
      kernel.advance(floors_, brackets_);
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
    walk.clearances.assign(floors_.lanes, grid_size);
    for (std::size_t lane = 0; lane < floors_.lanes; ++lane) {
      const auto [from, to] = cell(lane, axis);
      walk.points.push_back(from + (to - from) / 2);
      walk.spreads.push_back((to - from + 1) / 2 +
                             static_cast<std::int64_t>(witness_.steps) * base_[axis].shift_error);
      // In whole units of 2^-52: one for the truncated centre, and one for the truncated spread.
      const double radius = static_cast<double>((walk.spreads.back() >> (grid_bits - 52)) + 2) * 0x1p-52;
      for (std::size_t step = 0; step < floors_.capacity; ++step)
        floors_.radii[floors_.index(axis, step, lane)] = radius;
    }
  }

  Sums sums() {
    const auto steps = static_cast<std::int64_t>(witness_.steps);
    Sums total;
    for (std::size_t lane = 0; lane < brackets_.size(); ++lane) {
      const bool clear = std::ranges::all_of(
          walks_, [&](const AxisWalk& walk) { return walk.clearances[lane] > walk.spreads[lane] + 1; });
      const Bracket<double>& bracket = brackets_[lane];
      Bounds<std::int64_t>& counts = witness_.counts[first_ + lane];
      counts = {{steps * witness_.reach.lower.value}, {steps * witness_.reach.upper.value}};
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
  Floors<double> floors_;
  std::vector<AxisWalk> walks_;
};

std::size_t count_disjoint_cells(const std::vector<std::vector<GridCell>>& axes) {
  std::size_t count = 1;
  for (const std::vector<GridCell>& cells : axes) {
    std::int64_t reached = 0;
    for (const GridCell& cell : cells) {
      if (cell.from < reached || cell.to <= cell.from || cell.to > grid_size)
        throw std::logic_error("cells overlap");
      reached = cell.to;
    }
    count *= cells.size();
  }
  return count;
}

}  // namespace

Attempt prove_direct(const FibreMap& map, const VectorKernel& kernel, const std::vector<GridExchange>& base,
                     std::vector<std::vector<GridCell>> axes, std::uint64_t steps, Job& job) {
  if (steps == 0 || steps > limits::orbit_steps || axes.size() != base.size())
    throw std::logic_error("the direct method is misused");
  auto witness = std::make_shared<DirectWitness>();
  witness->steps = steps;
  // The extra turn spares a checker from having to prove a bound that is attained.
  const Reach reach{{map.reach.lower.value - 1}, {map.reach.upper.value + 1}};
  witness->reach = reach;
  witness->counts.resize(count_disjoint_cells(axes));
  witness->axes = std::move(axes);

  Sums total;
  std::mutex adding;
  parallel_for((witness->counts.size() + cells_in_batch - 1) / cells_in_batch, [&](std::size_t batch) {
    const Sums part = Batch(*witness, base, batch * cells_in_batch).run(kernel, job);
    const std::scoped_lock lock(adding);
    total.add(part);
  });

  const Rational unit = power_of_two(-grid_bits * static_cast<long>(base.size()));
  const Rational per_step = ratio(1, steps);
  const auto mean = [&](const Bounds<Integer>& sum, const Rational& scale) {
    return Range{{sum.lower.value}, {sum.upper.value}} * (unit * scale * per_step);
  };
  const Range slivers = Range{{reach.lower.value}, {reach.upper.value}} * (1 - Rational(total.volume) * unit);
  const Range counts = mean(total.counts, 1);
  const Range brackets = mean(total.brackets, power_of_two(-fraction_bits));
  return {Method::direct,
          {counts + slivers},
          {width_of(counts) - width_of(brackets), width_of(brackets)},
          std::move(witness),
          brackets + slivers + Range{{-per_step}, {per_step}}};
}

}  // namespace rotcert::core
