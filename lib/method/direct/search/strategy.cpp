#include "method/direct/search/strategy.hpp"

#include <fmt/core.h>

#include <cmath>

#include "method/direct/proof/direct_proof.hpp"
#include "method/direct/search/cells.hpp"
#include "method/direct/search/skew.hpp"

namespace rotcert::core {
namespace {

constexpr double cell_bytes = 64;
// In nominal nanoseconds: for each cell, and for each cut at each step.
constexpr double cell_overhead = 400;
constexpr double cut_cost = 0.1;
constexpr std::size_t planned_lanes = 64;

class Direct final : public Strategy {
 public:
  explicit Direct(std::unique_ptr<DirectProof> proof) : proof_(std::move(proof)) {}

  bool improve(const Stage& stage) override {
    double steps = 1;
    while (effort_of(steps * 1.02) <= stage.effort && fits(steps * 1.02, balanced(steps * 1.02), stage.job))
      steps *= 1.02;
    out_of_room_ = !fits(steps * 1.02, balanced(steps * 1.02), stage.job);
    ProvedEnclosure proved = run(steps, balanced(steps), stage.job);
    // The two errors cost the same to halve when they are equal.
    const double wanted = to_double(proved.sources().quadrature, Round::up) * std::floor(steps) * balance_;
    balance_ = std::clamp(wanted / static_cast<double>(std::max<std::size_t>(dimensions(), 1)) / 1.2,
                          balance_ / 2, balance_ * 2);
    balance_ = std::clamp(balance_, 0.1, 1e4);
    stage.offer(proved);
    return !out_of_room_;
  }

  [[nodiscard]] std::optional<double> rate() const override {
    return 1 / static_cast<double>(1 + dimensions());
  }

  [[nodiscard]] std::string obstacle() const override {
    return out_of_room_ ? "More cells for the direct method would be over the memory limit." : "";
  }

  // `cells` is the number along each axis.
  [[nodiscard]] ProvedEnclosure run(double steps, double cells, Job& job) const {
    const auto whole_steps = static_cast<std::uint64_t>(steps);
    job.set_activity(fmt::format("direct method, n = {}", whole_steps));
    std::vector<std::vector<GridCell>> axes;
    for (const GridExchange& exchange : proof_->grid()) {
      axes.push_back(
          cells_between_cuts(exchange, whole_steps, static_cast<std::uint64_t>(std::max(cells, 1.0))));
    }
    return proof_->from_cells(std::move(axes), whole_steps, job);
  }

  [[nodiscard]] bool fits(double steps, double cells, const Job& job) const {
    return cell_count(steps, cells) * cell_bytes <= job.memory_limit() &&
           steps <= static_cast<double>(limits::orbit_steps);
  }

  [[nodiscard]] double balanced(double steps) const { return balance_ * steps; }
  [[nodiscard]] std::size_t dimensions() const { return proof_->grid().size(); }

 private:
  [[nodiscard]] double cell_count(double steps, double cells) const {
    double count = 1;
    for (const GridExchange& exchange : proof_->grid()) {
      const double stretches = 1 + (std::floor(steps) * static_cast<double>(exchange.cuts.size()));
      count *= std::max(stretches, cells + stretches / 2);
    }
    return count;
  }

  [[nodiscard]] double effort_of(double steps) const {
    if (dimensions() == 0) return steps * proof_->step_cost(1);
    double step_cost = proof_->step_cost(planned_lanes) / planned_lanes;
    for (const GridExchange& exchange : proof_->grid())
      step_cost += cut_cost * static_cast<double>(exchange.cuts.size());
    return cell_count(steps, balanced(steps)) * (cell_overhead + steps * step_cost);
  }

  std::unique_ptr<DirectProof> proof_;
  /// Cells along an axis for each step.
  double balance_ = 4;
  bool out_of_room_ = false;
};

}  // namespace

std::unique_ptr<Strategy> direct_strategy(const Model& model) {
  auto proof = DirectProof::of(model);
  return proof ? std::make_unique<Direct>(std::move(proof)) : nullptr;
}

void run_direct(const Model& model, const DirectSize& size, Job& job,
                const std::function<void(const ProvedEnclosure&)>& offer) {
  if (skew_shift_of(model.base) != nullptr) return run_skew(model, size, job, offer);
  auto proof = DirectProof::of(model);
  if (!proof) {
    throw InputError(
        "steps and cells belong to the direct method, which needs a rotation, an exchange, a skew shift or one "
        "map");
  }
  const Direct direct(std::move(proof));
  const auto dimensions = static_cast<double>(std::max<std::size_t>(direct.dimensions(), 1));
  const double given_cells =
      std::ceil(std::pow(static_cast<double>(size.cells.value_or(1)), 1 / dimensions) - 1e-6);
  const double steps =
      size.steps ? static_cast<double>(*size.steps) : std::ceil(given_cells / direct.balanced(1));
  const double cells = size.cells ? given_cells : direct.balanced(steps);
  if (!direct.fits(steps, cells, job)) {
    throw InputError(
        "these steps and cells are over the memory limit, or over 2^41 steps; each step adds a cell for each "
        "cut");
  }
  for (double shrink = std::pow(8, std::floor(std::log2(std::max(steps, cells)) / 3)); shrink >= 1;
       shrink /= 8) {
    offer(direct.run(std::max(1.0, steps / shrink), cells / shrink, job));
  }
}

}  // namespace rotcert::core
