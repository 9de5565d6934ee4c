#include "io/decimal_text.hpp"

#include <fmt/core.h>

#include <charconv>

#include "io/limits.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

int take_sign(std::string_view& text) {
  if (take_one_of(text, "-")) return -1;
  take_one_of(text, "+");
  return 1;
}

}  // namespace

std::optional<DecimalText> split_decimal(std::string_view text) {
  DecimalText parts;
  parts.sign = take_sign(text);
  parts.whole = take_digits(text);
  if (take_one_of(text, ".")) parts.fraction = take_digits(text);
  if (parts.whole.empty() && parts.fraction.empty()) return std::nullopt;
  bool overflows = false;
  if (take_one_of(text, "eEdD")) {
    const int exponent_sign = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    overflows = std::from_chars(digits.data(), digits.data() + digits.size(), parts.exponent).ec != std::errc();
    parts.exponent *= exponent_sign;
  }
  if (!text.empty()) return std::nullopt;
  if (overflows || std::abs(parts.exponent) > limits::decimal_exponent ||
      parts.whole.size() + parts.fraction.size() > std::size_t{limits::decimal_exponent}) {
    throw InputError(fmt::format("a number may have at most {0} digits and an exponent of at most {0}",
                                 limits::decimal_exponent));
  }
  return parts;
}

}  // namespace rotcert::core
