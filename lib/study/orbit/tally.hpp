#pragma once

#include "job/job.hpp"
#include "rotcert/estimate.hpp"
#include "study/orbit/bracket_stepper.hpp"

namespace rotcert::core {

/// What one algorithm adds to its count at each step, where that is decided.
using Code = std::vector<std::optional<std::int64_t>>;

/// One pass along an orbit. Every range in it is proved.
struct Tally {
  std::uint64_t steps_done = 0;
  Bounds<std::int64_t> binary;
  Bounds<std::int64_t> visits;
  /// Contains F^n(x0) - x0 for the chosen lift, once all steps are done.
  Range displacement;
  Code code;
  std::optional<std::uint64_t> undecided_step;
  /// Whether more precision could decide more: a doubt about the maps themselves has had all there is.
  bool wants_precision = false;
};

/// Fills `tally` step by step, so that it is true as far as it goes if the job is stopped. Above 53 bits the
/// orbit is also followed exactly, for as long as its points have short forms.
void tally_orbit(PointMaps& maps, const OrbitRequest& request, const Lift& lift, std::optional<Algorithm> coded,
                 long bits, Tally& tally, Job& job);

}  // namespace rotcert::core
