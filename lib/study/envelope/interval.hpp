#pragma once

#include "job/job.hpp"
#include "rotcert/interval.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// `rotation_interval` within a job, for the system's model. With `allowance`, each enclosure ends after that
/// much effort.
RotationInterval interval_of(const System& system, const Model& model, const IntervalOptions& options,
                             const Rational& width, std::optional<double> allowance, Job& job);

}  // namespace rotcert::core
