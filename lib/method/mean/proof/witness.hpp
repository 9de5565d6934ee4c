#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

struct MeanWitness {
  /// The stationary weights of a Markov base; otherwise empty.
  std::vector<Real> weights;
};

}  // namespace rotcert::core
