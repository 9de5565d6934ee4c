#pragma once

#include "io/csv_number.hpp"
#include "system/description.hpp"

namespace rotcert::core {

/// What the columns of a table of values mean.
struct Columns {
  std::size_t value = 0;
  std::optional<std::size_t> tolerance;
  std::vector<std::pair<std::size_t, std::string>> parameters;
  /// On the columns that are left out unasked.
  std::vector<std::string> notes;
};

bool is_number(const Csv& csv, const std::string& field);

/// A column of numbers is never passed over in silence, as it may be a misspelt parameter. Throws InputError at
/// the header's `place` unless it is `ignored`, or has no name and numbers the rows. Only its first
/// `most_fields_tried` filled fields are looked at.
Columns columns_of(const Csv& csv, const System& system, const std::vector<std::string>& ignored,
                   const Place& place);

}  // namespace rotcert::core
