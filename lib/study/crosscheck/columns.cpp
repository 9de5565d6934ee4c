#include "study/crosscheck/columns.hpp"

#include <fmt/core.h>

#include "formula/vocabulary.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

// Enough to tell text from numbers, as each field of text costs an exception.
constexpr std::size_t most_fields_tried = 1000;

std::vector<std::string> filled_fields(const Csv& csv, std::size_t column) {
  std::vector<std::string> fields;
  for (const CsvRow& row : csv.rows) {
    if (fields.size() == most_fields_tried) break;
    if (column < row.fields.size() && !row.fields[column].empty()) fields.push_back(row.fields[column]);
  }
  return fields;
}

// As pandas and R write them.
bool are_row_numbers(const std::vector<std::string>& fields) {
  return std::ranges::all_of(fields, [](const std::string& field) {
    return field.find_first_not_of("0123456789") == std::string::npos;
  });
}

// The parameter of this name, or else the only one that differs from it in letter case alone.
std::optional<std::string> parameter_named(const std::string& name, const std::vector<std::string>& known) {
  if (std::ranges::count(known, name) != 0) return name;
  if (std::ranges::count(known, lower_case(name), lower_case) != 1) return std::nullopt;
  return *std::ranges::find(known, lower_case(name), lower_case);
}

std::optional<std::string> note_on_stray(const Csv& csv, std::size_t column,
                                         const std::vector<std::string>& known, const Place& place) {
  const std::string& name = csv.header.fields[column];
  const std::vector<std::string> fields = filled_fields(csv, column);
  if (std::ranges::none_of(fields, [&](const std::string& field) { return is_number(csv, field); })) {
    if (name.empty()) return std::nullopt;
    return fmt::format("The column {} holds no numbers, and is left out.", in_quotes(name));
  }
  if (name.empty() && are_row_numbers(fields))
    return fmt::format("Column {} has no name, and is taken to number the rows.", column + 1);
  if (name.empty())
    place.fail(fmt::format("column {} holds numbers but has no name; name it after its parameter", column + 1));
  const std::string advice = suggestion(name, known);
  place.fail(
      fmt::format("the column {0} is not a parameter of the system{1} To leave it out, give --ignore {0}",
                  in_quotes(name), advice.empty() ? "." : advice));
}

// Those of the system, but for a constant that a formula merely uses: a column E is not Euler's number.
std::vector<std::string> column_names(const Description& description) {
  std::vector<std::string> known = parameter_names(description);
  std::erase_if(known, [&](const std::string& name) {
    return (name == "e" || name == "golden") && description.parameters.find(name) == nullptr;
  });
  known.insert(known.end(), {"value", "tolerance"});
  return known;
}

}  // namespace

bool is_number(const Csv& csv, const std::string& field) {
  // Even one that is ambiguous.
  if (field.find_first_not_of("0123456789.,") == std::string::npos && field.find_first_of("0123456789") == 0)
    return true;
  try {
    constant_of(plain_number(csv, field).formula);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

Columns columns_of(const Csv& csv, const System& system, const std::vector<std::string>& ignored,
                   const Place& place) {
  const std::vector<std::string>& names = csv.header.fields;
  for (const std::string& name : ignored) {
    if (std::ranges::count(names, name) == 0)
      place.fail(fmt::format("there is no column {} to ignore{}", in_quotes(name), suggestion(name, names)));
  }
  const std::vector<std::string> known = column_names(description_of(system));
  Columns columns;
  std::vector<std::string> seen;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (std::ranges::count(ignored, names[column]) != 0) continue;
    const auto meant = parameter_named(names[column], known);
    if (!meant) {
      if (auto note = note_on_stray(csv, column, known, place)) columns.notes.push_back(std::move(*note));
      continue;
    }
    if (std::ranges::count(seen, *meant) != 0)
      place.fail(fmt::format("the column {} is given twice", in_quotes(names[column])));
    seen.push_back(*meant);
    if (*meant == "value") {
      columns.value = column;
    } else if (*meant == "tolerance") {
      columns.tolerance = column;
    } else {
      columns.parameters.emplace_back(column, *meant);
    }
  }
  if (std::ranges::count(seen, "value") == 0) place.fail("the column 'value' is needed");
  return columns;
}

}  // namespace rotcert::core
