#pragma once

#include "pieces.hpp"
#include "system.hpp"

/// One step of a noisy system, as section 16 has it.
namespace rotcert::checker {

/// One of the system's maps or states, with its chance.
struct Chosen {
  std::size_t index;
  Expr chance;
};

/// From one state, a map is chosen, its variables are drawn from `law`, and the next state is chosen. The three
/// are independent.
struct Draws {
  std::vector<Chosen> maps;
  ProductLaw law;
  std::vector<Chosen> next_states;
};

/// One for each state. Throws a Rejection unless the base is independent noise or a Markov chain.
std::vector<Draws> draws_of(const Base& base);

/// A patch of the bulk of a law, with each variable that it uses scaled to [0, 1].
struct CubePatch {
  Expr expr;
  /// Those of the normal variables that it uses, before the scaling.
  Box normal_spans;
  /// Contains the chance of all its other spans. The other variables that it uses are uniform.
  Interval chance;
};

CubePatch on_unit_cube(const Patch& patch, const ProductLaw& law, long bits);

}  // namespace rotcert::checker
