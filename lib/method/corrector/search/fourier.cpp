#include <fmt/core.h>
#include <cmath>
#include <numeric>
#include "method/corrector/proof/fourier_proof.hpp"
#include "method/corrector/search/centre.hpp"
#include "method/corrector/search/galerkin.hpp"
#include "method/corrector/search/strategies.hpp"
#include "method/search/race.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t first_modes = 8;
constexpr std::size_t most_modes = 2560;
// The linear system is set up to about this many bits, and each correction gains up to this many.
constexpr long system_bits = 44;
// Of a stage's effort: while the goal is in sight, while it is not, and once rivals are far ahead as well.
constexpr double hopeful_share = 4;
constexpr double doubtful_share = 0.25;
constexpr double beaten_share = 1.0 / 64;
// The effort after which it must have something to show.
constexpr double patience = 2e8;

double total_size(std::span<const Complex> coefficients) {
  return std::accumulate(coefficients.begin(), coefficients.end(), 0.0,
                         [](double sum, const Complex& c) { return sum + std::abs(c); });
}

// Takes more and more modes. For each number of them it solves one linear system, and corrects the solution
// until the modes that it lacks make up most of the width.
class FourierSearch final : public Strategy {
 public:
  explicit FourierSearch(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    if (!proof_) start(stage);
    credit_ += stage.effort * share_of(stage);
    for (;;) {
      const double before = stage.job.effort();
      const Step step = try_level(stage);
      const bool is_done = step == Step::done && levels_.back().log_width <= log2_of(stage.width);
      const bool goes_on = step == Step::done && !is_done && choose_modes(stage);
      credit_ -= stage.job.effort() - before;
      spent_ += stage.job.effort() - before;
      if (!goes_on) return is_done || step == Step::too_dear;
    }
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }
  [[nodiscard]] bool is_closing_in() const override { return is_hopeful_ && levels_.size() > 1; }
  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  enum class Step { done, too_dear, failed };
  struct Level {
    std::size_t modes;
    double log_width;
    double cost = 0;
  };

  void start(const Stage& stage) {
    goal_bits_ = bits_for(stage.width) + 4;
    proof_.emplace(model_, std::max(goal_bits_, system_bits), stage.job);
    corrector_.scale_bits = goal_bits_ + 16;
    if (const Disorder* disorder = proof_->disorder()) corrector_.centre = centre_for(*disorder);
  }

  double share_of(const Stage& stage) {
    is_hopeful_ = levels_.empty() ? spent_ < patience : forecast_ < std::max(2 * stage.rival_effort, patience);
    const bool is_beaten =
        levels_.empty() ? spent_ > 16 * patience : levels_.back().log_width > log2_of(stage.best_width) + 3;
    return is_hopeful_ ? hopeful_share : is_beaten ? beaten_share : doubtful_share;
  }

  // A rule that resolves every mode serves the linear system.
  std::optional<FourierProof::Plan> plan_for_system(std::size_t modes, const std::optional<Centre>& centre,
                                                    Job& job) {
    const FourierCorrector flat{std::vector<FourierCorrector::Coefficient>(modes, {1, 0}),
                                2 * static_cast<long>(std::bit_width(modes)), centre};
    const double hoped = levels_.empty() ? 16 : 12 - 2 * levels_.back().log_width;
    return proof_.value().plan_for(flat,
                                   std::min({system_bits, goal_bits_, std::lround(std::max(hoped, 16.0))}),
                                   job.effort() + credit_, job);
  }

  static std::size_t points_for(const FourierProof::Plan& plan, std::size_t modes) {
    const auto points = static_cast<double>(plan.rule().grid.points);
    return fast_size(std::max(points * 0.4 + static_cast<double>(modes), static_cast<double>(2 * modes + 2)));
  }

  // For disorder that needs many modes. A centre is scored by the size of the last of a few modes, and by its
  // grid.
  void move_centre(Job& job) {
    constexpr std::size_t modes = 32;
    const auto score = [&](const Centre& centre) {
      const auto plan = plan_for_system(modes, centre, job);
      if (!plan || plan->rule().grid.points > 1U << 14U) return std::numeric_limits<double>::max();
      const std::size_t points = points_for(*plan, modes);
      job.record(0, GalerkinSystem::cost(points, plan->rule().nodes, modes));
      try {
        const Field solution = GalerkinSystem(*plan->double_terms(points), points, modes).solution();
        return total_size(std::span(solution).last(modes / 2)) * static_cast<double>(plan->rule().grid.points);
      } catch (const OutOfFixedRange&) {
        return std::numeric_limits<double>::max();
      }
    };
    corrector_.centre = better_centre(corrector_.centre.value(), score);
    has_moved_centre_ = true;
    levels_.clear();
    last_.reset();
    spent_ = 0;
  }

  Step try_level(const Stage& stage) {
    Job& job = stage.job;
    if (credit_ < 0) return Step::too_dear;
    try {
      if (!system_plan_) system_plan_ = plan_for_system(modes_, corrector_.centre, job);
    } catch (const OutOfEffort&) {
      return Step::too_dear;
    }
    if (!system_plan_) return Step::failed;
    const std::size_t nodes = system_plan_->rule().nodes;
    const std::size_t points = points_for(*system_plan_, modes_);
    if (GalerkinSystem::memory(points, nodes, modes_) > job.memory_limit() / 2) {
      if (!levels_.empty()) obstacle_ = "A Fourier corrector with more modes would pass the memory limit.";
      return Step::failed;
    }
    const double cost = GalerkinSystem::cost(points, nodes, modes_);
    const double whole_cost = cost + system_plan_->cost(goal_bits_ <= FourierProof::most_double_bits ||
                                                        levels_.empty() || levels_.back().log_width > -20) /
                                         2;
    if (job.effort() + whole_cost > 2 * stage.most_effort) return Step::failed;
    if (whole_cost > credit_) return Step::too_dear;
    // The factoring cannot be stopped.
    if (job.seconds_left() && GalerkinSystem::factoring_cost(modes_) * 1e-9 > *job.seconds_left())
      return Step::failed;
    job.set_activity(fmt::format("corrector with {} modes", modes_));
    try {
      const GalerkinSystem system(*system_plan_->double_terms(points), points, modes_);
      job.record(points * nodes, cost);
      system_plan_.reset();
      if (!solve_and_prove(system, stage)) return Step::failed;
      levels_.back().cost = whole_cost;
      return Step::done;
    } catch (const OutOfFixedRange&) {
      return Step::failed;
    }
  }

  // False if it is not a number, or vast.
  bool add(const Field& change, long exponent) {
    const double size = total_size(change);
    if (!std::isfinite(size) || std::log2(size) - static_cast<double>(exponent) > 16) return false;
    const Rational scale = power_of_two(corrector_.scale_bits - exponent);
    corrector_.coefficients.resize(modes_);
    for (std::size_t j = 0; j < modes_; ++j) {
      corrector_.coefficients[j].real += floor_of(Rational(change[j].real()) * scale + ratio(1, 2));
      corrector_.coefficients[j].imaginary += floor_of(Rational(change[j].imag()) * scale + ratio(1, 2));
    }
    return true;
  }

  // Returns the bits that the first proof is worth.
  long first_guess(const GalerkinSystem& system) {
    // Past doubles, the last corrector is the better start.
    if (last_ && last_->exponent > system_bits - 8 && add(system.correction(last_->residual), last_->exponent))
      return last_->exponent + system_bits;
    const Field solution = system.solution();
    corrector_.coefficients.clear();
    if (!add(solution, 0)) return 8;
    return 10 - std::ilogb(total_size(std::span(solution).last(modes_ / 4)) + 0x1p-50);
  }

  bool solve_and_prove(const GalerkinSystem& system, const Stage& stage) {
    long bits = std::max(first_guess(system), 8L);
    for (double last_low = std::numeric_limits<double>::infinity();;) {
      bits = std::min(bits, goal_bits_);
      const auto plan =
          proof_.value().plan_for(trimmed(), bits, std::numeric_limits<double>::infinity(), stage.job);
      last_ = plan ? plan->prove(stage.job) : std::nullopt;
      if (!last_) return false;
      stage.offer(last_->proved);
      const double log_width = log2_of(width_of(last_->proved.rho().range));
      const std::span<const Complex> residual = last_->residual;
      const auto log_size = [&](std::span<const Complex> part) {
        return std::log2(4 * total_size(part)) - static_cast<double>(last_->exponent);
      };
      const std::size_t own = std::min(modes_, residual.size());
      const double low = log_size(residual.first(own));
      const double high = log_size(residual.subspan(own));
      const double floor = log2_of(last_->floor);
      const bool is_rule_coarse = floor > high && floor < static_cast<double>(4 - bits);
      const bool may_correct = low > std::max(high, floor) - 1 && low < last_low - 2;
      if (log_width <= log2_of(stage.width) || !(may_correct || (is_rule_coarse && bits < goal_bits_))) {
        levels_.push_back({modes_, log_width});
        // No corrector helps with a part of the law that no rule suits.
        return log_width <= log2_of(stage.width) || floor < log_width - 1 ||
               floor < static_cast<double>(4 - bits);
      }
      if (may_correct && !add(system.correction(residual), last_->exponent)) return false;
      last_low = may_correct ? low : std::numeric_limits<double>::infinity();
      bits = std::max(bits + 4, std::lround(-std::max(low, floor)) + system_bits);
    }
  }

  [[nodiscard]] FourierCorrector trimmed() const {
    FourierCorrector shorter = corrector_;
    auto& coefficients = shorter.coefficients;
    while (!coefficients.empty() && coefficients.back().real == 0 && coefficients.back().imaginary == 0)
      coefficients.pop_back();
    return shorter;
  }

  // The logarithm of the width is taken to fall like a power of the modes, which the last three levels show.
  [[nodiscard]] double modes_for(double log_goal) const {
    const auto [last, before] = std::pair(levels_.back(), levels_[levels_.size() - 2]);
    const auto raised = [](const Level& level, double power) {
      return std::pow(static_cast<double>(level.modes), power);
    };
    const auto gain = [&](const Level& from, const Level& to, double power) {
      return std::max(from.log_width - to.log_width, 1e-3) / (raised(to, power) - raised(from, power));
    };
    double power = 1;
    while (levels_.size() > 2 && power > 0.07 &&
           gain(before, last, power) < gain(levels_[levels_.size() - 3], before, power))
      power -= 0.05;
    return std::pow(raised(last, power) + (last.log_width - log_goal + 1) / gain(before, last, power),
                    1 / power);
  }

  bool choose_modes(const Stage& stage) {
    if (modes_ == most_modes) {
      if (is_hopeful_)
        obstacle_ = fmt::format("The Fourier corrector has reached its limit of {} modes.", most_modes);
      return false;
    }
    const auto modes = static_cast<double>(modes_);
    const double needed = levels_.size() > 1 ? 1.05 * modes_for(log2_of(stage.width)) : 4 * modes;
    if (corrector_.centre && !has_moved_centre_ && modes_ >= 32 && needed > 400) {
      move_centre(stage.job);
      return true;
    }
    forecast_ = modes_ < 64               ? 0
                : needed > 4 * most_modes ? std::numeric_limits<double>::infinity()
                                          : levels_.back().cost * std::pow(needed / modes, 2);
    const double leap = modes_ >= 128 ? 5 : 3;
    modes_ = std::min(
        static_cast<std::size_t>(needed < leap * modes ? std::max(needed, 1.15 * modes + 1) : 2 * modes),
        most_modes);
    return true;
  }

  const Model& model_;
  std::optional<FourierProof> proof_;
  long goal_bits_ = 0;
  FourierCorrector corrector_;
  std::size_t modes_ = first_modes;
  std::optional<FourierProof::Plan> system_plan_;
  std::optional<FourierProof::Result> last_;
  std::vector<Level> levels_;
  bool is_hopeful_ = true;
  double credit_ = 0;
  double spent_ = 0;
  /// The effort that the goal seems to need.
  double forecast_ = 0;
  bool has_moved_centre_ = false;
  std::string obstacle_;
};

}  // namespace

std::unique_ptr<Strategy> fourier_strategy(const Model& model) {
  return is_independent(model.base) ? std::make_unique<FourierSearch>(model) : nullptr;
}

}  // namespace rotcert::core
