#include "method/mean/search/strategy.hpp"
#include "method/mean/proof/mean_proof.hpp"

namespace rotcert::core {
namespace {

constexpr long first_mean_bits = 40;
constexpr double least_mean_effort = 2e7;
// Of a stage's effort. The share falls while no digits are gained.
constexpr double first_mean_share = 4;
constexpr double least_mean_share = 0.25;

// Doubles the digits for as long as the effort is enough for them.
class Means final : public Strategy {
 public:
  explicit Means(std::unique_ptr<MeanProof> proof) : proof_(std::move(proof)) {}

  bool improve(const Stage& stage) override {
    const double effort = std::min(std::max(share_ * stage.effort, least_mean_effort), stage.most_effort / 2);
    if (effort < 2 * failed_effort_) return true;
    for (const long goal = bits_for(stage.width) + 2;; bits_ *= 2) {
      const long bits = 2 * goal <= 3 * bits_ ? goal : bits_;
      stage.job.set_activity("integrating a rigid rotation");
      const std::optional<ProvedEnclosure> proved = proof_->enclose(bits, effort, stage.job);
      if (!proved) return false;
      stage.offer(*proved);
      const Rational width = width_of(proved->rho().range);
      if (proved->rho().exact || width <= stage.width) return true;
      if (width > power_of_two(2 - bits) || bits == goal) break;
      share_ = first_mean_share;
    }
    share_ = std::max(share_ / 2, least_mean_share);
    failed_effort_ = effort;
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

  [[nodiscard]] std::string obstacle() const override {
    return failed_effort_ > 0
               ? "The mean of the rigid rotation is slow to integrate. That happens with many variables, "
                 "and with jumps or kinks that involve more than one."
               : "";
  }

 private:
  std::unique_ptr<MeanProof> proof_;
  long bits_ = first_mean_bits;
  double share_ = first_mean_share;
  double failed_effort_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> mean_strategy(const Model& model) {
  std::unique_ptr<MeanProof> proof = MeanProof::of(model);
  return proof ? std::make_unique<Means>(std::move(proof)) : nullptr;
}

}  // namespace rotcert::core
