#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "io/text.hpp"

namespace rotcert::core {

/// The characters of a word of a substitution, without its blanks.
inline std::vector<std::string> letters_of(std::string_view word) {
  std::vector<std::string> letters;
  for (const char byte : word) {
    if (is_continuation_byte(byte) && !letters.empty()) {
      letters.back() += byte;
    } else if (byte != ' ' && byte != '\t' && byte != '\n' && byte != '\r') {
      letters.emplace_back(1, byte);
    }
  }
  return letters;
}

}  // namespace rotcert::core
