#include <fmt/core.h>

#include <cmath>

#include "method/tower/towers.hpp"

namespace rotcert::core {
namespace {

// Where orbits do not contract each cut costs a count, so lanes gain little. Where they do, cuts are free.
constexpr double few_segments = 16;
constexpr double most_segments = 2048;
constexpr double warm_up_bits = 40;
constexpr double warm_ups_in_segment = 16;
constexpr double mark_margin = 0x1p-16;
constexpr std::size_t wide_batch = 64;
// Counts that close to a jump are not worth separating without refinement.
constexpr long jump_bits = 50;
constexpr double most_strips = 2e5;

struct Cut {
  const Tower* tower;
  Segment* segment;
};

// Puts marks at each cut round where a short orbit from below it arrives.
void warm_up(const Branches& branches, std::span<const Cut> cuts, std::uint64_t floors, Job& job) {
  parallel_for((cuts.size() + wide_batch - 1) / wide_batch, [&](std::size_t batch) {
    const std::span<const Cut> part =
        cuts.subspan(batch * wide_batch, std::min(wide_batch, cuts.size() - batch * wide_batch));
    std::vector<Cell> cells;
    for (const Cut& cut : part) cells.emplace_back(cut.tower->from, cut.tower->to);
    std::vector<Climber> climbers;
    for (std::size_t i = 0; i < part.size(); ++i) {
      climbers.push_back(
          {part[i].tower->word, &cells[i], part[i].segment->top - floors, bracket_at(mark_at(0.3719))});
    }
    climb(branches, climbers, floors, job);
    for (std::size_t i = 0; i < part.size(); ++i) {
      const auto& [lower, upper] = climbers[i].bracket;
      const double spread = distance(upper.value, lower.value);
      const double margin = std::min(2 * std::abs(spread - std::round(spread)), 0.1) + mark_margin;
      const Bracket<double> marks{{mark_at(lower.value.fraction - margin / 2)},
                                  {mark_at(lower.value.fraction + margin)}};
      part[i].segment->marks = Marks(std::vector{marks});
    }
  });
}

// Towers with one cell each, cut into segments for the lanes and the threads. The cuts depend on the system and
// the effort alone.
class PlainTowers final : public Strategy {
 public:
  PlainTowers(const FibreMap& map, const Exchange& base) : map_(map), induction_(base, 0) {}

  bool improve(const Stage& stage) override {
    if (!branches_) branches_.emplace(map_, jump_bits, stage.job);
    const double lanes = static_cast<double>(warm_up_ > 0 ? wide_batch : lane_group);
    const double wanted = stage.effort * lanes / floor_cost(*branches_, static_cast<std::size_t>(lanes));
    const double height = std::min(wanted, static_cast<double>(limits::orbit_steps) / 4);
    stage.job.set_activity(fmt::format("towers of {:.2g} floors", height));
    induction_.grow(static_cast<std::uint64_t>(height), stage.job);

    auto witness = std::make_shared<TowerWitness>();
    witness->words = induction_.words();
    const std::vector<Family> families = induction_.families();
    const auto closed =
        std::ranges::count_if(families, [](const Family& family) { return family.size() == 1; });
    has_closed_towers_ = closed > 0;
    for (const Family& family : families) {
      CoveredFamily& covered = witness->families.emplace_back();
      for (const Tower& tower : family) {
        covered.towers.push_back(family.size() == 1 ? lapped(tower, stage.effort / static_cast<double>(closed))
                                                    : CoveredTower{tower});
      }
    }
    cut_into_segments(*witness, stage.job);
    count_new_segments(*branches_, *witness, stage.job);
    stage.offer(add_up(witness, bits_for(stage.width) + 16));
    return height == wanted && !out_of_room_ && (has_closed_towers_ || !induction_.has_ended());
  }

  [[nodiscard]] std::optional<double> rate() const override { return has_closed_towers_ ? 0.5 : 1; }

  [[nodiscard]] std::string obstacle() const override {
    return has_closed_towers_ ? "The base has periodic orbits (a decimal angle is rational), so its towers "
                                "stop growing and each further digit costs a hundred times as much."
                              : "";
  }

 private:
  // Where each point returns to itself the tower is climbed many times over, from many cells.
  CoveredTower lapped(const Tower& tower, double effort) {
    const auto height = static_cast<double>(tower.height());
    const double climbs = std::max(1.0, effort * wide_batch / floor_cost(*branches_, wide_batch) / height);
    const double share = (tower.to - tower.from).approximate() * height;
    const double strips = std::ceil(std::min({std::sqrt(climbs * share), climbs * height / 4096, most_strips}));
    out_of_room_ = out_of_room_ || strips == most_strips;
    CoveredTower covered{
        tower, static_cast<std::uint64_t>(std::max(
                   1.0, std::min(climbs / strips, static_cast<double>(limits::orbit_steps) / height)))};
    covered.tower.word = &induction_.words()->repeated(*tower.word, covered.laps);
    const auto count = static_cast<std::size_t>(strips);
    for (std::size_t i = 1; i <= count; ++i) {
      const Real from = i == 1 ? tower.from : covered.strips.back().to;
      covered.strips.push_back(
          whole_strip(covered.tower, Marks(), from, tower.from + (tower.to - tower.from) * ratio(i, count)));
    }
    return covered;
  }

  void cut_into_segments(TowerWitness& witness, Job& job) {
    std::vector<CoveredTower*> towers;
    double total = 0;
    for (CoveredFamily& family : witness.families) {
      for (CoveredTower& tower : family.towers) {
        if (!tower.strips.empty()) continue;
        towers.push_back(&tower);
        total += static_cast<double>(tower.tower.height());
      }
    }
    if (towers.empty()) return;
    const Tower& tallest =
        std::ranges::max(towers, {}, [](const CoveredTower* tower) { return tower->tower.height(); })->tower;
    if (warm_up_ == 0) {
      const auto settling =
          settle(*branches_, tallest, std::min(tallest.height(), static_cast<std::uint64_t>(total / 512) + 1),
                 lane_group, job);
      if (settling && settling->attractors == 1)
        warm_up_ = static_cast<std::uint64_t>(std::ceil(settling->floors_per_bit * warm_up_bits));
    }
    const double free_cuts = warm_up_ == 0 ? 0 : total / (warm_ups_in_segment * static_cast<double>(warm_up_));
    const double segments = std::clamp(free_cuts, few_segments, most_segments);
    std::vector<Cut> cuts;
    for (CoveredTower* covered : towers) {
      const std::uint64_t height = covered->tower.height();
      const auto parts = std::clamp<std::uint64_t>(
          static_cast<std::uint64_t>(segments * static_cast<double>(height) / total + 0.3), 1, height);
      Strip& strip = covered->strips.emplace_back(Strip{covered->tower.from, covered->tower.to});
      for (std::uint64_t part = 1; part <= parts; ++part)
        strip.segments.push_back({height * part / parts, Marks()});
      for (Segment& segment : std::span(strip.segments).first(parts - 1)) {
        if (warm_up_ > 0 && segment.top >= warm_up_) cuts.push_back({&covered->tower, &segment});
      }
    }
    warm_up(*branches_, cuts, warm_up_, job);
  }

  const FibreMap& map_;

  Induction induction_;
  std::optional<Branches> branches_;
  /// The floors in which an orbit forgets where it started; 0 until that is seen to happen.
  std::uint64_t warm_up_ = 0;
  bool has_closed_towers_ = false;
  bool out_of_room_ = false;
};

}  // namespace

std::unique_ptr<Strategy> plain_tower_strategy(const Model& model) {
  const Exchange* base = exchange_of(model);
  return base != nullptr ? std::make_unique<PlainTowers>(model.maps.front(), *base) : nullptr;
}

}  // namespace rotcert::core
