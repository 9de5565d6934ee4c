#pragma once

#include "method/strategy.hpp"

namespace rotcert::core {

/// Null unless the base is iid, markov or expanding.
std::unique_ptr<Strategy> chain_strategy(const Model& model);

}  // namespace rotcert::core
