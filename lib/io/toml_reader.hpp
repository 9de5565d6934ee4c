#pragma once

#include "io/system_text.hpp"

namespace rotcert::core {

/// Reads the bytes of a system file. `file` names it in messages.
SystemText read_toml(std::string bytes, const std::string& file);

}  // namespace rotcert::core
