#include "method/direct/proof/skew_proof.hpp"
#include "formula/transform.hpp"
#include "method/proof/witness.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t skew_steps_in_block = 32;

std::int64_t middle_of(const GridCell& interval) { return interval.from + (interval.to - interval.from) / 2; }
std::int64_t radius_of(const GridCell& interval) { return (interval.to - interval.from) / 2; }

std::int64_t angle_on_grid(const Real& angle) {
  const Range range = angle.enclose(grid_bits + 2) * power_of_two(grid_bits);
  if (width_of(range) > 1) throw InputError("the angle of the base cannot be computed to 19 digits");
  return wrapped_to_grid(to_int64(floor_of(midpoint_of(range) + ratio(1, 2))));
}

}  // namespace

std::unique_ptr<SkewProof> SkewProof::of(const Model& model) {
  const SkewShift* shift = skew_shift_of(model.base);
  return std::unique_ptr<SkewProof>(shift != nullptr ? new SkewProof(model, shift->angle) : nullptr);
}

SkewProof::SkewProof(const Model& model, const Real& angle)
    : model_(&model), kernel_(model), angle_(angle_on_grid(angle)) {
  std::vector<Expr> formulas{model.maps.front().lift};
  for (const Matrix& matrix : model.matrices) std::ranges::copy(matrix.entries(), std::back_inserter(formulas));
  for (std::size_t axis = 0; axis < is_periodic_.size(); ++axis)
    is_periodic_.at(axis) = std::ranges::all_of(formulas, [&](const Expr& formula) {
      return substitute(formula, base_variable(axis), Expr(base_variable(axis)) + 1) == formula;
    });
}

// The first part of Lemma 24.2. Nothing unless all points of the interval, but perhaps its ends, agree.
std::optional<std::uint64_t> SkewProof::step_of_return(const GridCell& interval, std::int64_t band,
                                                       std::uint64_t returns) const {
  if (band == grid_size) return returns;
  std::int64_t centre = middle_of(interval);
  for (std::uint64_t step = 1; step <= most_steps; ++step) {
    centre = wrapped_to_grid(centre + angle_);
    const std::int64_t spread = radius_of(interval) + static_cast<std::int64_t>(step);
    const auto is_within = [&](std::int64_t from, std::int64_t to) {
      return from <= centre - spread && centre + spread <= to;
    };
    if (is_within(band, grid_size)) continue;
    if (!is_within(0, band)) break;
    if (--returns == 0) return step;
  }
  return std::nullopt;
}

// For each point of the circle within `spread` of `centre`, the lift is the formula's value at a point of the
// ball. A periodic form is known to be defined on [-1, 0), as it is what putting w + 1 for w gives there.
DoubleBall SkewProof::ball_on(std::size_t axis, std::int64_t centre, Wide spread) const {
  // A checker with coarser rounding must be able to see that the range keeps clear of 0.
  constexpr std::int64_t room = grid_size >> 48U;
  if (centre < spread + room || centre + spread + room > grid_size) {
    if (!is_periodic_.at(axis) || spread >= grid_size / 4) return {0.5, 0.5};
    if (centre > grid_size / 2) centre -= grid_size;
  }
  // In whole units of 2^-52: one for the truncated centre, and one for the truncated spread.
  constexpr int cut = grid_bits - 52;
  return {static_cast<double>(centre >> cut) * 0x1p-52,
          static_cast<double>((static_cast<std::int64_t>(spread) >> cut) + 2) * 0x1p-52};
}

// Lemma 24.2 and Lemma 2.2.
void SkewProof::follow(const SkewColumn& column, std::size_t first, std::span<Bracket<double>> brackets,
                       VectorKernel& kernel, Job& job) const {
  const Wide rows = column.counts.size();
  BaseBalls<double> balls(2, padded_lanes(brackets.size()), skew_steps_in_block);
  std::vector<std::int64_t> middles;
  for (std::size_t lane = 0; lane < balls.lanes; ++lane)
    middles.push_back(static_cast<std::int64_t>(Wide{2 * (first + std::min(lane, brackets.size() - 1)) + 1} *
                                                grid_size / (2 * rows)));
  // One unit for the rounded middle, and one for this quotient.
  const Wide half_row = grid_size / (2 * rows) + 2;
  const Wide half_column = radius_of(column.interval);
  std::int64_t across = middle_of(column.interval);
  std::int64_t risen = 0;
  for (std::uint64_t done = 0; done < column.steps; done += balls.steps) {
    if (done % (128 * skew_steps_in_block) == 0) job.poll();
    balls.steps = std::min<std::uint64_t>(balls.capacity, column.steps - done);
    for (std::size_t step = 0; step < balls.steps; ++step) {
      const Wide i = done + step;
      const Wide spread =
          half_row + (i < column.shear ? column.shear - i : i - column.shear) * half_column + i * i / 2;
      const auto put = [&](std::size_t axis, std::size_t lane, const DoubleBall& ball) {
        balls.centres[balls.index(axis, step, lane)] = ball.centre;
        balls.radii[balls.index(axis, step, lane)] = ball.radius;
      };
      const DoubleBall shared = ball_on(0, across, half_column + i);
      for (std::size_t lane = 0; lane < balls.lanes; ++lane) {
        put(0, lane, shared);
        put(1, lane, ball_on(1, wrapped_to_grid(middles[lane] + risen), spread));
      }
      risen = wrapped_to_grid(risen + across);
      across = wrapped_to_grid(across + angle_);
    }
    kernel.advance(balls, brackets);
  }
  job.record(column.steps * brackets.size(),
             static_cast<double>(column.steps) * kernel.step_cost(brackets.size()));
}

CellSums SkewProof::count(SkewColumn& column, Job& job) const {
  VectorKernel kernel = kernel_;
  CellSums sums;
  const Integer size = column.interval.to - column.interval.from;
  for (std::size_t first = 0; first < column.counts.size(); first += most_lanes) {
    std::vector<Bracket<double>> brackets(std::min(most_lanes, column.counts.size() - first));
    follow(column, first, brackets, kernel, job);
    for (std::size_t lane = 0; lane < brackets.size(); ++lane) {
      column.counts[first + lane] = {{brackets[lane].lower.value.turns}, {ceil_of(brackets[lane].upper.value)}};
      sums.add(size, brackets[lane]);
    }
  }
  // The floors over the cells count too.
  sums.volume *= column.steps;
  return sums;
}

ProvedEnclosure SkewProof::from_columns(std::int64_t band, std::uint64_t returns,
                                        std::span<const GridCell> intervals, std::size_t rows, Job& job) const {
  insist(
      band > 0 && band <= grid_size && returns >= 1 && returns <= most_steps && rows >= 1 && rows <= most_steps,
      "the direct method is misused");
  // The extra turn spares a checker from having to prove a bound that is attained.
  const LiftBounds& tight = model_->maps.front().lift_bounds();
  const LiftBounds bounds{{tight.lower.value - 1}, {tight.upper.value + 1}};
  SkewWitness witness{band, returns, rows, {}, bounds};
  std::int64_t reached = 0;
  for (const GridCell& interval : intervals) {
    insist(reached <= interval.from && interval.from < interval.to && interval.to <= band &&
               (interval.to - interval.from) % 2 == 0,
           "columns overlap, or have no middle");
    reached = interval.to;
    Watch::spend(1);
    if (const auto steps = step_of_return(interval, band, returns))
      witness.columns.push_back({interval, *steps, *steps / 2, std::vector<Bounds<std::int64_t>>(rows)});
  }

  CellSums total;
  std::mutex adding;
  parallel_for(witness.columns.size(), [&](std::size_t column) {
    const CellSums part = count(witness.columns[column], job);
    const std::scoped_lock lock(adding);
    total.add(part);
  });

  const Rational unit = power_of_two(-grid_bits) / Rational(Integer(rows) * returns);
  const Rational rest = 1 - Rational(total.volume) * unit;
  insist(rest >= 0, "the floors overlap");
  const Range slivers = Range{{bounds.lower.value}, {bounds.upper.value}} * rest;
  const Range counts = scaled(total.counts, unit);
  const Range brackets = scaled(total.brackets, unit * power_of_two(-CellSums::fraction_bits));
  const Rational per_step = ratio(1, returns);
  return {
      *model_,
      Method::direct,
      {counts + slivers},
      {width_of(counts) - width_of(brackets), width_of(brackets)},
      witness_of(std::move(witness)),
      band == grid_size ? std::optional(brackets + slivers + Range{{-per_step}, {per_step}}) : std::nullopt};
}

}  // namespace rotcert::core
