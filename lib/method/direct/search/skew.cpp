#include "method/direct/search/skew.hpp"
#include <fmt/core.h>
#include <cmath>
#include "method/direct/proof/skew_proof.hpp"
#include "method/direct/search/cells.hpp"

namespace rotcert::core {
namespace {

constexpr double skew_cell_bytes = 24;
// In nominal nanoseconds.
constexpr double skew_cell_overhead = 400;
constexpr double placing_cost = 1.5;

// An interval [0, length) to which the rotation returns after one of two numbers of steps.
struct Band {
  std::int64_t length = grid_size;
  std::uint64_t longest_return = 1;

  [[nodiscard]] double share() const { return static_cast<double>(length) / static_cast<double>(grid_size); }
};

// From the continued fraction of the angle.
std::vector<Band> bands_of(std::int64_t angle) {
  std::vector<Band> bands{{}};
  std::pair<std::int64_t, std::uint64_t> before{grid_size, 0};
  std::pair<std::int64_t, std::uint64_t> last{angle, 1};
  while (last.first > 0) {
    const auto quotient = static_cast<std::uint64_t>(before.first / last.first);
    if (quotient > SkewProof::most_steps / 4 / last.second) break;
    before = std::exchange(last, {before.first % last.first, before.second + quotient * last.second});
    bands.push_back({std::min(before.first + last.first, grid_size) / 2 * 2, last.second});
  }
  return bands;
}

struct SkewPlan {
  Band band;
  double returns = 1;
  double rows = 1;
  /// Over the band.
  double columns = 1;

  [[nodiscard]] double mean_steps() const { return returns / band.share(); }
  [[nodiscard]] double cells() const { return rows * (columns + (band.length == grid_size ? 0 : 2 * returns)); }
  [[nodiscard]] bool fits(const Job& job) const {
    return cells() * skew_cell_bytes <= job.memory_limit() && rows <= SkewProof::most_steps &&
           returns * static_cast<double>(band.longest_return) <= SkewProof::most_steps;
  }
};

// The shear then widens a cell by as much, on average, as a row is high.
SkewPlan balanced_plan(const Band& band, double returns, double rows) {
  return {band, returns, rows, std::ceil(rows * returns / 4)};
}

// The parts of the band that keep together until their last return.
std::vector<GridCell> stretches_of(const SkewPlan& plan, std::int64_t angle) {
  const std::int64_t band = plan.band.length;
  if (band == grid_size) return {{0, band}};
  const auto most_steps =
      static_cast<std::int64_t>(plan.returns) * static_cast<std::int64_t>(plan.band.longest_return);
  const std::int64_t margin = 2 * most_steps + 4;
  std::vector<std::int64_t> cuts{0, band};
  for (std::int64_t end : {std::int64_t{0}, band}) {
    for (std::int64_t step = 0, returns = 0;
         step < most_steps && static_cast<double>(returns) < plan.returns + 1; ++step) {
      end = wrapped_to_grid(end - angle);
      if (end >= band) continue;
      cuts.push_back(end);
      ++returns;
    }
  }
  std::ranges::sort(cuts);
  std::vector<GridCell> stretches;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] > 4 * margin)
      stretches.push_back({(cuts[i - 1] + margin) / 2 * 2, (cuts[i] - margin) / 2 * 2});
  }
  return stretches;
}

ProvedEnclosure carry_out(const SkewProof& proof, const SkewPlan& plan, Job& job) {
  job.set_activity(fmt::format("direct method, n = {:.0f}", plan.mean_steps()));
  std::vector<GridCell> columns;
  for (const GridCell& stretch : stretches_of(plan, proof.angle()))
    divide_evenly(stretch, plan.band.length / static_cast<std::int64_t>(plan.columns) + 2, columns);
  return proof.from_columns(plan.band.length, static_cast<std::uint64_t>(plan.returns), columns,
                            static_cast<std::size_t>(plan.rows), job);
}

class SkewDirect final : public Strategy {
 public:
  explicit SkewDirect(std::unique_ptr<SkewProof> proof)
      : proof_(std::move(proof)), bands_(bands_of(proof_->angle())) {}

  bool improve(const Stage& stage) override {
    out_of_room_ = false;
    SkewPlan best = balanced_plan({}, 1, 1);
    for (const Band& band : bands_) {
      for (std::uint64_t returns = 1; returns <= SkewProof::most_steps; returns += returns / 8 + 1) {
        const SkewPlan plan = plan_within(band, static_cast<double>(returns), stage.effort);
        if (plan.rows < 1 || width_of(plan) >= width_of(best)) continue;
        out_of_room_ = out_of_room_ || !plan.fits(stage.job);
        if (plan.fits(stage.job)) best = plan;
      }
    }
    const ProvedEnclosure proved = carry_out(*proof_, best, stage.job);
    roughness_ = std::clamp(to_double(proved.sources().quadrature, Round::up) * best.rows, roughness_ / 4,
                            roughness_ * 4);
    stage.offer(proved);
    return !out_of_room_;
  }

  [[nodiscard]] std::optional<double> rate() const override { return 1.0 / 3; }

  [[nodiscard]] std::string obstacle() const override {
    return out_of_room_ ? "More cells for the direct method would be over the memory limit." : "";
  }

 private:
  [[nodiscard]] SkewPlan plan_within(const Band& band, double returns, double effort) const {
    const double step_cost = proof_->step_cost(most_lanes) / most_lanes + placing_cost;
    const double cells = effort / (skew_cell_overhead + returns / band.share() * step_cost);
    // There are about rows (rows/4 + 2) returns cells.
    return balanced_plan(band, returns, std::floor(std::sqrt(16 + 4 * cells / returns) - 4));
  }

  [[nodiscard]] double width_of(const SkewPlan& plan) const {
    return 1 / plan.mean_steps() + roughness_ / plan.rows;
  }

  std::unique_ptr<SkewProof> proof_;
  std::vector<Band> bands_;
  /// The quadrature error times the rows.
  double roughness_ = 4;
  bool out_of_room_ = false;
};

}  // namespace

std::unique_ptr<Strategy> skew_strategy(const Model& model) {
  auto proof = SkewProof::of(model);
  return proof ? std::make_unique<SkewDirect>(std::move(proof)) : nullptr;
}

void run_skew(const Model& model, const DirectSize& size, Job& job,
              const std::function<void(const ProvedEnclosure&)>& offer) {
  const auto proof = SkewProof::of(model);
  // By default there are as many rows as steps.
  const auto cells = static_cast<double>(size.cells.value_or(1));
  const double steps = size.steps ? static_cast<double>(*size.steps) : std::ceil(std::cbrt(4 * cells));
  const double rows = size.cells ? std::ceil(std::sqrt(4 * cells / steps)) : steps;
  if (!balanced_plan({}, steps, rows).fits(job))
    throw InputError("these steps and cells are over the memory limit, or over the 2^24 steps of a skew shift");
  for (int shrinking = std::ilogb(std::max(steps, rows)) / 2; shrinking >= 0; --shrinking) {
    const auto shrunk = [&](double count) { return std::ceil(std::ldexp(count, -2 * shrinking)); };
    offer(carry_out(*proof, balanced_plan({}, shrunk(steps), shrunk(rows)), job));
  }
}

}  // namespace rotcert::core
