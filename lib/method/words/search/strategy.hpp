#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Null unless the maps are matrices: over a substitution, or constant on finitely many parts of an exchange.
std::unique_ptr<Strategy> words_strategy(const Model& model);

/// For any maps over a substitution; otherwise null.
std::unique_ptr<Strategy> stepped_words_strategy(const Model& model);

}  // namespace rotcert::core
