#pragma once

#include "system/substitution.hpp"

namespace rotcert::core {

struct FrequencyGuess {
  /// The Perron root of the substitution's matrix.
  Real growth;
  /// One for each pair.
  std::vector<Real> weights;
};

/// Nothing unless that root seems to be whole or quadratic. The guess rests on floating point, and must be
/// tested.
std::optional<FrequencyGuess> guess_frequencies(const Rules& rules, std::span<const Substitution::Pair> pairs);

}  // namespace rotcert::core
