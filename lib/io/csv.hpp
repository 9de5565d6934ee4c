#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rotcert::core {

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> fields;
};

struct Csv {
  CsvRow header;
  /// Without blank rows and comments.
  std::vector<CsvRow> rows;
  /// A space stands for any run of blanks.
  char delimiter = ',';
  /// Some field can only be a number with a decimal comma.
  bool has_decimal_commas = false;
  /// The comments that could be rows.
  std::vector<std::size_t> commented_lines{};
  /// The rows in which a lone quotation mark opens a field that runs over several lines.
  std::vector<std::size_t> ditto_lines{};
};

/// Reads decoded text whose header is the first line that has a field named `key`, in any letter case. That
/// line shows the delimiter, and may start with numpy's '#'. Throws InputError, which names `file`.
Csv read_csv(std::string_view text, std::string_view key, const std::string& file);

/// In quotes if it needs them. Text that a spreadsheet would run as a formula gets a leading space.
std::string csv_field(std::string_view text);

/// The fields of one line.
std::vector<std::string> split_fields(std::string_view line, char delimiter);

}  // namespace rotcert::core
