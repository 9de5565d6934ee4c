#include "method/corrector/search/line_equation.hpp"
#include <cmath>
#include <numeric>
#include "job/parallel_for.hpp"
#include "method/corrector/search/linear_algebra.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t sweeps_in_round = 4;
// A round of sweeps that leaves more than this share of the unevenness is followed by GMRES.
constexpr double slow_round = 0.7;
constexpr std::size_t most_gmres_steps = 60;
constexpr int most_gmres_cycles = 4;
constexpr double thinnest_window = 0x1p-24;

// Splits a range into tasks that each have enough to do.
void for_ranges(std::size_t size, std::size_t work_for_each, const std::function<void(std::size_t, std::size_t)>& task) {
  const std::size_t length = std::max<std::size_t>(65536 / work_for_each, most_lanes);
  if (size <= length) return task(0, size);
  parallel_for((size + length - 1) / length, [&](std::size_t i) { task(i * length, std::min(size, (i + 1) * length)); });
}

}  // namespace

LineEquation::LineEquation(const LineProof& proof, const Knots& knots, Job& job)
    : proof_(proof), knots_(knots), size_(knots.intervals()), drifts_(size_ * proof.states().size()) {
  for (std::size_t k = 0; proof.is_continuous() && k < size_; ++k) lengths_.push_back(knots.in_turns(k + 1) - knots.in_turns(k));
  std::size_t column = 0;
  for (std::size_t state = 0; state < proof.states().size(); ++state) {
    const auto& [cells, targets] = proof.states()[state];
    proof.is_continuous() ? windows_.resize(column + cells.size(), std::vector<Window>(size_))
                          : spots_.resize(column + cells.size(), std::vector<Spot>(size_));
    for_ranges(size_, 8 * cells.size(), [&, &cells = cells](std::size_t first, std::size_t end) {
      for (std::size_t i = 0; i < cells.size(); ++i) add_cell(cells[i], column + i, state, first, end);
    });
    column += cells.size();
    sweep_cost_ += static_cast<double>(size_) * (static_cast<double>(cells.size()) * (proof.is_continuous() ? 5 : 1.5) + 2 + 0.5 * static_cast<double>(targets.size()));
  }
  job.record(size_ * column, static_cast<double>(size_ * column) * (proof.is_continuous() ? 50 : 20));
}

LineEquation::Spot LineEquation::spot_of(const LinePlace& place) const {
  const auto length = static_cast<double>(knots_[place.interval + 1] - knots_[place.interval]);
  return {static_cast<std::uint32_t>(place.interval), static_cast<float>(static_cast<double>(place.offset) / length)};
}

LineEquation::Window LineEquation::window_round(double centre, double half) const {
  const auto place_at = [&](double offset) { return knots_.place_of(static_cast<std::int64_t>((centre - std::floor(centre) + offset) * 0x1p52)); };
  if (half < thinnest_window) return {spot_of(place_at(0)), {}, 0, 0};
  const LinePlace from = place_at(-half);
  const LinePlace to = place_at(half);
  Window window{spot_of(from), spot_of(to), static_cast<double>(to.turns - from.turns), 0};
  const auto position = [&](const Spot& spot) { return knots_.in_turns(spot.interval) + spot.fraction * lengths_[spot.interval]; };
  const double length = window.turns + position(window.to) - position(window.from);
  if (length > 0) window.inverse_length = 1 / length;
  return window;
}

void LineEquation::add_cell(const NoiseCell& cell, std::size_t column, std::size_t state, std::size_t first, std::size_t end) {
  std::array<double, most_lanes> centres{};
  std::array<double, most_lanes> smears{};
  const std::vector<LiftPiece>& pieces = proof_.pieces_of(cell);
  // Each knot goes to the last piece that starts at or before it.
  for (auto shared = pieces.rbegin(); shared != pieces.rend() && end > first; ++shared) {
    const LinePlace start = knots_.place_of(shared->start());
    const std::size_t own_first = std::max(first, start.interval + (start.offset > 0 ? 1 : 0));
    if (own_first >= end) continue;
    LiftPiece piece = *shared;
    for (std::size_t run = own_first; run < end; run += most_lanes) {
      const std::size_t count = std::min(most_lanes, end - run);
      Watch::spend(count / 16);
      piece.estimate(cell, knots_, run, std::span(centres).first(count), smears);
      for (std::size_t i = 0; i < count; ++i) {
        const double centre = centres.at(i);
        drifts_[state * size_ + run + i] += cell.chance.centre * (centre - knots_.in_turns(run + i));
        if (spots_.empty()) {
          windows_[column][run + i] = window_round(centre, smears.at(i));
        } else {
          spots_[column][run + i] = spot_of(knots_.place_of(static_cast<std::int64_t>((centre - std::floor(centre)) * 0x1p52)));
        }
      }
    }
    end = own_first;
  }
}

void LineEquation::average(std::span<const double> values, std::span<double> means) const {
  std::size_t column = 0;
  std::vector<double> mixed;
  std::vector<double> integrals(lengths_.size() + 1);
  for (std::size_t state = 0; state < proof_.states().size(); ++state) {
    const std::vector<NoiseCell>& cells = proof_.states()[state].cells;
    std::span<const double> next = values;
    if (proof_.states().size() > 1) {
      mixed.resize(size_);
      for_ranges(size_, 1, [&](std::size_t first, std::size_t end) {
        std::fill(mixed.begin() + static_cast<std::ptrdiff_t>(first), mixed.begin() + static_cast<std::ptrdiff_t>(end), 0.0);
        for (const auto& [target, chance] : proof_.states()[state].targets) {
          for (std::size_t k = first; k < end; ++k) mixed[k] += chance.centre * values[target * size_ + k];
        }
      });
      next = mixed;
    }
    const auto rise = [&](std::size_t k) { return next[k + 1 == size_ ? 0 : k + 1] - next[k]; };
    const auto at = [&](const Spot& spot) { return next[spot.interval] + spot.fraction * rise(spot.interval); };
    const auto partly = [&](const Spot& spot) {
      return spot.fraction * lengths_[spot.interval] * (next[spot.interval] + 0.5 * spot.fraction * rise(spot.interval));
    };
    for (std::size_t k = 0; k < lengths_.size(); ++k) integrals[k + 1] = integrals[k] + lengths_[k] * (next[k] + rise(k) / 2);
    const auto over = [&](const Window& window) {
      if (window.inverse_length == 0) return at(window.from);
      return window.inverse_length * (integrals[window.to.interval] - integrals[window.from.interval] + window.turns * integrals.back() +
                                      (partly(window.to) - partly(window.from)));
    };
    const std::span<double> own = means.subspan(state * size_, size_);
    for_ranges(size_, cells.size(), [&](std::size_t first, std::size_t end) {
      Watch::spend((end - first) * cells.size() / 256);
      std::ranges::fill(own.subspan(first, end - first), 0.0);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const double chance = cells[i].chance.centre;
        if (spots_.empty()) {
          for (std::size_t k = first; k < end; ++k) own[k] += chance * over(windows_[column + i][k]);
        } else {
          for (std::size_t k = first; k < end; ++k) own[k] += chance * at(spots_[column + i][k]);
        }
      }
    });
    column += cells.size();
  }
}

double LineEquation::solve(std::vector<double>& values, std::span<const double> offsets, double tolerance, Job& job) const {
  std::vector<double> gains(values.size());
  const auto find_gains = [&](std::span<const double> line) {
    job.poll();
    job.record(0, sweep_cost_);
    average(line, gains);
    for (std::size_t k = 0; !offsets.empty() && k < gains.size(); ++k) gains[k] += offsets[k % size_];
    double least = std::numeric_limits<double>::infinity();
    double most = -least;
    for (std::size_t k = 0; k < gains.size(); ++k) {
      const double gain = gains[k] += drifts_[k] - line[k];
      least = std::min(least, gain);
      most = std::max(most, gain);
    }
    return std::pair((least + most) / 2, most - least);
  };
  // The mean in this map stands for the unknown constant gain.
  const LinearMap equation = [&](std::span<const double> change, std::span<double> image) {
    job.poll();
    job.record(0, sweep_cost_ + 20 * static_cast<double>(change.size()));
    average(change, image);
    const double mean = std::reduce(change.begin(), change.end()) / static_cast<double>(change.size());
    for (std::size_t k = 0; k < change.size(); ++k) image[k] = change[k] - image[k] + mean;
  };
  const auto affordable_steps = static_cast<std::size_t>(job.memory_limit() / 64 / static_cast<double>(values.size()));

  auto [middle, unevenness] = find_gains(values);
  for (int cycles = 0; unevenness > tolerance;) {
    const double before = unevenness;
    for (std::size_t sweep = 0; sweep < sweeps_in_round && unevenness > tolerance; ++sweep) {
      // One short step in each round damps what only alternates.
      const double step = sweep == 0 && cycles > 0 ? 0.5 : 1;
      for (std::size_t k = 0; k < values.size(); ++k) values[k] += step * (gains[k] - middle);
      std::tie(middle, unevenness) = find_gains(values);
    }
    if (unevenness <= std::max(tolerance, slow_round * before)) continue;
    if (affordable_steps < 16 && unevenness < 0.98 * before) continue;
    if (++cycles > most_gmres_cycles) break;
    if (affordable_steps < 16) continue;
    for (double& gain : gains) gain -= middle;
    std::vector<double> changed = solve_by_gmres(equation, gains, std::min({most_gmres_steps, affordable_steps, values.size()}),
                                                 std::max(tolerance / unevenness / 4, 1e-6));
    for (std::size_t k = 0; k < values.size(); ++k) changed[k] += values[k];
    const auto [least, most] = std::ranges::minmax(changed);
    if (std::isfinite(std::reduce(changed.begin(), changed.end())) && most - least < most_line_turns &&
        find_gains(changed).second < 4 * unevenness) {
      values = std::move(changed);
    }
    std::tie(middle, unevenness) = find_gains(values);
  }
  return middle;
}

}  // namespace rotcert::core
