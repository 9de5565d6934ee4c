#include <fmt/core.h>

#include <cmath>

#include "method/tower/survey.hpp"
#include "method/tower/towers.hpp"

namespace rotcert::core {
namespace {

constexpr long sliver_guard_bits = 20;
constexpr long first_bits = 48;
constexpr double first_height = 1500;
// A pass may overspend this much, and the stages after it make up for that.
constexpr double overdraft = 12;
constexpr double tallest = 1e11;

bool is_open(const Segment& segment) { return gap_of(segment.cells.front().count) > 0; }

// Cuts windows out of the open strips, and returns how far they reach.
std::uint64_t cut_windows(const Branches& branches, TowerWitness& witness,
                          std::span<const double> floors_per_bit, const RefinementPlan& plan, Job& job) {
  struct StripsOfTower {
    const Tower* tower;
    const Marks* marks;
    std::uint64_t reach;
    std::vector<Strip*> strips;
  };
  std::vector<StripsOfTower> batches;
  const Rational sliver = power_of_two(-plan.bits - sliver_guard_bits / 2);
  for (std::size_t i = 0; i < witness.families.size(); ++i) {
    CoveredFamily& family = witness.families[i];
    for (CoveredTower& tower : family.towers) {
      // An orbit that starts 2^-b from a collision needs b halvings to get away, and some more to reach a mark.
      const double bits =
          std::max(0.0, static_cast<double>(plan.bits) - std::log2(static_cast<double>(tower.tower.height()))) +
          28;
      const auto reach =
          static_cast<std::uint64_t>(std::min(1.3 * plan.caution * floors_per_bit[i] * bits + 32, tallest));
      for (Strip& strip : tower.strips) {
        if (!is_open(strip.segments.front()) || is_surely_less(strip.to - strip.from, sliver)) continue;
        if (batches.empty() || batches.back().tower != &tower.tower ||
            (batches.back().strips.size() + 1) * family.marks.size() > 32) {
          batches.push_back({&tower.tower, &family.marks, reach, {}});
        }
        batches.back().strips.push_back(&strip);
      }
    }
  }
  parallel_for(batches.size(), [&](std::size_t i) {
    cut_out_windows(branches, *batches[i].tower, *batches[i].marks, batches[i].strips, batches[i].reach, job);
  });
  return batches.empty() ? 0 : std::ranges::max(batches, {}, &StripsOfTower::reach).reach;
}

Refined refine_windows(const Branches& branches, const Exchange& base, TowerWitness& witness,
                       const RefinementPlan& plan, Job& job) {
  struct Open {
    Flight flight;
    const Real* from;
    Segment* segment;
    Refined state;
  };
  std::vector<Open> windows;
  double floors = 0;
  for (CoveredFamily& family : witness.families) {
    for (CoveredTower& tower : family.towers) {
      for (Strip& strip : tower.strips) {
        for (std::size_t i = 0; i < strip.segments.size(); ++i) {
          if (!is_open(strip.segments[i])) continue;
          windows.push_back(
              {flight_of(family, tower, strip, i), &strip.from, &strip.segments[i], Refined::enough});
          floors += static_cast<double>(windows.back().flight.top - windows.back().flight.bottom);
        }
      }
    }
  }
  const long bits = plan.bits + bits_for(ratio(1, windows.size() + 1)) - 1;
  parallel_for(windows.size(), [&](std::size_t i) {
    Open& window = windows[i];
    const double share = std::max(static_cast<double>(window.flight.top - window.flight.bottom) / floors,
                                  1 / static_cast<double>(windows.size()));
    window.state = refine_window(branches, base, window.flight, *window.from, window.segment->cells,
                                 {bits, plan.effort * share}, job);
  });
  for (const Refined failure : {Refined::stalled, Refined::out_of_effort}) {
    if (std::ranges::count(windows, failure, &Open::state) != 0) return failure;
  }
  return Refined::enough;
}

// Doubles the digits while passes succeed. After one that fails it tries other and taller towers.
class RefinedTowers final : public Strategy {
 public:
  RefinedTowers(const FibreMap& map, const Exchange& base)
      : map_(map), base_(base), probe_(base, 0), height_(first_height * static_cast<double>(base.size())) {}

  bool improve(const Stage& stage) override {
    const long goal_bits = bits_for(stage.width);
    if (plan_.bits == 0) aim_at(first_bits, goal_bits);
    for (credit_ += stage.effort; credit_ > 0 && height_ < tallest;) {
      if (!branches_) branches_.emplace(map_, plan_.bits + sliver_guard_bits, stage.job);
      if (height_ * floor_cost(*branches_, 1) > overdraft * stage.effort / 4) break;
      stage.job.set_activity(fmt::format("refining towers of {:.2g} floors to {} bits", height_, plan_.bits));
      plan_.total_height = static_cast<std::uint64_t>(height_);
      plan_.effort = overdraft * stage.effort * (deepening_ ? overdraft : 1);
      const double started = stage.job.effort();
      auto outcome = refine_towers(*branches_, base_, plan_, stage.job);
      const double spent = stage.job.effort() - started;
      if (const auto* failure = std::get_if<PilotFailure>(&outcome)) {
        contracts_ = *failure != PilotFailure::no_contraction;
        credit_ -= contracts_ ? spent : 8 * spent;
        if (!move_on(contracts_ ? 1.5 : 3, stage.job)) return false;
        continue;
      }
      contracts_ = true;
      credit_ -= spent;
      const auto& [attempt, state, reach] = std::get<Refinement>(outcome);
      stage.offer(attempt);
      const Rational width = width_of(attempt.rho.range);
      if (attempt.rho.exact || width <= stage.width) return true;
      if (state == Refined::out_of_effort) break;
      deepening_ = width <= power_of_two(-plan_.bits) && plan_.bits < goal_bits;
      if (deepening_) {
        aim_at(2 * plan_.bits, goal_bits);
        height_ = std::max(height_, 16 * static_cast<double>(reach * base_.size()));
        continue;
      }
      plan_.caution = std::min(plan_.caution * 1.25, 8.0);
      if (!move_on(2, stage.job)) return false;
    }
    return height_ < tallest;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

  [[nodiscard]] std::string obstacle() const override {
    if (plan_.total_height == 0) return "";
    if (!contracts_) {
      return fmt::format(
          "Orbits do not contract in towers of {:.2g} floors, so refinement cannot help and each digit costs "
          "ten times the one before, or more.",
          static_cast<double>(plan_.total_height));
    }
    return deepening_
               ? fmt::format(
                     "Orbits contract, and refinement was on its way to {} bits; twice the digits cost it "
                     "about eight times as much.",
                     plan_.bits)
               : fmt::format(
                     "Orbits contract, but too weakly or unevenly for refinement in towers of {:.2g} floors.",
                     static_cast<double>(plan_.total_height));
  }

 private:
  void aim_at(long bits, long goal_bits) {
    plan_.bits = goal_bits <= bits + bits / 2 ? goal_bits : bits;
    branches_.reset();
  }

  // Returns false if the base has no other towers to offer.
  bool move_on(double growth, Job& job) {
    constexpr int most_repeats = 4;
    ++plan_.variant;
    height_ *= growth;

    probe_.grow(plan_.total_height, job);
    return !probe_.has_ended() || ++repeats_ < most_repeats;
  }

  const FibreMap& map_;
  const Exchange& base_;
  Induction probe_;
  std::optional<Branches> branches_;
  RefinementPlan plan_;
  double height_;
  double credit_ = 0;
  int repeats_ = 0;
  bool contracts_ = true;
  bool deepening_ = false;
};

}  // namespace

std::variant<Refinement, PilotFailure> refine_towers(const Branches& branches, const Exchange& base,
                                                     const RefinementPlan& plan, Job& job) {
  Induction induction(base, plan.variant);
  induction.grow(plan.total_height, job);
  const std::vector<Family> families = induction.families();
  auto witness = std::make_shared<TowerWitness>();
  witness->words = induction.words();
  std::vector<double> floors_per_bit;
  for (const Family& family : families) {
    const auto found = find_attraction(branches, family, job);
    if (const auto* failure = std::get_if<PilotFailure>(&found)) return *failure;
    const auto& attraction = std::get<Attraction>(found);
    floors_per_bit.push_back(attraction.floors_per_bit);
    CoveredFamily& covered = witness->families.emplace_back(
        CoveredFamily{attraction.marks, std::vector<CoveredTower>(family.size())});
    parallel_for(family.size(), [&](std::size_t i) {
      covered.towers[i] = {family[i], 1, strips_between_jumps(branches, family[i], covered.marks, job)};
    });
  }
  count_new_segments(branches, *witness, job);
  const std::uint64_t reach = cut_windows(branches, *witness, floors_per_bit, plan, job);
  count_new_segments(branches, *witness, job);
  const Refined state = refine_windows(branches, base, *witness, plan, job);
  return Refinement{add_up(witness, plan.bits + sliver_guard_bits), state, reach};
}

std::unique_ptr<Strategy> refined_tower_strategy(const Model& model) {
  const Exchange* base = exchange_of(model);
  return base != nullptr ? std::make_unique<RefinedTowers>(model.maps.front(), *base) : nullptr;
}

}  // namespace rotcert::core
