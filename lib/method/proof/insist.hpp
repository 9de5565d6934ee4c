#pragma once

#include <stdexcept>

namespace rotcert::core {

/// For a premise of a theorem that the search should have met. If it has not, nothing is certified.
inline void insist(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(fault);
}

}  // namespace rotcert::core
