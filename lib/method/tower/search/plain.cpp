#include <fmt/core.h>

#include <cmath>

#include "method/tower/search/strategies.hpp"

namespace rotcert::core {
namespace {

// Where orbits do not contract each boundary costs a count, so lanes gain little. Where they do, it is free.
constexpr double few_segments = 16;
constexpr double most_segments = 2048;
constexpr double warm_up_bits = 40;
constexpr double warm_ups_in_segment = 16;
constexpr double mark_margin = 0x1p-16;
constexpr std::size_t wide_batch = 64;
// Counts that close to a jump are not worth separating without refinement.
constexpr long jump_bits = 50;
constexpr double most_strips = 2e5;

struct PlannedBoundary {
  const Tower* tower;
  SegmentBoundary* boundary;
};

// Puts marks at each boundary round where a short orbit from below it arrives.
void warm_up(const Branches& branches, std::span<const PlannedBoundary> planned, std::uint64_t floors,
             Job& job) {
  parallel_for((planned.size() + wide_batch - 1) / wide_batch, [&](std::size_t batch) {
    const std::span<const PlannedBoundary> part =
        planned.subspan(batch * wide_batch, std::min(wide_batch, planned.size() - batch * wide_batch));
    std::vector<Cell> cells;
    for (const PlannedBoundary& next : part) cells.emplace_back(next.tower->from, next.tower->to);
    std::vector<CellOrbit> orbits;
    for (std::size_t i = 0; i < part.size(); ++i) {
      orbits.push_back(
          {part[i].tower->word, &cells[i], part[i].boundary->floor - floors, bracket_at(mark_at(0.3719))});
    }
    advance_orbits(branches, orbits, floors, job);
    for (std::size_t i = 0; i < part.size(); ++i) {
      const auto& [lower, upper] = orbits[i].bracket;
      const double spread = distance(upper.value, lower.value);
      const double margin = std::min(2 * std::abs(spread - std::round(spread)), 0.1) + mark_margin;
      const Bracket<double> marks{{mark_at(lower.value.fraction - margin / 2)},
                                  {mark_at(lower.value.fraction + margin)}};
      part[i].boundary->marks = Marks(std::vector{marks});
    }
  });
}

// Towers with one cell each, split into segments for the lanes and the threads. These depend on the system and
// the effort alone.
class PlainTowers final : public Strategy {
 public:
  explicit PlainTowers(const Model& model) : model_(model), induction_(*exchange_of(model), 0) {}

  bool improve(const Stage& stage) override {
    if (!branches_) branches_.emplace(model_, jump_bits, stage.job);
    const double lanes = static_cast<double>(warm_up_ > 0 ? wide_batch : lane_group);
    const double wanted = stage.effort * lanes / floor_cost(*branches_, static_cast<std::size_t>(lanes));
    const double height = std::min(wanted, static_cast<double>(limits::orbit_steps) / 4);
    stage.job.set_activity(fmt::format("towers of {:.2g} floors", height));
    induction_.grow(static_cast<std::uint64_t>(height), stage.job);

    TowerProof proof(model_, induction_);
    std::vector<TowerIndex> closed;
    std::vector<TowerIndex> others;
    for (const TowerIndex at : proof.towers())
      (proof.family_of(at).towers.size() == 1 ? closed : others).push_back(at);
    has_closed_towers_ = !closed.empty();
    for (const TowerIndex at : closed) repeat(proof, at, stage.effort / static_cast<double>(closed.size()));
    if (!others.empty()) split_into_segments(proof, others, stage.job);
    proof.count_new_segments(*branches_, stage.job);
    stage.offer(std::move(proof).add_up(bits_for(stage.width) + 16));
    return height == wanted && !out_of_room_ && (has_closed_towers_ || !induction_.has_ended());
  }

  [[nodiscard]] std::optional<double> rate() const override { return has_closed_towers_ ? 0.5 : 1; }

  [[nodiscard]] std::string obstacle() const override {
    return has_closed_towers_ ? "The base has periodic orbits (a decimal angle is rational), so its towers "
                                "stop growing and each further digit costs a hundred times as much."
                              : "";
  }

 private:
  // Where each point returns to itself the tower is passed through many times over, from many cells.
  void repeat(TowerProof& proof, TowerIndex at, double effort) {
    const Tower& tower = proof[at].tower;
    const auto height = static_cast<double>(tower.height());
    const double passes = std::max(1.0, effort * wide_batch / floor_cost(*branches_, wide_batch) / height);
    const double share = (tower.to - tower.from).approximate() * height;
    const double strips = std::ceil(std::min({std::sqrt(passes * share), passes * height / 4096, most_strips}));
    out_of_room_ = out_of_room_ || strips == most_strips;
    const double laps = std::min(passes / strips, static_cast<double>(limits::orbit_steps) / height);
    proof.repeat(at, static_cast<std::uint64_t>(std::max(1.0, laps)));
    const auto count = static_cast<std::size_t>(strips);
    std::vector<Real> points;
    for (std::size_t i = 1; i < count; ++i)
      points.push_back(tower.from + (tower.to - tower.from) * ratio(i, count));
    proof.split_into_strips(at, points);
  }

  void split_into_segments(TowerProof& proof, std::span<const TowerIndex> towers, Job& job) {
    const auto height_of = [&](TowerIndex at) { return proof[at].tower.height(); };
    double total = 0;
    for (const TowerIndex at : towers) total += static_cast<double>(height_of(at));
    const Tower& tallest = proof[std::ranges::max(towers, {}, height_of)].tower;
    if (warm_up_ == 0) {
      const auto settling =
          settle(*branches_, tallest, std::min(tallest.height(), static_cast<std::uint64_t>(total / 512) + 1),
                 lane_group, job);
      if (settling && settling->attractors == 1)
        warm_up_ = static_cast<std::uint64_t>(std::ceil(settling->floors_per_bit * warm_up_bits));
    }
    const double free_segments =
        warm_up_ == 0 ? 0 : total / (warm_ups_in_segment * static_cast<double>(warm_up_));
    const double segments = std::clamp(free_segments, few_segments, most_segments);
    std::vector<std::vector<SegmentBoundary>> boundaries(towers.size());
    std::vector<PlannedBoundary> planned;
    for (std::size_t i = 0; i < towers.size(); ++i) {
      const std::uint64_t height = height_of(towers[i]);
      const auto parts = std::clamp<std::uint64_t>(
          static_cast<std::uint64_t>(segments * static_cast<double>(height) / total + 0.3), 1, height);
      for (std::uint64_t part = 1; part < parts; ++part) boundaries[i].push_back({height * part / parts});
      for (SegmentBoundary& boundary : boundaries[i]) {
        if (warm_up_ > 0 && boundary.floor >= warm_up_) planned.push_back({&proof[towers[i]].tower, &boundary});
      }
    }
    warm_up(*branches_, planned, warm_up_, job);
    for (std::size_t i = 0; i < towers.size(); ++i)
      proof.split_into_segments({towers[i], 0}, std::move(boundaries[i]));
  }

  const Model& model_;
  Induction induction_;
  std::optional<Branches> branches_;
  /// The floors in which an orbit forgets where it started; 0 until that is seen to happen.
  std::uint64_t warm_up_ = 0;
  bool has_closed_towers_ = false;
  bool out_of_room_ = false;
};

}  // namespace

std::unique_ptr<Strategy> plain_tower_strategy(const Model& model) {
  return exchange_of(model) != nullptr ? std::make_unique<PlainTowers>(model) : nullptr;
}

}  // namespace rotcert::core
