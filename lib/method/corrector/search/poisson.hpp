#pragma once

#include "job/job.hpp"
#include "method/corrector/search/linear_algebra.hpp"

namespace rotcert::core {

/// Changes the values until the gain, drift + mean one step on - value, varies by at most `tolerance`, or that
/// seems out of reach. Returns the middle of its range. `step_on` gives the means one step on.
double make_gain_even(std::vector<double>& values, std::span<const double> drifts, const LinearMap& step_on,
                      double tolerance, Job& job);

}  // namespace rotcert::core
