#include "method/direct/direct.hpp"

#include <fmt/core.h>

#include <cmath>

#include "method/direct/proof.hpp"

namespace rotcert::core {
namespace {

constexpr double cell_bytes = 64;
// In nominal nanoseconds: for each cell, and for each cut at each step.
constexpr double cell_overhead = 400;
constexpr double cut_cost = 0.1;
constexpr std::size_t planned_lanes = 64;

std::optional<std::vector<GridExchange>> grid_base(const Model& model) {
  std::vector<GridExchange> axes;
  if (const auto* translation = std::get_if<Translation>(&model.base.dynamics)) {
    for (const Exchange& exchange : translation->axes) axes.push_back(on_grid(exchange));
    return axes;
  }
  if (model.base.states.size() == 1) return axes;
  return std::nullopt;
}

class Direct final : public Strategy {
 public:
  Direct(const FibreMap& map, std::vector<GridExchange> base)
      : map_(map), kernel_(map), base_(std::move(base)) {}

  bool improve(const Stage& stage) override {
    double steps = 1;
    while (effort_of(steps * 1.02) <= stage.effort && fits(steps * 1.02, balanced(steps * 1.02), stage.job))
      steps *= 1.02;
    out_of_room_ = !fits(steps * 1.02, balanced(steps * 1.02), stage.job);
    Attempt attempt = run(steps, balanced(steps), stage.job);
    // The two errors cost the same to halve when they are equal.
    const double wanted = to_double(attempt.sources.quadrature, Round::up) * std::floor(steps) * balance_;
    balance_ = std::clamp(wanted / static_cast<double>(std::max<std::size_t>(base_.size(), 1)) / 1.2,
                          balance_ / 2, balance_ * 2);
    balance_ = std::clamp(balance_, 0.1, 1e4);
    stage.offer(std::move(attempt));
    return !out_of_room_;
  }

  [[nodiscard]] std::optional<double> rate() const override {
    return 1 / static_cast<double>(1 + base_.size());
  }

  [[nodiscard]] std::string obstacle() const override {
    return out_of_room_ ? "More cells for the direct method would be over the memory limit." : "";
  }

  // `cells` is the number along each axis.
  [[nodiscard]] Attempt run(double steps, double cells, Job& job) const {
    const auto whole_steps = static_cast<std::uint64_t>(steps);
    job.set_activity(fmt::format("direct method, n = {}", whole_steps));
    std::vector<std::vector<GridCell>> axes;
    for (const GridExchange& exchange : base_) {
      axes.push_back(
          cells_between_cuts(exchange, whole_steps, static_cast<std::uint64_t>(std::max(cells, 1.0))));
    }
    return prove_direct(map_, kernel_, base_, std::move(axes), whole_steps, job);
  }

  [[nodiscard]] bool fits(double steps, double cells, const Job& job) const {
    return cell_count(steps, cells) * cell_bytes <= job.memory_limit() &&
           steps <= static_cast<double>(limits::orbit_steps);
  }

  [[nodiscard]] double balanced(double steps) const { return balance_ * steps; }
  [[nodiscard]] std::size_t dimensions() const { return base_.size(); }

 private:
  [[nodiscard]] double cell_count(double steps, double cells) const {
    double count = 1;
    for (const GridExchange& exchange : base_) {
      const double stretches = 1 + (std::floor(steps) * static_cast<double>(exchange.cuts.size()));
      count *= std::max(stretches, cells + stretches / 2);
    }
    return count;
  }

  [[nodiscard]] double effort_of(double steps) const {
    if (base_.empty()) return steps * kernel_.step_cost(1);
    double step_cost = kernel_.step_cost(planned_lanes) / planned_lanes;
    for (const GridExchange& exchange : base_)
      step_cost += cut_cost * static_cast<double>(exchange.cuts.size());
    return cell_count(steps, balanced(steps)) * (cell_overhead + steps * step_cost);
  }

  const FibreMap& map_;
  VectorKernel kernel_;
  std::vector<GridExchange> base_;
  /// Cells along an axis for each step.
  double balance_ = 4;
  bool out_of_room_ = false;
};

}  // namespace

std::unique_ptr<Strategy> direct_strategy(const Model& model) {
  auto base = grid_base(model);
  return base ? std::make_unique<Direct>(model.maps.front(), std::move(*base)) : nullptr;
}

void run_direct(const Model& model, const DirectSize& size, Job& job,
                const std::function<void(Attempt)>& offer) {
  auto base = grid_base(model);
  if (!base) {
    throw InputError(
        "steps and cells belong to the direct method, which needs a rotation, an exchange or one map");
  }
  const Direct direct(model.maps.front(), std::move(*base));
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
