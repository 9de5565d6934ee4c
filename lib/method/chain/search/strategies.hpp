#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Each is null unless the base is iid, markov or expanding. The first looks for exact values.
std::unique_ptr<Strategy> common_marks_strategy(const Model& model);
std::unique_ptr<Strategy> chain_strategy(const Model& model);

}  // namespace rotcert::core
