#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Races `method` on each periodic part of a rotation with a rational angle. Null unless the lift is a step
/// function along that axis, and the parts are simpler than the whole.
std::unique_ptr<Strategy> parts_strategy(const Model& model, Method method);

}  // namespace rotcert::core
