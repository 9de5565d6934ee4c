#include <fmt/core.h>

#include <cmath>

#include "method/tower/search/segments.hpp"
#include "method/tower/search/strategies.hpp"

namespace rotcert::core {
namespace {

constexpr long sliver_guard_bits = 20;
// A low goal only cuts the bisection short. The towers and segments are the same as for a high one, so asking
// for less never fails where asking for more succeeds.
constexpr long first_bits = 68;
constexpr double first_height = 1500;
// A pass may overspend this much, and the stages after it make up for that.
constexpr double overdraft = 12;
constexpr double tallest = 1e11;

bool is_open(const Segment& segment) { return gap_of(segment.cells.front().count()) > 0; }

// An orbit that starts 2^-b from a collision needs b halvings to get away, and some more to reach a mark.
std::uint64_t half_length_for(const Tower& tower, double floors_per_bit, const RefinementPlan& plan) {
  const double bits =
      std::max(0.0, static_cast<double>(plan.bits) - std::log2(static_cast<double>(tower.height()))) + 28;
  return static_cast<std::uint64_t>(std::min(1.3 * plan.caution * floors_per_bit * bits + 32, tallest));
}

// Splits the open strips into segments, and returns the greatest half length of a collision segment.
std::uint64_t isolate_all_collisions(const Branches& branches, TowerProof& proof,
                                     std::span<const double> floors_per_bit, const RefinementPlan& plan,
                                     Job& job) {
  struct StripsOfTower {
    const Tower* tower;
    std::uint64_t half_length;
    std::vector<StripIndex> strips;
  };
  std::vector<StripsOfTower> batches;
  const Rational sliver = power_of_two(-plan.bits - sliver_guard_bits / 2);
  for (const StripIndex at : proof.strips()) {
    const Strip& strip = proof[at];
    if (!is_open(strip.segments.front()) || is_surely_less(strip.to - strip.from, sliver)) continue;
    const Tower& tower = proof[at.tower].tower;
    if (batches.empty() || batches.back().tower != &tower ||
        (batches.back().strips.size() + 1) * proof.family_of(at.tower).marks.size() > 32) {
      batches.push_back({&tower, half_length_for(tower, floors_per_bit[at.tower.family], plan), {}});
    }
    batches.back().strips.push_back(at);
  }
  parallel_for(batches.size(), [&](std::size_t i) {
    isolate_collisions(branches, proof, batches[i].strips, batches[i].half_length, job);
  });
  return batches.empty() ? 0 : std::ranges::max(batches, {}, &StripsOfTower::half_length).half_length;
}

Refined bisect_open_segments(const Branches& branches, TowerProof& proof, const RefinementPlan& plan,
                             Job& job) {
  std::vector<SegmentIndex> open = proof.segments();
  std::erase_if(open, [&](SegmentIndex at) { return !is_open(proof[at]); });
  const auto length_of = [&](SegmentIndex at) {
    const MarkedFloors floors = proof.floors_of(at);
    return static_cast<double>(floors.top - floors.bottom);
  };
  double total = 0;
  for (const SegmentIndex at : open) total += length_of(at);
  const long bits = std::min(plan.bits, plan.enough_bits) + bits_for(ratio(1, open.size() + 1)) - 1;
  std::vector<Refined> states(open.size());
  parallel_for(open.size(), [&](std::size_t i) {
    const double share = std::max(length_of(open[i]) / total, 1 / static_cast<double>(open.size()));
    states[i] = bisect_open_cells(branches, proof, open[i], {bits, plan.effort * share}, job);
  });
  for (const Refined failure : {Refined::stalled, Refined::out_of_effort}) {
    if (std::ranges::count(states, failure) != 0) return failure;
  }
  return Refined::enough;
}

// Doubles the digits while passes succeed. After one that fails it tries other and taller towers.
class RefinedTowers final : public Strategy {
 public:
  explicit RefinedTowers(const Model& model)
      : model_(model),
        base_(*exchange_of(model)),
        probe_(base_, 0),
        height_(first_height * static_cast<double>(base_.size())) {
    plan_.bits = first_bits;
  }

  bool improve(const Stage& stage) override {
    const long goal_bits = bits_for(stage.width);
    plan_.enough_bits = goal_bits;
    for (credit_ += stage.effort; credit_ > 0 && height_ < tallest;) {
      if (!branches_) branches_.emplace(model_, plan_.bits + sliver_guard_bits, stage.job);
      if (height_ * floor_cost(*branches_, 1) > overdraft * stage.effort / 4) break;
      stage.job.set_activity(fmt::format("refining towers of {:.2g} floors to {} bits", height_, plan_.bits));
      plan_.total_height = static_cast<std::uint64_t>(height_);
      plan_.effort = overdraft * stage.effort * (deepening_ ? overdraft : 1);
      const double started = stage.job.effort();
      auto outcome = refine_towers(*branches_, plan_, stage.job);
      const double spent = stage.job.effort() - started;
      if (const auto* failure = std::get_if<AttractorFailure>(&outcome)) {
        contracts_ = *failure != AttractorFailure::no_contraction;
        credit_ -= contracts_ ? spent : 8 * spent;
        if (!move_on(contracts_ ? 1.5 : 3, stage.job)) return false;
        continue;
      }
      contracts_ = true;
      credit_ -= spent;
      const auto& [proved, state, half_length] = std::get<Refinement>(outcome);
      stage.offer(proved);
      const Rational width = width_of(proved.rho().range);
      if (proved.rho().exact || width <= stage.width) return true;
      if (state == Refined::out_of_effort) break;
      deepening_ = width <= power_of_two(-plan_.bits) && plan_.bits < goal_bits;
      if (deepening_) {
        aim_at(2 * plan_.bits, goal_bits);
        height_ = std::max(height_, 16 * static_cast<double>(half_length * base_.size()));
        continue;
      }
      plan_.caution = std::min(plan_.caution * 1.25, 8.0);
      if (!move_on(2, stage.job)) return false;
    }
    return height_ < tallest;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

  [[nodiscard]] bool is_closing_in() const override { return contracts_ && plan_.total_height > 0; }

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

  const Model& model_;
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

std::variant<Refinement, AttractorFailure> refine_towers(const Branches& branches, const RefinementPlan& plan,
                                                         Job& job) {
  Induction induction(*exchange_of(branches.model()), plan.variant);
  induction.grow(plan.total_height, job);
  std::vector<Marks> marks;
  std::vector<double> floors_per_bit;
  for (const Family& family : induction.families()) {
    const auto found = find_attraction(branches, family, job);
    if (const auto* failure = std::get_if<AttractorFailure>(&found)) return *failure;
    const auto& attraction = std::get<Attraction>(found);
    marks.push_back(attraction.marks);
    floors_per_bit.push_back(attraction.floors_per_bit);
  }
  TowerProof proof(branches.model(), induction, marks);
  const std::vector<TowerIndex> towers = proof.towers();
  parallel_for(towers.size(),
               [&](std::size_t i) { split_at_coefficient_jumps(branches, proof, towers[i], job); });
  proof.count_new_segments(branches, job);
  const std::uint64_t half_length = isolate_all_collisions(branches, proof, floors_per_bit, plan, job);
  proof.count_new_segments(branches, job);
  const Refined state = bisect_open_segments(branches, proof, plan, job);
  return Refinement{std::move(proof).add_up(plan.bits + sliver_guard_bits), state, half_length};
}

std::unique_ptr<Strategy> refined_tower_strategy(const Model& model) {
  return exchange_of(model) != nullptr ? std::make_unique<RefinedTowers>(model) : nullptr;
}

}  // namespace rotcert::core
