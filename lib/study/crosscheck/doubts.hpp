#pragma once

#include "io/csv.hpp"

namespace rotcert::core {

/// Removes a row of units under the header. Returns notes on that, and on all else that could have been meant
/// in another way than it is read.
std::vector<std::string> settle_doubts(Csv& csv);

}  // namespace rotcert::core
