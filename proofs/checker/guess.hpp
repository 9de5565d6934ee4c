#pragma once

#include "field.hpp"

namespace rotcert::checker {

/// About how much work the witness under this key takes, from its sizes alone. It weighs the witnesses of one
/// certificate against each other for the forecast, and accepts anything, even a missing key.
double guess_work(const Field& holder, const std::string& key = "witness");

}  // namespace rotcert::checker
