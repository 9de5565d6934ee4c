#pragma once

#include <functional>

#include "job/job.hpp"
#include "rotcert/estimate.hpp"

namespace rotcert::core {

/// `estimate` inside a running job. Along one orbit, `on_step` sees what each step adds to the count.
Estimate estimate_with_code(const System& system, const EstimateOptions& options,
                            const std::function<void(std::int64_t)>& on_step, Job& job);

}  // namespace rotcert::core
