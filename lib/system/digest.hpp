#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "system/description.hpp"

namespace rotcert::core {

/// The system as typed, as certificates hold it.
nlohmann::ordered_json json_of(const Description& description);

/// In hexadecimal.
std::string sha256_of(std::string_view content);

}  // namespace rotcert::core
