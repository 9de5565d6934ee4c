#pragma once

#include "method/search/strategy.hpp"
#include "method/tower/search/attractors.hpp"
#include "method/tower/search/bisection.hpp"

namespace rotcert::core {

/// Which towers to refine, and how far.
struct RefinementPlan {
  std::uint64_t total_height = 0;
  /// Picks the interval that the towers stand on.
  std::uint64_t variant = 0;
  /// The width aimed at is 2^-bits. `Branches` should place its jumps more closely than that.
  long bits = 0;
  double effort = 0;
  /// Scales the length of collision segments.
  double caution = 1;
  /// Bisection may stop at a width of 2^-enough_bits, if that comes first.
  long enough_bits = std::numeric_limits<long>::max();
};

struct Refinement {
  ProvedEnclosure proved;
  Refined state = Refined::enough;
  /// Of the collision segments. Towers should be several times this tall.
  std::uint64_t half_length = 0;
};

/// One pass of the tower method with refinement.
std::variant<Refinement, AttractorFailure> refine_towers(const Branches& branches, const RefinementPlan& plan,
                                                         Job& job);

/// Each is null unless the base is one rotation or exchange.
std::unique_ptr<Strategy> one_floor_strategy(const Model& model);
std::unique_ptr<Strategy> plain_tower_strategy(const Model& model);
std::unique_ptr<Strategy> refined_tower_strategy(const Model& model);

}  // namespace rotcert::core
