#pragma once

#include "system/keys.hpp"

namespace rotcert::core {

/// A list of `size` numbers that are proved not negative and to sum to 1.
std::vector<Real> read_probabilities(const Keys& keys, const Entry& list, std::size_t size);

}  // namespace rotcert::core
