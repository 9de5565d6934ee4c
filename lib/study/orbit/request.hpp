#pragma once

#include "rotcert/count.hpp"
#include "system/model.hpp"
#include "system/word_walk.hpp"

namespace rotcert::core {

/// What may say where an orbit of a base starts.
struct StartsBy {
  /// w0 names a state.
  bool state = false;
  /// w0 is a point, which is then iterated.
  bool point = false;
  /// w0 is a position in one fixed sequence.
  bool position = false;
  /// A seed or symbols.
  bool draws = false;
  /// Rounding errors in the point grow, so floating point soon forgets it.
  bool is_unstable = false;
};

StartsBy starts_by(const Dynamics& dynamics);

/// An Orbit with its numbers read and checked against the model.
struct OrbitRequest {
  /// Throws InputError for what does not suit the base.
  OrbitRequest(const Model& proved, const Orbit& orbit);

  const Model* model;
  std::uint64_t steps;
  std::uint64_t accelerate;
  /// Both in [0, 1).
  Real x0;
  Real z;
  /// Empty where the base is random or finite.
  std::vector<Real> w0;
  std::size_t first_state = 0;
  std::uint64_t position = 0;
  std::uint64_t seed = 0;
  /// At each step, one for each variable.
  std::vector<Real> symbols;
  /// For drawing states: the running sums of each row of transitions, if there are any, and then of the
  /// weights.
  std::vector<std::vector<double>> thresholds;
};

/// The sequence of a substitution that orbits follow, from a position on. It is fixed by a power of the
/// substitution, and starts with the first letter for which there is one.
WordWalk walk_of_sequence(const Substitution& substitution, std::uint64_t position);

/// Throws InputError if it is undecided.
Real fractional_part(const Real& value);
/// For a digit or a state that an OrbitRequest has checked.
std::size_t whole_symbol(const Real& symbol);

}  // namespace rotcert::core
