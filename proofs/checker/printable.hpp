#pragma once

#include <string>
#include <string_view>

namespace rotcert::checker {

/// The text as one line of valid UTF-8, with a blank for each character that could steer a terminal, break the
/// line or reorder it. So a certificate cannot forge the checker's output.
std::string printable(std::string_view text);

}  // namespace rotcert::checker
