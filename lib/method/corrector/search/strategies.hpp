#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Each is null unless the model has noise that it may suit.
std::unique_ptr<Strategy> fourier_strategy(const Model& model);
std::unique_ptr<Strategy> line_strategy(const Model& model);

}  // namespace rotcert::core
