#include "method/corrector/search/one_sided.hpp"
#include <cmath>
#include <numeric>

namespace rotcert::core {
namespace {

// A knot gives way by this share of its bulges more than it must, and then may stay while its means change a
// little.
constexpr double slack_share = 0.12;
// Of the range of the interval beside it.
constexpr double deepest_dip = 0.7;
constexpr int most_sweeps = 400;
// In sweeps of all blocks.
constexpr double most_relaxing = 48;
constexpr int most_repeats = 8;

// Gauss and Seidel's iteration, on the blocks whose means have changed.
class Relaxation {
 public:
  Relaxation(const PointEquation& equation, const EvenLine& even, double sign, double loss_ratio)
      : equation_(equation),
        even_(even),
        sign_(sign),
        values_(even.values),
        changed_(equation.blocks().size(), 1),
        relaxed_(changed_.size(), 0),
        losses_(changed_.size()),
        gain_(even.gain + sign * 0.9 * loss_ratio * even.loss) {}

  [[nodiscard]] double loss() const { return std::reduce(losses_.begin(), losses_.end()); }

  AtKnots<double> run(Job& job) {
    const std::size_t count = changed_.size();
    double work = 0;
    for (int sweep = 0; sweep < most_sweeps && work < most_relaxing; ++sweep) {
      std::size_t relaxed = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t block = sweep % 2 == 0 ? i : count - 1 - i;
        for (int repeat = 0; repeat < most_repeats && is_due(block); ++repeat, ++relaxed) relax(block);
      }
      if (relaxed == 0) break;
      const double share = static_cast<double>(relaxed) / static_cast<double>(count);
      job.record(0, equation_.entries() * (20 * share + 0.15));
      job.poll();
      work += share;
      // The gain can be had only if the knots give way by less on average. It never moves back, nor in the end
      // do they.
      const double reserve = 1 + 0.02 * std::max(work - 6, 0.0);
      gain_ = even_.gain + sign_ * std::max(sign_ * (gain_ - even_.gain), loss() * reserve);
      if (sweep >= 8) laziness_ *= 1.2;
    }
    return std::move(values_);
  }

 private:
  [[nodiscard]] bool is_due(std::size_t block) const {
    return std::ranges::any_of(equation_.reads_of(block), [&](const auto& run) {
      return std::any_of(changed_.begin() + run.first, changed_.begin() + run.second,
                         [&](std::uint64_t time) { return time > relaxed_[block]; });
    });
  }

  // How far the two ends of an interval must give way. The end at which the mean is worst gives way by less
  // than the range of the interval beside it, or it would make a dip, whose images would make more. The other
  // makes up for that.
  [[nodiscard]] std::pair<double, double> ways_of(std::size_t i) const {
    const double bulge = step_.bulges[i];
    const bool start_is_worst = step_.past_start[i] <= step_.past_end[i];
    const auto [near, far] = std::minmax(step_.past_start[i], step_.past_end[i]);
    const std::size_t beside = start_is_worst ? i - 1 : i + 1;
    const double first =
        bulge >= far
            ? near
            : std::min(bulge, near + deepest_dip * (step_.past_start[beside] + step_.past_end[beside]));
    const double second = bulge >= far     ? far
                          : first == bulge ? bulge
                                           : first + (bulge - first) * (far - near) / (bulge - near);
    return start_is_worst ? std::pair(first, second) : std::pair(second, first);
  }

  void relax(std::size_t index) {
    const auto& block = equation_.blocks()[index];
    equation_.find_step(block, values_, sign_, step_);
    relaxed_[index] = ++time_;
    std::vector<double>& values = values_[block.state];
    const std::vector<float>& bulges = even_.bulges[block.state];
    losses_[index] = 0;
    double way_before = ways_of(PointEquation::halo - 1).second;
    for (std::size_t k = block.first; k < block.first + block.count; ++k) {
      const std::size_t i = k - block.first + PointEquation::halo;
      const auto [own_way, next_way] = ways_of(i);
      const double slack =
          slack_share * (std::max(bulges[k], bulges[(k == 0 ? bulges.size() : k) - 1]) + even_.loss / 4);
      const double way = std::max(std::exchange(way_before, next_way), own_way) + slack;
      losses_[index] += even_.shares[block.state][k] * way;
      const double wanted = step_.means[i] + sign_ * way - gain_;
      if (const double lag = sign_ * (wanted - values[k]); lag > slack || -lag > laziness_ * slack) {
        values[k] = wanted;
        changed_[index] = ++time_;
      }
    }
  }

  const PointEquation& equation_;
  const EvenLine& even_;
  double sign_;
  AtKnots<double> values_;
  /// For each block: when its values last changed, when it was last relaxed, and its share of the loss.
  std::vector<std::uint64_t> changed_;
  std::vector<std::uint64_t> relaxed_;
  std::vector<double> losses_;
  std::uint64_t time_ = 1;
  double gain_;
  /// A knot moves back only if it has given way by this many slacks too much.
  double laziness_ = 1;
  PointEquation::Step step_;
};

}  // namespace

AtKnots<double> one_sided_line(const PointEquation& equation, const EvenLine& even, double sign,
                               double& loss_ratio, Job& job) {
  Relaxation relaxation(equation, even, sign, loss_ratio);
  AtKnots<double> line = relaxation.run(job);
  loss_ratio = std::min(relaxation.loss() / even.loss, 5.0);
  return line;
}

}  // namespace rotcert::core
