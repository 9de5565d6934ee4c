#pragma once

#include <string>
#include <string_view>

namespace rotcert::core {

/// In hexadecimal.
std::string sha256_of(std::string_view content);

}  // namespace rotcert::core
