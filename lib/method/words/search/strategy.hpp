#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Null unless the maps are matrices that are constant on the pieces of an exchange, or on finitely many parts
/// of them.
std::unique_ptr<Strategy> words_strategy(const Model& model);

}  // namespace rotcert::core
