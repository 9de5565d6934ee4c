#include <fmt/core.h>

#include <cmath>

#include "method/chain/proof/chain_proof.hpp"
#include "method/chain/search/iteration.hpp"
#include "method/chain/search/strategies.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t first_marks = 64;
constexpr std::size_t first_cells = 16;
constexpr std::size_t first_sweeps = 10;
// The gains are even enough once they vary by this share of the distance between the two sides.
constexpr double even_enough = 0.3;

// Goes from coarse marks and cells to fine ones, and each level starts from the values of the one before.
class Chains final : public Strategy {
 public:
  explicit Chains(const Model& model) : model_(model), growth_(cell_growth_of(model)) {
    while (growth_.factor > 1 && cells_ < first_cells) cells_ *= growth_.factor;
  }

  bool improve(const Stage& stage) override {
    const double deadline = stage.job.effort() + stage.effort;
    const double goal = to_double(stage.width, Round::down);
    if (!proof_) start_level(first_marks, stage.job);
    for (;;) {
      if (is_settled(goal)) {
        if (!proved_) prove(stage);
        if (proved_width_ <= stage.width) return true;
        if (!go_finer(goal, stage.job)) return false;
      }
      iterate(deadline - stage.job.effort(), stage.job);
      // A level that is settling fast is worth finishing.
      if (stage.job.effort() >= deadline && (slow_ || is_settled(goal))) break;
    }
    prove(stage);
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return growth_.factor > 1 || slow_ ? 0.5 : 1; }

  [[nodiscard]] std::string obstacle() const override {
    if (!limit_.empty()) return limit_;
    return slow_ ? "The chain mixes slowly." : "";
  }

 private:
  [[nodiscard]] const ChainProof& proof() const { return proof_.value(); }
  [[nodiscard]] const Noise& noise() const { return proof().noise(); }
  [[nodiscard]] const RoundedMaps& maps() const { return proof().maps(); }
  [[nodiscard]] double unevenness() const {
    return (lower_.most_gain() - lower_.least_gain() + upper_.most_gain() - upper_.least_gain()) / 2;
  }
  [[nodiscard]] double width() const { return upper_.most_gain() - lower_.least_gain(); }
  [[nodiscard]] double gap() const { return width() - unevenness(); }
  [[nodiscard]] double noise_floor() const {
    return 0x1p-46 * (1 + lower_.largest_value() + std::abs(lower_.least_gain()));
  }

  [[nodiscard]] bool is_settled(double goal) const {
    if (sweeps_ == 0) return false;
    if (unevenness() <= noise_floor() || (width() < 0.99 * goal && !proved_)) return true;
    return unevenness() <= even_enough * gap() && (gap() > 0.95 * goal || unevenness() <= gap() / 100);
  }

  void start_level(std::size_t marks, Job& job) {
    job.set_activity(fmt::format("chain on {} marks", marks));
    proof_.reset();
    proof_.emplace(model_, cells_, marks, job);
    lower_.resize(noise().edges.size(), marks);
    upper_.resize(noise().edges.size(), marks);
    sweeps_ = 0;
  }

  // Ever longer runs, averaged in turn, if short ones gain too little.
  void iterate(double effort_left, Job& job) {
    const double before = sweeps_ == 0 ? std::numeric_limits<double>::infinity() : unevenness();
    const double affordable = std::max(effort_left / (2 * ValueIteration::sweep_cost(noise(), maps().marks)),
                                       static_cast<double>(first_sweeps));
    const std::size_t sweeps = slow_
                                   ? static_cast<std::size_t>(std::min(
                                         static_cast<double>(std::max(sweeps_ / 2, first_sweeps)), affordable))
                                   : first_sweeps;
    const std::array sides{&lower_, &upper_};
    const auto run = [&](std::size_t side) { sides.at(side)->iterate(noise(), maps(), sweeps, slow_, job); };
    // A running sum is serial, so there the sides share the threads. Elsewhere they take turns, to save memory.
    if (noise().spread) {
      parallel_for(2, run);
    } else {
      run(0);
      run(1);
    }
    sweeps_ += sweeps;
    slow_ = unevenness() > before * std::pow(0.97, static_cast<double>(sweeps));
    proved_ = false;
  }

  void prove(const Stage& stage) {
    double size = 1 + std::max(lower_.largest_value(), upper_.largest_value());
    for (const FibreMap& map : noise().fibres) {
      size = std::max(size, 4 * static_cast<double>(std::max(std::abs(map.lift_bounds().lower.value),
                                                             std::abs(map.lift_bounds().upper.value)) +
                                                    1));
    }
    // More bits than the width needs would only lengthen the certificate.
    const int scale_bits = std::min({chain_value_bits - 3 - std::ilogb(size), 52,
                                     std::max(0, 14 - std::ilogb(std::max(width(), 0x1p-60)))});
    ProvedEnclosure proved = proof().from_values(
        {scale_bits, {{lower_.rounded_values(scale_bits)}, {upper_.rounded_values(scale_bits)}}}, stage.job);
    proved_width_ = width_of(proved.rho().range);
    const Rational truncation = std::min(Rational(unevenness()), proved_width_);
    proved.explain({truncation, std::clamp(Rational(gap()), Rational(0), proved_width_ - truncation)});
    stage.offer(proved);
    proved_ = true;
  }

  // The mean number of marks between the two sides of a map: 1 from rounding, and the rest from its cell.
  [[nodiscard]] double mean_spread() const {
    double total = 0;
    for (std::size_t i = 0; i < maps().images.lower.value.size(); ++i)
      total += maps().images.upper.value[i] - maps().images.lower.value[i];
    return total / static_cast<double>(maps().images.lower.value.size());
  }

  bool go_finer(double goal, Job& job) {
    if (width() <= 4 * noise_floor()) {
      limit_ = "The chain has reached the precision of its values.";
      return false;
    }
    const bool more_cells =
        growth_.factor > 1 && mean_spread() > 1 + std::sqrt(static_cast<double>(growth_.factor) / 2);
    const std::size_t cell_growth = more_cells ? growth_.factor : 1;
    const auto bytes = [&](std::size_t marks) {
      const std::size_t states = noise().edges.size() * (growth_.adds_states ? cell_growth : 1);
      return static_cast<double>(marks) *
             static_cast<double>(8 * noise().maps() * cell_growth + (noise().spread ? 80 : 56) * states);
    };
    const auto fits = [&](std::size_t marks) {
      return marks <= most_marks(model_.maps) && bytes(marks) <= job.memory_limit();
    };
    const bool leap = growth_.factor == 1 && !slow_ && gap() > 2 * goal && fits(4 * maps().marks);
    const std::size_t marks = maps().marks * (more_cells ? 1 : leap ? 4 : 2);
    if (!fits(marks)) {
      limit_ = marks > most_marks(model_.maps)
                   ? "The chain has as many marks as it can number."
                   : fmt::format("A finer chain would need {:.2g} GB, which is over the memory limit.",
                                 bytes(marks) / 1e9);
      return false;
    }
    cells_ *= cell_growth;
    start_level(marks, job);
    return true;
  }

  const Model& model_;
  CellGrowth growth_;
  std::size_t cells_ = 1;
  std::optional<ChainProof> proof_;
  ValueIteration lower_{Round::down};
  ValueIteration upper_{Round::up};
  /// At this level.
  std::size_t sweeps_ = 0;
  bool slow_ = false;
  bool proved_ = false;
  Rational proved_width_;
  std::string limit_;
};

}  // namespace

std::unique_ptr<Strategy> chain_strategy(const Model& model) {
  return has_noise(model.base) ? std::make_unique<Chains>(model) : nullptr;
}

}  // namespace rotcert::core
