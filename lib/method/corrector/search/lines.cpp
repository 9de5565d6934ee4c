#include <fmt/core.h>
#include <cmath>
#include "method/corrector/search/line_searches.hpp"
#include "method/corrector/search/line_values.hpp"
#include "method/corrector/search/strategies.hpp"

namespace rotcert::core {
namespace {

// Which search suits the noise is known once the proof has split it at its jumps.
class Lines final : public Strategy {
 public:
  explicit Lines(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    if (!search_) {
      const long bits = std::min(bits_for(stage.width), finest_line_bits);
      const LineGoal goal{std::max(to_double(std::min(stage.width, Rational(1)), Round::down),
                                   std::ldexp(1.0, -finest_line_bits)),
                          static_cast<int>(bits) + 8};
      LineProof& proof = proof_.emplace(model_, bits + 2, stage.job);
      search_ = proof.is_continuous() ? window_lines(proof, goal) : point_lines(proof, goal);
    }
    return search_->improve(stage);
  }

  [[nodiscard]] std::optional<double> rate() const override { return search_ ? search_->rate() : 1; }
  [[nodiscard]] std::string obstacle() const override { return search_ ? search_->obstacle() : ""; }

 private:
  const Model& model_;
  std::optional<LineProof> proof_;
  std::unique_ptr<Strategy> search_;
};

}  // namespace

std::string limit_on_lines(double bytes, const Job& job) {
  if (bytes <= job.memory_limit()) return "The broken line has as many knots or cells as it may have.";
  return fmt::format("A finer broken line would need {:.2g} GB, which is over the memory limit.", bytes / 1e9);
}

std::unique_ptr<Strategy> line_strategy(const Model& model) {
  return is_noise(model.base) ? std::make_unique<Lines>(model) : nullptr;
}

}  // namespace rotcert::core
