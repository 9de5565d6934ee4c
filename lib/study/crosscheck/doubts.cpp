#include "study/crosscheck/doubts.hpp"
#include <fmt/core.h>
#include <algorithm>
#include <regex>
#include "formula/vocabulary.hpp"
#include "study/crosscheck/columns.hpp"

namespace rotcert::core {
namespace {

// A failed computation or a mistyped number must stay an error.
bool could_be_unit(const Csv& csv, const std::string& field) {
  const std::string word = lower_case(field.substr(std::min(field.find_first_not_of("+-"), field.size())));
  const bool is_missing =
      is_no_number(word) || word.starts_with('#') || word == "n/a" || word == "none" || word == "null";
  const bool starts_as_number = (is_digit(word, 0) && !word.starts_with("1/")) || word.starts_with('.');
  return field.empty() || (!is_missing && !starts_as_number && !is_number(csv, field));
}

// No list of the ways in which a computation fails is complete, so one field must be a unit beyond doubt.
bool is_surely_unit(const std::string& field) {
  static const std::regex unit(
      R"(\[[^0-9]*\]|[(]?(1/)?(turn|rev|revolution|cycle|rad|radian|deg|degree|step|iteration|unit|sec|second|hz|ev|)"
      R"(mev|a\.u\.|dimensionless|unitless)s?([/ *][a-z/ *.]*)?[)]?)");
  return field.size() < 64 && std::regex_match(lower_case(field), unit);
}

}  // namespace

std::vector<std::string> settle_doubts(Csv& csv) {
  std::vector<std::string> notes;
  const auto is_unit = [&](const std::string& field) { return could_be_unit(csv, field); };
  if (csv.rows.size() > 1 && std::ranges::all_of(csv.rows.front().fields, is_unit) &&
      std::ranges::any_of(csv.rows.front().fields, is_surely_unit)) {
    notes.push_back(
        fmt::format("Line {} holds no numbers, and is skipped as a row of units. Nothing is converted: values "
                    "are taken in turns.",
                    csv.rows.front().line));
    csv.rows.erase(csv.rows.begin());
  }
  if (!csv.commented_lines.empty()) {
    notes.push_back(
        fmt::format("Rows that start with # are skipped as comments: {} in all, the first on line {}.",
                    csv.commented_lines.size(), csv.commented_lines.front()));
  }
  if (!csv.ditto_lines.empty()) {
    notes.push_back(
        fmt::format("A lone \" on line {} opens a quoted field, so the lines up to the next one are not "
                    "checked. If these are ditto marks, write the entries out.",
                    csv.ditto_lines.front()));
  }
  const auto lone = std::ranges::find_if(csv.rows, [](const CsvRow& row) {
    return row.fields.size() == 1 && row.fields.front().find(',') != std::string::npos;
  });
  if (lone != csv.rows.end() && csv.header.fields.size() > 1) {
    notes.push_back(fmt::format(
        "On line {}, {} is read as one number with a decimal comma, though the header names {} columns.",
        lone->line, in_quotes(lone->fields.front()), csv.header.fields.size()));
  }
  return notes;
}

}  // namespace rotcert::core
