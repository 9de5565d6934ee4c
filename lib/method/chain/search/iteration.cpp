#include "method/chain/search/iteration.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace rotcert::core {
namespace {

constexpr std::size_t marks_in_block = 2048;
constexpr std::size_t entries_in_task = std::size_t{1} << 17U;
// Staying put now and then damps the oscillation of a periodic chain.
constexpr double damping = 0.9;
constexpr std::size_t most_levelled_states = 300;

struct BlockGains {
  double least = 0;
  double most = 0;
  double total = 0;
};

// The mean of `size` values from mark j + first on, for each j. Only the changes of the mean are summed, as
// they are small and so lose little to rounding.
void noise_means(std::span<const double> values, std::size_t first, std::size_t size,
                 std::vector<double>& means) {
  const std::size_t marks = values.size();
  const int mark_bits = std::countr_zero(marks);
  const auto at = [&](std::size_t mark) {
    return values[mark & (marks - 1)] + static_cast<double>(static_cast<std::int64_t>(mark >> mark_bits));
  };
  const std::size_t laps = size / marks;
  const std::size_t lap_pairs = laps * (laps - 1) / 2;
  long double total = static_cast<long double>(marks) * lap_pairs;
  for (std::size_t i = 0; laps > 0 && i < marks; ++i) total += at(first + i) * static_cast<double>(laps);
  for (std::size_t i = laps * marks; i < size; ++i) total += at(first + i);
  const double share = 1 / static_cast<double>(size);
  means.resize(marks);
  for (std::size_t block = 0; block < marks; block += marks_in_block) {
    const auto start = static_cast<double>(total * share);
    double change = 0;
    for (std::size_t j = block; j < std::min(marks, block + marks_in_block); ++j) {
      means[j] = start + change * share;
      change += at(j + first + size) - at(j + first);
    }
    total += change;
  }
}

// Solves the system whose last column is its right-hand side, with partial pivoting.
std::vector<double> solve(std::vector<std::vector<double>> rows) {
  const std::size_t size = rows.size();
  for (std::size_t column = 0; column < size; ++column) {
    const auto rest = std::span(rows).subspan(column);
    std::swap(rows[column], *std::ranges::max_element(rest, {}, [&](const std::vector<double>& row) {
                return std::abs(row[column]);
              }));
    for (std::size_t row = 0; row < size; ++row) {
      const double multiple = row == column ? 0 : rows[row][column] / rows[column][column];
      for (std::size_t i = column; i <= size; ++i) rows[row][i] -= multiple * rows[column][i];
    }
  }
  std::vector<double> solution;
  for (std::size_t i = 0; i < size; ++i) solution.push_back(rows[i][size] / rows[i][i]);
  return solution;
}

}  // namespace

void ValueIteration::resize(std::size_t states, std::size_t marks) {
  std::vector<double> finer(states * marks);
  const std::size_t parts = marks / marks_;
  for (std::size_t state = 0; state < states; ++state) {
    const std::span<const double> old = std::span(values_).subspan(state * states_ / states * marks_, marks_);
    for (std::size_t j = 0; j < marks_; ++j) {
      const double rise = ((j + 1 < marks_ ? old[j + 1] : old[0] + 1) - old[j]) / static_cast<double>(parts);
      for (std::size_t part = 0; part < parts; ++part)
        finer[state * marks + j * parts + part] = old[j] + rise * static_cast<double>(part);
    }
  }
  values_ = std::move(finer);
  states_ = states;
  marks_ = marks;
}

double ValueIteration::sweep_cost(const Noise& noise, std::size_t marks) {
  double entries = noise.spread ? 4 : 0;
  for (const std::vector<Edge>& edges : noise.edges) entries += static_cast<double>(edges.size()) + 2;
  return 0.7 * entries * static_cast<double>(marks) + 2000;
}

// Measures the gains of the present values, and writes the values of one step later to `next`.
void ValueIteration::sweep(const Noise& noise, const RoundedMaps& maps,
                           std::span<const std::vector<double>> chances, std::vector<double>& next, Job& job) {
  const auto [first, size] = maps.noise_marks_of(side_);
  if (maps.noise_marks) noise_means(values_, first, size, means_);
  const std::span<const double> after = maps.noise_marks ? means_ : values_;
  const std::size_t block = std::min(marks_, marks_in_block);
  const std::size_t blocks = values_.size() / block;
  const std::size_t blocks_in_task = entries_in_task / (block * noise.edges.front().size()) + 1;
  const int mark_bits = std::countr_zero(marks_);
  const auto mask = static_cast<std::uint32_t>(marks_ - 1);
  const double drift = (least_gain_ + most_gain_) / 2;
  std::vector<BlockGains> gains(blocks);
  const auto run_block = [&](std::size_t index) {
    const std::size_t state = index * block / marks_;
    const std::span<double> out = std::span(next).subspan(index * block, block);
    std::ranges::fill(out, 0);
    for (std::size_t e = 0; e < noise.edges[state].size(); ++e) {
      const Edge& edge = noise.edges[state][e];
      const std::span<const std::uint32_t> images = maps.row(side_, edge.map).subspan(index * block % marks_);
      const std::span<const double> target = after.subspan(edge.target * marks_);
      const double chance = chances[state][e];
      const auto turns = static_cast<std::int32_t>(maps.turns[edge.map]);
      for (std::size_t i = 0; i < block; ++i) {
        out[i] +=
            chance * (target[images[i] & mask] + (static_cast<std::int32_t>(images[i] >> mark_bits) + turns));
      }
    }
    const std::span<const double> old = std::span(values_).subspan(index * block, block);
    BlockGains found{out[0] - old[0], out[0] - old[0]};
    for (std::size_t i = 0; i < block; ++i) {
      const double gain = out[i] - old[i];
      found = {std::min(found.least, gain), std::max(found.most, gain), found.total + gain};
      out[i] = old[i] + damping * (gain - drift);
    }
    gains[index] = found;
  };
  parallel_for((blocks + blocks_in_task - 1) / blocks_in_task, [&](std::size_t task) {
    job.poll();
    for (std::size_t index = task * blocks_in_task; index < std::min(blocks, (task + 1) * blocks_in_task);
         ++index) {
      run_block(index);
    }
  });
  least_gain_ = std::ranges::min(gains, {}, &BlockGains::least).least;
  most_gain_ = std::ranges::max(gains, {}, &BlockGains::most).most;
  state_gains_.assign(states_, 0);
  for (std::size_t index = 0; index < blocks; ++index)
    state_gains_[index * block / marks_] += gains[index].total / static_cast<double>(marks_);
  job.record(0, sweep_cost(noise, marks_));
}

// Adds to each state the constant that evens out the states' mean gains. Where the noise switches rarely,
// sweeps would take as long to do that as it takes to switch.
void ValueIteration::level_states(const Noise& noise, std::span<const std::vector<double>> chances) {
  std::vector<std::vector<double>> rows(states_, std::vector<double>(states_ + 1));
  for (std::size_t state = 0; state < states_; ++state) {
    for (std::size_t e = 0; e < noise.edges[state].size(); ++e) {
      if (noise.edges[state][e].target == state) continue;
      rows[state][state] += chances[state][e];
      rows[state][noise.edges[state][e].target] -= chances[state][e];
    }
    // State 0 keeps its values, so its column is free to stand for the common gain.
    rows[state][0] = 1;
    rows[state][states_] = state_gains_[state];
  }
  const std::vector<double> offsets = solve(std::move(rows));
  if (!std::ranges::all_of(offsets, [](double offset) { return std::abs(offset) < 0x1p36; })) return;
  for (std::size_t i = marks_; i < values_.size(); ++i) values_[i] += offsets[i / marks_];
}

void ValueIteration::iterate(const Noise& noise, const RoundedMaps& maps, std::size_t sweeps, bool averaged,
                             Job& job) {
  std::vector<std::vector<double>> chances;
  for (const std::vector<Edge>& edges : noise.edges) {
    chances.push_back(of_chances(edges, [](const Real& chance) { return chance.approximate(); }));
  }
  std::vector<double> next(values_.size());
  std::vector<double> mean(averaged ? values_.size() : 0);
  for (std::size_t done = 0; done < sweeps; ++done) {
    sweep(noise, maps, chances, next, job);
    values_.swap(next);
    for (std::size_t i = 0; i < mean.size(); ++i)
      mean[i] += (values_[i] - mean[i]) / static_cast<double>(done + 1);
  }
  if (averaged) values_.swap(mean);
  sweep(noise, maps, chances, next, job);
  // Levelling is safe once the states' gains differ by more than they vary within a state.
  const auto [least, most] = std::ranges::minmax(state_gains_);
  if (averaged && states_ <= most_levelled_states && most - least > 0.75 * (most_gain_ - least_gain_)) {
    level_states(noise, chances);
    sweep(noise, maps, chances, next, job);
  }
}

double ValueIteration::largest_value() const {
  return std::abs(std::ranges::max(values_, {}, [](double value) { return std::abs(value); }));
}

std::vector<std::int64_t> ValueIteration::rounded_values(int scale_bits) const {
  const std::int64_t turn = std::int64_t{1} << scale_bits;
  std::vector<std::int64_t> rounded(values_.size());
  for (std::size_t i = 0; i < values_.size(); ++i) {
    rounded[i] = static_cast<std::int64_t>(values_[i] * static_cast<double>(turn));
    const std::size_t j = i & (marks_ - 1);
    if (j > 0) rounded[i] = std::clamp(rounded[i], rounded[i - 1], rounded[i - j] + turn);
  }
  return rounded;
}

}  // namespace rotcert::core
