#include <fmt/core.h>
#include <cmath>
#include "job/parallel_for.hpp"
#include "method/corrector/search/line_searches.hpp"
#include "method/corrector/search/line_values.hpp"
#include "method/corrector/search/one_sided.hpp"

namespace rotcert::core {
namespace {

constexpr double largest_growth = 1.6;
// Nominal nanoseconds for each entry: of all the work up to a proof.
constexpr double cost_of_entry = 1500;
constexpr int most_idle_proofs = 4;

// Refines the knots where the bulges of the even line, weighed by the time spent there, are greatest. Then it
// proves a line for each side.
class PointLines final : public Strategy {
 public:
  PointLines(const LineProof& proof, const LineGoal& goal)
      : proof_(proof), goal_(goal), even_(proof.states().size()) {}

  bool improve(const Stage& stage) override {
    Job& job = stage.job;
    // The line 0 is the best one if the average depends on the start.
    if (!best_) {
      const AtKnots<std::int64_t> zeros(even_.depths.size(),
                                        std::vector<std::int64_t>(even_.depths.front().size()));
      prove({even_.depths, 0, zeros}, stage);
    }
    credit_ += stage.effort;
    while (obstacle_.empty() && width_of(best_.value().rho().range) > stage.width) {
      const double affordable = credit_ / cost_of_entry / entries_for_each_knot();
      if (affordable <= (has_proved_ ? 1.5 * even_.knots() : 0)) break;
      const double before = job.effort();
      grow_and_prove(std::min(affordable, job.memory_limit() / knot_bytes()), stage);
      credit_ -= job.effort() - before;
    }
    stage.offer(best_.value());
    return obstacle_.empty();
  }

  [[nodiscard]] std::optional<double> rate() const override { return rate_; }
  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  [[nodiscard]] double entries_for_each_knot() const {
    double count = 0;
    for (const auto& [cells, targets] : proof_.states())
      count += static_cast<double>(cells.size() * targets.size());
    return count / static_cast<double>(proof_.states().size());
  }

  [[nodiscard]] double knot_bytes() const {
    return 80 + 12 * static_cast<double>(proof_.states().front().cells.size()) + entries_for_each_knot() / 2;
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
    most = std::min({most, static_cast<double>(most_knots), std::max(16 * even_.knots(), 4096.0)});
    if (has_proved_ && most < 1.1 * even_.knots())
      return void(obstacle_ = limit_on_lines(2 * even_.knots() * knot_bytes(), job));
    const Level before{even_.knots(), even_.loss};
    std::optional<PointEquation> equation;
    for (bool is_first = true;; is_first = false) {
      if (has_proved_ || !is_first) {
        const double needed =
            even_.knots() * std::pow(width_for_loss_ * even_.loss / goal_.width, 1 / rate_) * 1.05;
        if (!is_first && (width_for_loss_ * even_.loss <= goal_.width || 1.2 * even_.knots() > most)) break;
        equation.reset();
        const double growth = std::clamp(std::min(needed, most) / even_.knots(), 1.1, largest_growth);
        if (!even_.split(growth) && !is_first) most = 0;
      }
      job.set_activity(fmt::format("corrector on {:.0f} knots", even_.knots()));
      even_.make_even(equation.emplace(proof_, even_.depths, job), job);
    }
    std::array<LineValues, 2> sides;
    parallel_for(2, [&](std::size_t side) {
      AtKnots<double> line = one_sided_line(*equation, even_, side == 0 ? -1 : 1, loss_ratios_.at(side), job);
      const double middle = line.front().front();
      for (std::vector<double>& row : line)
        sides.at(side).push_back(rounded_row(std::exchange(row, {}), middle, goal_.scale_bits));
    });
    equation.reset();
    prove({even_.depths, goal_.scale_bits, std::move(sides[0]), std::move(sides[1])}, stage);
    width_for_loss_ = std::clamp(1.08 * last_width_ / even_.loss, 2.5, 16.0);
    if (has_proved_ && even_.knots() > 2 * before.knots)
      rate_ = std::clamp(std::log(before.loss / even_.loss) / std::log(even_.knots() / before.knots), 0.5, 2.0);
    has_proved_ = true;
    if (idle_proofs_ >= most_idle_proofs && (even_.knots() > 0x1p16 || idle_proofs_ >= 4 * most_idle_proofs))
      obstacle_ = "Finer broken lines have stopped gaining.";
  }

  struct Level {
    double knots;
    double loss;
  };

  const LineProof& proof_;
  LineGoal goal_;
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
