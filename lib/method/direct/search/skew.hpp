#pragma once

#include "method/direct/search/strategy.hpp"

namespace rotcert::core {

/// Null unless the base is a skew shift.
std::unique_ptr<Strategy> skew_strategy(const Model& model);

/// `run_direct` for a skew shift.
void run_skew(const Model& model, const DirectSize& size, Job& job,
              const std::function<void(const ProvedEnclosure&)>& offer);

}  // namespace rotcert::core
