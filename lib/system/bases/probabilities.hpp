#pragma once

#include "system/keys.hpp"

namespace rotcert::core {

/// A list of `size` numbers that are proved not negative and to sum to 1. `advice` goes with a sum that is far
/// off.
std::vector<Real> read_probabilities(const Keys& keys, const Entry& list, std::size_t size,
                                     std::string_view advice = {});

}  // namespace rotcert::core
