#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Null unless the base is periodic or absent, or the map does not depend on it.
std::unique_ptr<Strategy> orbit_strategy(const Model& model);

}  // namespace rotcert::core
