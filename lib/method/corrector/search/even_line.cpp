#include "method/corrector/search/even_line.hpp"
#include <cmath>
#include "job/parallel_for.hpp"
#include "method/corrector/search/line_values.hpp"
#include "method/corrector/search/poisson.hpp"

namespace rotcert::core {
namespace {

constexpr int even_sweeps = 4;
constexpr int share_steps = 4;
// Where orbits seem never to go, they are taken to spend this much of the time that the length would give.
constexpr double least_density = 0.02;
constexpr int most_halvings = 4;
constexpr std::size_t first_knots = std::size_t{1} << first_knot_depth;

}  // namespace

EvenLine::EvenLine(std::size_t states)
    : depths(states, std::vector<std::uint8_t>(first_knots, first_knot_depth)),
      values(states, std::vector<double>(first_knots)),
      shares(states, std::vector<float>(first_knots, 1.0F / static_cast<float>(first_knots * states))) {}

double EvenLine::knots() const {
  double count = 0;
  for (const auto& row : depths) count += static_cast<double>(row.size());
  return count;
}

void EvenLine::solve_closely(const PointEquation& equation, Job& job) {
  std::vector<double> all;
  for (const std::vector<double>& row : values) all.insert(all.end(), row.begin(), row.end());
  const auto unpack = [&](std::span<const double> packed) {
    for (std::vector<double>& row : values) {
      std::ranges::copy(packed.first(row.size()), row.begin());
      packed = packed.subspan(row.size());
    }
  };
  const auto find_means = [&](std::span<const double> line, std::span<double> means) {
    job.poll();
    job.record(0, 6 * equation.entries());
    unpack(line);
    PointEquation::Step step;
    auto next = means.begin();
    for (const auto& block : equation.blocks()) {
      equation.find_means(block, values, step);
      next = std::copy_n(step.means.begin() + PointEquation::halo, block.count, next);
    }
  };
  std::vector<double> drifts(all.size());
  find_means(std::vector<double>(all.size()), drifts);
  const auto step_on = [&](std::span<const double> line, std::span<double> means) {
    find_means(line, means);
    for (std::size_t k = 0; k < drifts.size(); ++k) means[k] -= drifts[k];
  };
  make_gain_even(all, drifts, step_on, loss / 2, job);
  unpack(all);
}

void EvenLine::sweep_evenly(const PointEquation& equation) {
  PointEquation::Step step;
  const auto& blocks = equation.blocks();
  for (int sweep = 0; sweep < even_sweeps; ++sweep) {
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      Watch::spend(1);
      const std::size_t index = sweep % 2 == 0 ? i : blocks.size() - 1 - i;
      const auto reads_itself = [&](const auto& run) { return run.first <= index && index < run.second; };
      for (int repeat = std::ranges::any_of(equation.reads_of(index), reads_itself) ? 16 : 1; repeat > 0;
           --repeat) {
        equation.find_means(blocks[index], values, step);
        for (std::size_t k = 0; k < blocks[index].count; ++k)
          values[blocks[index].state][blocks[index].first + k] = step.means[k + PointEquation::halo] - gain;
      }
    }
  }
}

double EvenLine::survey(const PointEquation& equation, Job& job) {
  struct Sums {
    double gain = 0;
    double unevenness = 0;
    double loss = 0;
    double share = 0;
  };
  constexpr std::size_t blocks_in_task = 256;
  const std::span blocks = equation.blocks();
  bulges.clear();
  for (const auto& row : depths) bulges.emplace_back(row.size());
  std::vector<Sums> parts((blocks.size() + blocks_in_task - 1) / blocks_in_task);
  parallel_for(parts.size(), [&](std::size_t task) {
    job.poll();
    std::array<PointEquation::Step, 2> steps;
    for (const auto& block : blocks.subspan(task * blocks_in_task,
                                            std::min(blocks_in_task, blocks.size() - task * blocks_in_task))) {
      equation.find_step(block, values, -1, steps[0]);
      equation.find_step(block, values, 1, steps[1]);
      for (std::size_t k = block.first; k < block.first + block.count; ++k) {
        const std::size_t i = k - block.first + PointEquation::halo;
        double bulge = 0;
        for (const PointEquation::Step& step : steps) {
          const double range = step.past_start[i] + step.past_end[i];
          bulge += std::min(step.bulges[i], range) / 2;
        }
        bulges[block.state][k] = static_cast<float>(bulge);
        const double share = shares[block.state][k];
        const double excess = steps[0].means[i] - values[block.state][k] - gain;
        parts[task] = {parts[task].gain + share * excess, parts[task].unevenness + share * std::abs(excess),
                       parts[task].loss + weight_of(block.state, k) * bulge, parts[task].share + share};
      }
    }
  });
  job.record(0, 40 * equation.entries());
  Sums all;
  for (const Sums& part : parts)
    all = {all.gain + part.gain, all.unevenness + part.unevenness, all.loss + part.loss,
           all.share + part.share};
  gain += all.gain / all.share;
  loss = all.loss + 0x1p-50;
  return all.unevenness;
}

void EvenLine::make_even(const PointEquation& equation, Job& job) {
  const bool is_small = knots() < 4096;
  parallel_for(2, [&](std::size_t task) {
    if (task == 0) return is_small ? solve_closely(equation, job) : sweep_evenly(equation);
    for (int step = 0; step < share_steps * (is_small ? 4 : 1); ++step) {
      AtKnots<float> later = equation.pushed(shares);
      // Half a step damps what only alternates.
      for (std::size_t state = 0; step % share_steps == 0 && state < later.size(); ++state) {
        for (std::size_t k = 0; k < later[state].size(); ++k)
          later[state][k] = (later[state][k] + shares[state][k]) / 2;
      }
      shares = std::move(later);
    }
  });
  job.record(0, 9 * (even_sweeps + share_steps) * equation.entries());
  if (survey(equation, job) > loss / 2 && !is_small) {
    solve_closely(equation, job);
    survey(equation, job);
  }
}

double EvenLine::weight_of(std::size_t state, std::size_t k) const {
  const std::vector<float>& row = shares[state];
  return (row[k] + row[k + 1 == row.size() ? 0 : k + 1]) / 2 +
         least_density / static_cast<double>(depths.size() << depths[state][k]);
}

bool EvenLine::split(double growth) {
  constexpr int levels_in_octave = 4;
  const auto level_of = [&](std::size_t state, std::size_t k) {
    const double part = weight_of(state, k) * bulges[state][k] / loss;
    return static_cast<std::uint8_t>(std::fmin(std::fmax(255 + levels_in_octave * std::log2(part), 0), 255));
  };
  const auto halvings = [](int level, int least) {
    return level < least ? 0 : std::min(1 + (level - least) / (2 * levels_in_octave), most_halvings);
  };
  AtKnots<std::uint8_t> times = depths;
  std::array<double, 256> counts{};
  for (std::size_t state = 0; state < times.size(); ++state) {
    for (std::size_t k = 0; k < times[state].size(); ++k) {
      times[state][k] = depths[state][k] + most_halvings > deepest_knot ? 0 : level_of(state, k);
      ++counts.at(times[state][k]);
    }
  }
  const auto size_from = [&](int least) {
    double size = 0;
    for (int level = 0; level < 256; ++level)
      size += std::ldexp(counts.at(static_cast<std::size_t>(level)), halvings(level, least));
    return size;
  };
  int least = 255;
  while (least > 1 &&
         (size_from(least) == knots() || size_from(least - 1) + size_from(least) <= 2 * growth * knots()))
    --least;
  const double before = knots();
  for (std::size_t state = 0; state < times.size(); ++state) {
    std::vector<float> finer;
    for (std::size_t k = 0; k < times[state].size(); ++k) {
      times[state][k] = static_cast<std::uint8_t>(halvings(times[state][k], least));
      const std::size_t parts = std::size_t{1} << times[state][k];
      finer.insert(finer.end(), parts, shares[state][k] / static_cast<float>(parts));
    }
    shares[state] = std::move(finer);
    values[state] = on_split_knots(values[state], times[state]);
    depths[state] = split_depths(depths[state], times[state]);
  }
  return knots() > before;
}

}  // namespace rotcert::core
