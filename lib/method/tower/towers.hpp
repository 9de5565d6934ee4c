#pragma once

#include "method/strategy.hpp"
#include "method/tower/pilot.hpp"
#include "method/tower/window.hpp"

namespace rotcert::core {

/// The base, if it is one rotation or exchange.
inline const Exchange* exchange_of(const Model& model) {
  const auto* translation = std::get_if<Translation>(&model.base.dynamics);
  return translation != nullptr && translation->axes.size() == 1 ? translation->axes.data() : nullptr;
}

/// Which towers to refine, and how far.
struct RefinementPlan {
  std::uint64_t total_height = 0;
  /// Picks the interval that the towers stand on.
  std::uint64_t variant = 0;
  /// The width aimed at is 2^-bits. `Branches` should place its jumps more closely than that.
  long bits = 0;
  double effort = 0;
  /// Scales the windows round collisions.
  double caution = 1;
};

struct Refinement {
  Attempt attempt;
  Refined state = Refined::enough;
  /// Towers should be several times this tall.
  std::uint64_t reach = 0;
};

/// One pass of the tower method with refinement.
std::variant<Refinement, PilotFailure> refine_towers(const Branches& branches, const Exchange& base,
                                                     const RefinementPlan& plan, Job& job);

/// Each is null unless the base is one rotation or exchange.
std::unique_ptr<Strategy> one_floor_strategy(const Model& model);
std::unique_ptr<Strategy> plain_tower_strategy(const Model& model);
std::unique_ptr<Strategy> refined_tower_strategy(const Model& model);

}  // namespace rotcert::core
