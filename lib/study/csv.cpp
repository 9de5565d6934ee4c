#include "study/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"
#include "system/description.hpp"

namespace rotcert::core {
namespace {

// A single column has no delimiter at all.
constexpr char no_delimiter = '\n';

// Takes one record off the text. A quoted field may hold line ends, unless its quote never closes.
std::string_view take_record(std::string_view& text, char delimiter) {
  std::size_t end = 0;
  for (; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] != '"' || (end > 0 && text[end - 1] != delimiter)) continue;
    std::size_t close = text.find('"', end + 1);
    while (close != std::string_view::npos && text.substr(close).starts_with("\"\""))
      close = text.find('"', close + 2);
    const bool closes_field =
        close != std::string_view::npos &&
        (close + 1 == text.size() || text[close + 1] == delimiter || text[close + 1] == '\n');
    if (closes_field) end = close;
  }
  const std::string_view record = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return record;
}

std::optional<Csv> as_header(std::string_view line, std::string_view key) {
  if (lower_case(line).find(key) == std::string::npos) return std::nullopt;
  line.remove_prefix(std::min(line.find_first_not_of("#% "), line.size()));
  for (const char delimiter : {no_delimiter, ';', '\t', ',', '|', ' '}) {
    std::vector<std::string> fields = split_fields(line, delimiter);
    if (std::ranges::any_of(fields, [&](const std::string& field) { return lower_case(field) == key; }))
      return Csv{{0, std::move(fields)}, {}, delimiter};
  }
  return std::nullopt;
}

// A spreadsheet's error, such as #N/A or #DIV/0!, marks a bad row and not a comment.
bool is_comment(std::string_view first_field) {
  const bool is_error = first_field.size() > 1 &&
                        first_field.find_first_of(" abcdefghijklmnopqrstuvwxyz") == std::string_view::npos &&
                        first_field[1] >= 'A' && first_field[1] <= 'Z';
  return first_field.starts_with('#') && !is_error;
}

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
      field.rfind(',') != comma)
    return std::nullopt;
  field[comma] = '.';
  return field;
}

// Whether the first row under a header has as many fields, with a number in the key's column.
bool is_borne_out(const Csv& csv, std::string_view rest, std::string_view key) {
  const auto column = static_cast<std::size_t>(std::ranges::find(csv.header.fields, key, lower_case) -
                                               csv.header.fields.begin());
  for (int looked = 0; looked < 20 && !rest.empty(); ++looked) {
    const std::string_view record = take_record(rest, csv.delimiter);
    if (as_header(record, key)) return false;
    const std::vector<std::string> fields = split_fields(record, csv.delimiter);
    if (column < fields.size() && fields[column].find_first_of("0123456789") < 2) return true;
  }
  return true;
}

}  // namespace

std::vector<std::string> split_fields(std::string_view line, char delimiter) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  bool fresh = true;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char character = line[at];
    const bool blank = character == ' ' || character == '\t';
    if (character == '"' && quoted && line.substr(at).starts_with("\"\"")) {
      fields.back() += line[at++];
    } else if (character == '"' && (quoted || fresh)) {
      quoted = !quoted;
      fresh = false;
    } else if (!quoted && (delimiter == ' ' ? blank : character == delimiter)) {
      if (delimiter != ' ' || !fresh) fields.emplace_back();
      fresh = true;
    } else {
      fields.back() += character;
      fresh = fresh && blank;
    }
  }
  for (std::string& field : fields) field = trimmed(field);
  return fields;
}

Csv read_csv(std::string_view text, std::string_view key, const std::string& file) {
  std::optional<Csv> csv;
  std::size_t line = 0;
  while (!csv && !text.empty()) {
    ++line;
    csv = as_header(take_record(text, no_delimiter), key);
    // A title may well hold the key as a word.
    if (csv && !is_borne_out(*csv, text, key)) csv.reset();
  }
  if (!csv)
    Place{file, 0, ""}.fail(fmt::format(
        "no header line has a column named '{0}'; with numpy's savetxt, pass header=\"a {0}\"", key));
  csv->header.line = line;
  while (!text.empty()) {
    const std::string_view record = take_record(text, csv->delimiter);
    CsvRow row{++line, split_fields(record, csv->delimiter)};
    line += static_cast<std::size_t>(std::ranges::count(record, '\n'));
    if (is_comment(row.fields.front()) || std::ranges::all_of(row.fields, &std::string::empty)) continue;
    // numpy puts blanks between the numbers, whatever the header has.
    if (row.fields.size() == 1 && csv->delimiter != no_delimiter) row.fields = split_fields(record, ' ');
    for (const std::string& field : row.fields)
      csv->has_decimal_commas =
          csv->has_decimal_commas || (with_decimal_point(field) && !could_be_thousands(field, ','));
    csv->rows.push_back(std::move(row));
  }
  return std::move(*csv);
}

std::string plain_number(const Csv& csv, std::string field, bool& was_shortened) {
  const bool commas_expected = csv.has_decimal_commas || csv.delimiter == ';';
  if (commas_expected ? csv.has_decimal_commas && could_be_thousands(field, '.')
                      : could_be_thousands(field, ',')) {
    throw InputError(
        fmt::format("{} could have a decimal or a thousands separator; use one decimal separator throughout",
                    in_quotes(field)));
  }
  field = with_decimal_point(field).value_or(field);
  double binary = 0;
  std::from_chars(field.data(), field.data() + field.size(), binary);
  if (!std::isfinite(binary) || fmt::format("{:.18e}", binary) != field) return field;
  was_shortened = true;
  return fmt::format("{}", binary);
}

std::string csv_field(std::string_view text) {
  const bool runs = !text.empty() && std::string_view("=+-@\t").find(text.front()) != std::string_view::npos &&
                    text.find_first_not_of("0123456789-./") != std::string_view::npos;
  if (!runs && text.find_first_of(",\"\n\r") == std::string_view::npos) return std::string(text);
  std::string quoted = runs ? "\" " : "\"";
  for (const char character : text)
    quoted.append(character == '"' ? 2 : 1, character == '\n' || character == '\r' ? ' ' : character);
  return quoted + '"';
}

}  // namespace rotcert::core
