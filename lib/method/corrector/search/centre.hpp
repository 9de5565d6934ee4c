#pragma once

#include "method/corrector/proof/disorder.hpp"
#include "method/corrector/proof/witness.hpp"

namespace rotcert::core {

/// A centre from which the points that orbits run away from look evenly spread. V is steep at those points.
Centre centre_for(const Disorder& disorder);

/// A short walk from `start` towards a centre with a smaller `score`.
Centre better_centre(const Centre& start, const std::function<double(const Centre&)>& score);

}  // namespace rotcert::core
