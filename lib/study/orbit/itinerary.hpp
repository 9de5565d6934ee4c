#pragma once

#include "rotcert/count.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// An Orbit with its numbers read and checked against the model.
struct Itinerary {
  /// Throws InputError for what does not suit the base.
  Itinerary(const Model& proved, const Orbit& orbit);

  const Model* model;
  std::uint64_t steps;
  std::uint64_t accelerate;
  /// Both in [0, 1).
  Real x0;
  Real z;
  /// Empty where the base is random or finite.
  std::vector<Real> w0;
  std::size_t first_state = 0;
  std::uint64_t seed = 0;
  std::vector<Real> symbols;
  /// For drawing states: the running sums of each row of chances, and then those of the stationary law.
  std::vector<std::vector<double>> thresholds;
};

/// Throws InputError if it is undecided.
Real fractional_part(const Real& value);
/// For a digit or a state that an Itinerary has checked.
std::size_t whole_symbol(const Real& symbol);

}  // namespace rotcert::core
