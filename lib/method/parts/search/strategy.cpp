#include "method/parts/search/strategy.hpp"
#include "method/parts/proof/parts_proof.hpp"
#include "method/search/race.hpp"

namespace rotcert::core {
namespace {

constexpr long probe_bits = 40;
constexpr long part_guard_bits = 36;
// Each race starts afresh, so the effort grows in long strides.
constexpr double effort_stride = 16;

class Parts final : public Strategy {
 public:
  Parts(const Model& model, std::size_t axis, Method method) : model_(model), axis_(axis), method_(method) {}

  bool improve(const Stage& stage) override {
    const long bits = bits_for(stage.width) + part_guard_bits;
    proof_ = PartsProof::of(model_, axis_, bits);
    if (!proof_) return false;
    const std::vector<PartsProof::Part>& parts = proof_->parts();
    enclosures_.resize(parts.size());
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].model) open.push_back(i);
    }
    const double most = stage.most_effort / static_cast<double>(std::max<std::size_t>(open.size(), 1));
    stage.offer(proof_->combine(enclosures_, bits));
    for (double effort = stage.effort * effort_stride; !open.empty(); effort *= effort_stride) {
      // The last part has no other to leave time for.
      const double allowance =
          open.size() == 1 || effort > hopeless_part_effort ? most : std::min(effort, most);
      std::erase_if(open,
                    [&](std::size_t i) { return refine(i, allowance, stage, bits) || allowance == most; });
    }
    return false;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  static constexpr double hopeless_part_effort = 1e10;

  // Returns whether the part has reached the width.
  bool refine(std::size_t part, double allowance, const Stage& stage, long bits) {
    Goal goal{stage.width * ratio(63, 64)};
    if (std::isfinite(allowance)) goal.allowance = allowance;
    std::optional<ProvedEnclosure>& best = enclosures_[part];
    const Outcome outcome = race_to(
        proof_->parts()[part].model.value(), method_, goal, stage.job, [&](const ProvedEnclosure& proved) {
          if (best && !proved.rho().exact && width_of(proved.rho().range) >= width_of(best->rho().range))
            return;
          best = proved;
          // Adding up many parts is not worth doing for each small gain.
          if (enclosures_.size() <= 8) stage.offer(proof_->combine(enclosures_, bits));
        });
    stage.offer(proof_->combine(enclosures_, bits));
    if (!outcome.obstacles.empty()) obstacle_ = outcome.obstacles.front();
    return outcome.best.rho().exact || width_of(outcome.best.rho().range) <= goal.width;
  }

  const Model& model_;
  std::size_t axis_;
  Method method_;
  std::unique_ptr<PartsProof> proof_;
  std::vector<std::optional<ProvedEnclosure>> enclosures_;
  std::string obstacle_;
};

}  // namespace

std::unique_ptr<Strategy> parts_strategy(const Model& model, Method method) {
  const std::size_t axes = exchanges_of(model.base).size();
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const std::unique_ptr<PartsProof> proof = PartsProof::of(model, axis, probe_bits);
    if (!proof || (axes > 1 && proof->parts().size() == 1)) continue;
    double unknown = 0;
    for (const PartsProof::Part& part : proof->parts()) unknown += part.model ? 0 : part.share.approximate();
    if (unknown < 0x1p-16) return std::make_unique<Parts>(model, axis, method);
  }
  return nullptr;
}

}  // namespace rotcert::core
