#pragma once

#include "method/corrector/search/even_line.hpp"

namespace rotcert::core {

/// A line near the even one whose gain stays on one side of a constant everywhere: above it for the lower side,
/// with `sign` -1. It gives way over each interval, so the constant moves by a mean of the bulges, and not by
/// the greatest. `loss_ratio` is a guess at that mean over the even line's, and becomes the true one.
AtKnots<double> one_sided_line(const PointEquation& equation, const EvenLine& even, double sign,
                               double& loss_ratio, Job& job);

}  // namespace rotcert::core
