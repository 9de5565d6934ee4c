#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Null unless the lifts are rigid rotations.
std::unique_ptr<Strategy> mean_strategy(const Model& model);

}  // namespace rotcert::core
