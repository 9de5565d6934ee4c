#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/csv_number.hpp"
#include "io/limits.hpp"
#include "io/place.hpp"
#include "io/text.hpp"

namespace rotcert::core {
namespace {

// A single column has no delimiter at all.
constexpr char no_delimiter = '\n';

// It starts as a number does.
bool is_numeric(std::string_view field) {
  const std::size_t first = field.find_first_not_of("+-−.,");
  return first != std::string_view::npos && field[first] >= '0' && field[first] <= '9';
}

// Takes one record off the text. Outside comments a quoted field may hold line ends, if its quote closes.
std::string_view take_record(std::string_view& text, char delimiter) {
  std::size_t end = 0;
  for (; end < text.size() && text[end] != '\n'; ++end) {
    if (text.front() == '#' || delimiter == ' ' || text[end] != '"' || (end > 0 && text[end - 1] != delimiter))
      continue;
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
    if (std::ranges::count(fields, key, lower_case) != 0 && std::ranges::none_of(fields, is_numeric))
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

// numpy's header is free text, so its rows may have another delimiter.
std::vector<std::string> fields_of(const Csv& csv, std::string_view record) {
  std::vector<std::string> fields = split_fields(record, csv.delimiter);
  if (fields.size() > 1 || csv.header.fields.size() == 1) return fields;
  for (const char delimiter : {';', ',', ' '}) {
    if (delimiter == ',' && record.find('.') == std::string_view::npos) continue;
    std::vector<std::string> other = split_fields(record, delimiter);
    if (other.size() == csv.header.fields.size()) return other;
  }
  return fields;
}

// Between blanks, the key may be just a word of a title. Then the real header comes before any row that fits.
bool is_title(const Csv& csv, std::string_view rest, std::string_view key) {
  if (csv.delimiter != ' ' && csv.delimiter != no_delimiter) return false;
  for (int looked = 0; looked < 20 && !rest.empty(); ++looked) {
    const std::string_view record = take_record(rest, csv.delimiter);
    if (const auto other = as_header(record, key)) return other->header.fields != csv.header.fields;
    const std::vector<std::string> fields = fields_of(csv, record);
    if (fields.size() == csv.header.fields.size() && std::ranges::any_of(fields, is_numeric)) return false;
  }
  return false;
}

// Blank, or a rule such as Markdown has under its header.
bool is_filler(std::string_view field) {
  return field.empty() || (field.size() >= 3 && field.find_first_not_of("-=:") == std::string_view::npos);
}

bool has_lone_quote(std::string_view record, char delimiter) {
  const std::string first_line = delimiter + std::string(record.substr(0, record.find('\n'))) + delimiter;
  return first_line.find(std::string{delimiter, '"', delimiter}) != std::string::npos;
}

// Joined files repeat their header, which does no harm. A longer comment may hold the key as a word: rows under
// it would have too many fields, and so cannot be misread.
bool starts_another_table(const Csv& csv, std::string_view record, std::string_view rest,
                          std::string_view key) {
  const std::optional<Csv> other = as_header(record, key);
  if (!other || other->header.fields == csv.header.fields) return false;
  const std::vector<std::string>& names = other->header.fields;
  if (!record.starts_with('#') && other->delimiter == csv.delimiter) return true;
  // It is no header of rows that go on with a delimiter which it lacks.
  if (other->delimiter != csv.delimiter &&
      split_fields(take_record(rest, csv.delimiter), csv.delimiter).size() > 1)
    return false;
  return names.size() <= csv.header.fields.size() && std::ranges::all_of(names, is_name);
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
  const std::string_view first_line = text.substr(0, text.find('\n'));
  std::optional<Csv> csv;
  std::size_t line = 0;
  while (!csv && !text.empty()) {
    ++line;
    csv = as_header(take_record(text, no_delimiter), key);
    if (csv && is_title(*csv, text, key)) csv.reset();
  }
  if (!csv) {
    Place{file, 0, ""}.fail(
        fmt::format("no header line has a column named just '{0}', with no unit. The first line is {1}; with "
                    "numpy's savetxt, pass header=\"a {0}\"",
                    key, in_quotes(first_line)));
  }
  csv->header.line = line;
  while (!text.empty()) {
    const std::string_view record = take_record(text, csv->delimiter);
    CsvRow row{++line, fields_of(*csv, record)};
    line += static_cast<std::size_t>(std::ranges::count(record, '\n'));
    if (line > row.line && has_lone_quote(record, csv->delimiter)) csv->ditto_lines.push_back(row.line);
    if (starts_another_table(*csv, record, text, key)) {
      Place{file, row.line, ""}.fail(
          "a second header names other columns; put that table in a file of its own");
    }
    if (is_comment(row.fields.front()) && row.fields.size() == csv->header.fields.size() &&
        std::ranges::any_of(row.fields, is_numeric))
      csv->commented_lines.push_back(row.line);
    if (row.fields == csv->header.fields || is_comment(row.fields.front()) ||
        std::ranges::all_of(row.fields, is_filler)) {
      continue;
    }
    if (csv->rows.size() == limits::table_rows)
      Place{file, row.line, ""}.fail(fmt::format("a table may have at most {} rows", limits::table_rows));
    csv->has_decimal_commas =
        csv->has_decimal_commas || std::ranges::any_of(row.fields, surely_has_decimal_comma);
    csv->rows.push_back(std::move(row));
  }
  return std::move(*csv);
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
