#include <fmt/core.h>
#include <cmath>
#include "job/parallel_for.hpp"
#include "method/corrector/search/line_searches.hpp"
#include "method/corrector/search/line_values.hpp"
#include "method/corrector/search/one_sided.hpp"
#include "method/corrector/search/poisson.hpp"

namespace rotcert::core {
namespace {

constexpr int even_sweeps = 4;
constexpr int share_steps = 4;
constexpr double largest_growth = 1.6;
// Where orbits seem never to go, they are taken to spend this much of the time that the length would give.
constexpr double least_density = 0.02;
// Nominal nanoseconds for each entry: of all the work up to a proof.
constexpr double cost_of_entry = 1500;
constexpr int most_halvings = 4;
constexpr int most_idle_proofs = 4;

// Refines the knots where the bulges of the even line, weighed by the time spent there, are greatest. Then it
// proves a line for each side.
class PointLines final : public Strategy {
 public:
  PointLines(const LineProof& proof, const LineGoal& goal) : proof_(proof), goal_(goal) {
    constexpr std::size_t size = std::size_t{1} << first_knot_depth;
    const std::size_t states = proof.states().size();
    depths_.assign(states, std::vector<std::uint8_t>(size, first_knot_depth));
    even_.values.assign(states, std::vector<double>(size));
    even_.shares.assign(states, std::vector<float>(size, 1.0F / static_cast<float>(size * states)));
  }

  bool improve(const Stage& stage) override {
    Job& job = stage.job;
    // The line 0 is the best one if the average depends on the start.
    if (!best_)
      prove({depths_, 0,
             AtKnots<std::int64_t>(depths_.size(), std::vector<std::int64_t>(depths_.front().size()))},
            stage);
    credit_ += stage.effort;
    while (obstacle_.empty() && width_of(best_.value().rho().range) > stage.width &&
           credit_ > 1.5 * cost_of_entry * entries(false) * (has_proved_ ? 1 : 0)) {
      const double before = job.effort();
      grow_and_prove(std::min(credit_ / cost_of_entry / entries(true), job.memory_limit() / knot_bytes()),
                     stage);
      credit_ -= job.effort() - before;
    }
    stage.offer(best_.value());
    return obstacle_.empty();
  }

  [[nodiscard]] std::optional<double> rate() const override { return rate_; }
  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  [[nodiscard]] double knots() const {
    double count = 0;
    for (const auto& row : depths_) count += static_cast<double>(row.size());
    return count;
  }

  // For each knot, or in all.
  [[nodiscard]] double entries(bool for_each_knot) const {
    double count = 0;
    for (const auto& [cells, targets] : proof_.states())
      count += static_cast<double>(cells.size() * targets.size());
    return count / static_cast<double>(depths_.size()) * (for_each_knot ? 1 : knots());
  }

  [[nodiscard]] double knot_bytes() const {
    return 80 + 12 * static_cast<double>(proof_.states().front().cells.size()) + entries(true) / 2;
  }

  void prove(LineWitness witness, const Stage& stage) {
    LineProof::Diagnosis unused;
    const ProvedEnclosure proved = proof_.from(std::move(witness), {}, unused, stage.job);
    last_width_ = to_double(width_of(proved.rho().range), Round::up);
    const bool gains = !best_ || last_width_ < 0.9 * to_double(width_of(best_->rho().range), Round::up);
    idle_proofs_ = gains ? 0 : idle_proofs_ + 1;
    if (!best_ || width_of(proved.rho().range) < width_of(best_->rho().range)) stage.offer(*(best_ = proved));
  }

  void grow_and_prove(double most, const Stage& stage) {
    Job& job = stage.job;
    most = std::min({most, static_cast<double>(most_knots), std::max(16 * knots(), 4096.0)});
    if (has_proved_ && most < 1.1 * knots())
      return void(obstacle_ = limit_on_lines(2 * knots() * knot_bytes(), job));
    const Level before{knots(), even_.loss};
    std::optional<PointEquation> equation;
    for (bool is_first = true;; is_first = false) {
      if (has_proved_ || !is_first) {
        const double needed = knots() * std::pow(width_for_loss_ * even_.loss / goal_.width, 1 / rate_) * 1.05;
        if (!is_first && (width_for_loss_ * even_.loss <= goal_.width || 1.2 * knots() > most)) break;
        equation.reset();
        const double growth = std::clamp(std::min(needed, most) / knots(), 1.1, largest_growth);
        if (!split(growth) && !is_first) most = 0;
      }
      job.set_activity(fmt::format("corrector on {:.0f} knots", knots()));
      make_even(equation.emplace(proof_, depths_, job), job);
    }
    std::array<LineValues, 2> sides;
    parallel_for(2, [&](std::size_t side) {
      AtKnots<double> line = one_sided_line(*equation, even_, side == 0 ? -1 : 1, loss_ratios_.at(side), job);
      const double middle = line.front().front();
      for (std::vector<double>& row : line)
        sides.at(side).push_back(rounded_row(std::exchange(row, {}), middle, goal_.scale_bits));
    });
    equation.reset();
    prove({depths_, goal_.scale_bits, std::move(sides[0]), std::move(sides[1])}, stage);
    width_for_loss_ = std::clamp(1.08 * last_width_ / even_.loss, 2.5, 16.0);
    if (has_proved_ && knots() > 2 * before.knots)
      rate_ = std::clamp(std::log(before.loss / even_.loss) / std::log(knots() / before.knots), 0.5, 2.0);
    has_proved_ = true;
    if (idle_proofs_ >= most_idle_proofs && (knots() > 0x1p16 || idle_proofs_ >= 4 * most_idle_proofs))
      obstacle_ = "Finer broken lines have stopped gaining.";
  }

  // For noise that mixes slowly.
  void solve_closely(const PointEquation& equation, Job& job) {
    std::vector<double> all;
    for (const std::vector<double>& row : even_.values) all.insert(all.end(), row.begin(), row.end());
    const auto unpack = [&](std::span<const double> packed) {
      for (std::vector<double>& row : even_.values) {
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
        equation.find_means(block, even_.values, step);
        next = std::copy_n(step.means.begin() + PointEquation::halo, block.count, next);
      }
    };
    std::vector<double> drifts(all.size());
    find_means(std::vector<double>(all.size()), drifts);
    const auto step_on = [&](std::span<const double> line, std::span<double> means) {
      find_means(line, means);
      for (std::size_t k = 0; k < drifts.size(); ++k) means[k] -= drifts[k];
    };
    make_gain_even(all, drifts, step_on, even_.loss / 2, job);
    unpack(all);
  }

  void sweep_evenly(const PointEquation& equation) {
    PointEquation::Step step;
    const auto& blocks = equation.blocks();
    for (int sweep = 0; sweep < even_sweeps; ++sweep) {
      for (std::size_t i = 0; i < blocks.size(); ++i) {
        Watch::spend(1);
        const std::size_t index = sweep % 2 == 0 ? i : blocks.size() - 1 - i;
        const auto reads_itself = [&](const auto& run) { return run.first <= index && index < run.second; };
        for (int repeat = std::ranges::any_of(equation.reads_of(index), reads_itself) ? 16 : 1; repeat > 0;
             --repeat) {
          equation.find_means(blocks[index], even_.values, step);
          for (std::size_t k = 0; k < blocks[index].count; ++k)
            even_.values[blocks[index].state][blocks[index].first + k] =
                step.means[k + PointEquation::halo] - even_.gain;
        }
      }
    }
  }

  // Finds the gain, the bulges and the loss, and returns the mean distance of the gain from what it was.
  double survey(const PointEquation& equation, Job& job) {
    struct Sums {
      double gain = 0;
      double unevenness = 0;
      double loss = 0;
      double share = 0;
    };
    constexpr std::size_t blocks_in_task = 256;
    const std::span blocks = equation.blocks();
    even_.bulges.clear();
    for (const auto& row : depths_) even_.bulges.emplace_back(row.size());
    std::vector<Sums> parts((blocks.size() + blocks_in_task - 1) / blocks_in_task);
    parallel_for(parts.size(), [&](std::size_t task) {
      job.poll();
      std::array<PointEquation::Step, 2> steps;
      for (const auto& block : blocks.subspan(
               task * blocks_in_task, std::min(blocks_in_task, blocks.size() - task * blocks_in_task))) {
        equation.find_step(block, even_.values, -1, steps[0]);
        equation.find_step(block, even_.values, 1, steps[1]);
        for (std::size_t k = block.first; k < block.first + block.count; ++k) {
          const std::size_t i = k - block.first + PointEquation::halo;
          double bulge = 0;
          for (const PointEquation::Step& step : steps) {
            const double range = step.past_start[i] + step.past_end[i];
            bulge += std::min(step.bulges[i], range) / 2;
          }
          even_.bulges[block.state][k] = static_cast<float>(bulge);
          const double share = even_.shares[block.state][k];
          const double excess = steps[0].means[i] - even_.values[block.state][k] - even_.gain;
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
    even_.gain += all.gain / all.share;
    even_.loss = all.loss + 0x1p-50;
    return all.unevenness;
  }

  void make_even(const PointEquation& equation, Job& job) {
    const bool is_small = knots() < 4096;
    if (even_.loss == 0) even_.loss = 1e-4;
    parallel_for(2, [&](std::size_t task) {
      if (task == 0) return is_small ? solve_closely(equation, job) : sweep_evenly(equation);
      for (int step = 0; step < share_steps * (is_small ? 4 : 1); ++step) {
        AtKnots<float> later = equation.pushed(even_.shares);
        // Half a step damps what only alternates.
        for (std::size_t state = 0; step % share_steps == 0 && state < later.size(); ++state) {
          for (std::size_t k = 0; k < later[state].size(); ++k)
            later[state][k] = (later[state][k] + even_.shares[state][k]) / 2;
        }
        even_.shares = std::move(later);
      }
    });
    job.record(0, 9 * (even_sweeps + share_steps) * equation.entries());
    if (survey(equation, job) > even_.loss / 2 && !is_small) {
      solve_closely(equation, job);
      survey(equation, job);
    }
  }

  // About the share of time spent on an interval.
  [[nodiscard]] double weight_of(std::size_t state, std::size_t k) const {
    const std::vector<float>& shares = even_.shares[state];
    return (shares[k] + shares[k + 1 == shares.size() ? 0 : k + 1]) / 2 +
           least_density / static_cast<double>(depths_.size() << depths_[state][k]);
  }

  // Halves the intervals that add most to the loss, the worst of them several times. False if there are none.
  bool split(double growth) {
    constexpr int levels_in_octave = 4;
    const auto level_of = [&](std::size_t state, std::size_t k) {
      const double loss = weight_of(state, k) * even_.bulges[state][k] / even_.loss;
      return static_cast<std::uint8_t>(std::fmin(std::fmax(255 + levels_in_octave * std::log2(loss), 0), 255));
    };
    const auto halvings = [](int level, int least) {
      return level < least ? 0 : std::min(1 + (level - least) / (2 * levels_in_octave), most_halvings);
    };
    AtKnots<std::uint8_t> times = depths_;
    std::array<double, 256> counts{};
    for (std::size_t state = 0; state < times.size(); ++state) {
      for (std::size_t k = 0; k < times[state].size(); ++k)
        ++counts.at(times[state][k] =
                        depths_[state][k] + most_halvings > deepest_knot ? 0 : level_of(state, k));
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
      std::vector<float> shares;
      for (std::size_t k = 0; k < times[state].size(); ++k) {
        const std::size_t parts =
            std::size_t{1} << (times[state][k] = static_cast<std::uint8_t>(halvings(times[state][k], least)));
        shares.insert(shares.end(), parts, even_.shares[state][k] / static_cast<float>(parts));
      }
      even_.shares[state] = std::move(shares);
      even_.values[state] = on_split_knots(even_.values[state], times[state]);
      depths_[state] = split_depths(depths_[state], times[state]);
    }
    return knots() > before;
  }

  struct Level {
    double knots;
    double loss;
  };

  const LineProof& proof_;
  LineGoal goal_;
  AtKnots<std::uint8_t> depths_;
  EvenLine even_;
  bool has_proved_ = false;
  double last_width_ = 0;
  double width_for_loss_ = 5;
  std::array<double, 2> loss_ratios_{1, 1};
  double rate_ = 1.3;
  double credit_ = 0;
  int idle_proofs_ = 0;
  std::optional<ProvedEnclosure> best_;
  std::string obstacle_;
};

}  // namespace

std::unique_ptr<Strategy> point_lines(const LineProof& proof, const LineGoal& goal) {
  return std::make_unique<PointLines>(proof, goal);
}

}  // namespace rotcert::core
