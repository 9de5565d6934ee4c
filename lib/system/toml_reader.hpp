#pragma once

#include "system/description.hpp"

namespace rotcert::core {

/// Reads the bytes of a system file. `file` names it in messages.
Description read_toml(std::string bytes, const std::string& file);

}  // namespace rotcert::core
