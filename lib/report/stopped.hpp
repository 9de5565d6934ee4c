#pragma once

#include "rotcert/error.hpp"

namespace rotcert::core {

/// For a program that reads JSON: a report that says why there is no result.
std::string json_report_of(const StoppedError& stopped);

}  // namespace rotcert::core
