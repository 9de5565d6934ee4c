#pragma once

#include "io/csv.hpp"

namespace rotcert::core {

struct PlainNumber {
  std::string formula;
  /// It was a double in numpy's 19 digits, and is now the shortest decimal that gives that double.
  bool was_shortened = false;
};

/// A field with a point for a decimal comma. Throws InputError if it could be read in two ways.
PlainNumber plain_number(const Csv& csv, std::string field);

bool surely_has_decimal_comma(const std::string& field);

}  // namespace rotcert::core
