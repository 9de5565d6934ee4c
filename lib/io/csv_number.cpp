#include "io/csv_number.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "io/text.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

// 1,234 and 1.234, which some write for a number over a thousand.
bool could_be_thousands(std::string_view field, char separator) {
  if (field.starts_with('-')) field.remove_prefix(1);
  const std::size_t at = field.find(separator);
  return at >= 1 && at <= 3 && field.size() == at + 4 && field[0] != '0' &&
         field.find_first_not_of("0123456789") == at &&
         field.find_first_not_of("0123456789", at + 1) == std::string_view::npos;
}

std::optional<std::string> with_decimal_point(std::string field) {
  if (field.starts_with("−")) field.replace(0, std::string_view("−").size(), "-");
  const std::size_t comma = field.find(',');
  if (comma == std::string::npos || field.find_first_not_of("0123456789+-,eEdD") != std::string::npos ||
      field.rfind(',') != comma) {
    return std::nullopt;
  }
  field[comma] = '.';
  return field;
}

// The field with a 9 for each run of digits.
std::string shape_of(std::string_view field) {
  std::string shape;
  for (const char character : field) {
    const bool is_numeral = character >= '0' && character <= '9';
    if (!is_numeral || !shape.ends_with('9')) shape += is_numeral ? '9' : character;
  }
  return shape;
}

// Each of these would pass for arithmetic.
void refuse_lookalike(std::string_view field) {
  const std::string shape = shape_of(field.substr(field.find_first_of("+-") == 0 ? 1 : 0));
  if (shape.find("+-") != std::string::npos || shape.find("+/-") != std::string::npos)
    throw InputError(
        fmt::format("{} seems to hold an error bar; put that in a column 'tolerance'", in_quotes(field)));
  if (shape == "9/9/9" || shape == "9-9-9") {
    throw InputError(
        fmt::format("{} looks like a date, which a spreadsheet may have made of a fraction", in_quotes(field)));
  }
  if (shape == "9.9-9" || shape == ".9-9" || shape == "9.9+9" || shape == ".9+9") {
    throw InputError(
        fmt::format("{} looks like a number whose exponent has lost its letter; write it as in 1.5e-100",
                    in_quotes(field)));
  }
}

}  // namespace

PlainNumber plain_number(const Csv& csv, std::string field) {
  const bool commas_expected = csv.has_decimal_commas || csv.delimiter == ';';
  if (commas_expected ? csv.has_decimal_commas && could_be_thousands(field, '.')
                      : could_be_thousands(field, ',')) {
    throw InputError(
        fmt::format("{} could have a decimal or a thousands separator; use one decimal separator throughout",
                    in_quotes(field)));
  }
  field = with_decimal_point(field).value_or(field);
  refuse_lookalike(field);
  double binary = 0;
  std::from_chars(field.data(), field.data() + field.size(), binary);
  if (!std::isfinite(binary) || fmt::format("{:.18e}", binary) != field) return {field};
  return {fmt::format("{}", binary), true};
}

bool surely_has_decimal_comma(const std::string& field) {
  return with_decimal_point(field) && !could_be_thousands(field, ',');
}

}  // namespace rotcert::core
