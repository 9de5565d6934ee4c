#pragma once

#include <optional>
#include <string_view>

namespace rotcert::core {

/// The parts of a number such as -12.5e3, as views into its text.
struct DecimalText {
  int sign = 1;
  std::string_view whole;
  std::string_view fraction;
  long exponent = 0;
};

/// Nothing unless all of `text` is a decimal. Throws InputError if it is past the limits.
std::optional<DecimalText> split_decimal(std::string_view text);

}  // namespace rotcert::core
