#include "study/sweep/sweep_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "arithmetic/decimal.hpp"
#include "io/csv.hpp"
#include "io/digest.hpp"
#include "io/text_file.hpp"
#include "system/names.hpp"

namespace rotcert::core {
namespace {

constexpr std::string_view version_mark = "v1-";
constexpr std::size_t settings_digits = 12;
constexpr std::size_t row_digits = 8;
constexpr std::string_view failed = "failed";
constexpr std::string_view assumes = "assumes ";
constexpr std::size_t most_file_bytes = std::size_t{4} << 30U;

std::string header_of(const Grid& grid) {
  std::string header;
  for (const Axis& axis : grid.options().axes) header.append(csv_field(axis.parameter)).append(",");
  return fmt::format("{}lower,upper,exact,{}status,note,check\n", header,
                     grid.has_ids() ? "ids_lower,ids_upper," : "");
}

std::string settings_mark(const Grid& grid) {
  return fmt::format("{}{}-", version_mark, grid.digest().substr(0, settings_digits));
}

std::string check_of(const Grid& grid, std::string_view fields) {
  return settings_mark(grid) + sha256_of(fields).substr(0, row_digits);
}

}  // namespace

std::string line_of(const Grid& grid, const SweepRow& row) {
  std::vector<std::string> fields = row.values;
  fields.push_back(row.enclosure ? row.enclosure->lower.decimal() : "");
  fields.push_back(row.enclosure ? row.enclosure->upper.decimal() : "");
  fields.push_back(row.exact.value_or(""));
  if (grid.has_ids() && row.enclosure) {
    const Range ids = point_range(1) - to_range(*row.enclosure);
    fields.insert(fields.end(), {to_exact_text(ids.lower.value), to_exact_text(ids.upper.value)});
  } else if (grid.has_ids()) {
    fields.resize(fields.size() + 2);
  }
  fields.emplace_back(row.error ? failed : name_of(row.stop));
  fields.push_back(row.assumptions.empty() ? row.error.value_or("")
                                           : fmt::format("{}{}", assumes, fmt::join(row.assumptions, " ")));
  std::string line;
  for (const std::string& field : fields) line.append(csv_field(field)).append(",");
  return fmt::format("{}{}\n", line, check_of(grid, line));
}

PlacedRow read_line(const Grid& grid, std::string_view line) {
  if (line.ends_with('\n')) line.remove_suffix(1);
  const std::string_view check = line.substr(line.rfind(',') + 1);
  if (check.starts_with(version_mark) && !check.starts_with(settings_mark(grid)))
    throw InputError("this row is from another system or other settings");
  const std::vector<std::string> fields = split_fields(line, ',');
  const std::size_t axes = grid.options().axes.size();
  const bool intact = check == check_of(grid, line.substr(0, line.size() - check.size())) &&
                      fields.size() == axes + (grid.has_ids() ? 8 : 6);
  const auto index = intact ? grid.index_of(fields) : std::nullopt;
  if (!index)
    throw InputError("this row was changed after it was written, or is not from this version of rotcert");
  SweepRow row = grid.blank_row(*index);
  const std::string& status = fields[fields.size() - 3];
  const std::string& note = fields[fields.size() - 2];
  row.stop = Stop::out_of_reach;
  for (const Stop stop : {Stop::done, Stop::time_limit}) row.stop = status == name_of(stop) ? stop : row.stop;
  if (status == failed) {
    row.error = note;
    return {*index, row};
  }
  if (!fields[axes].empty()) row.enclosure = {LowerBound(fields[axes]), UpperBound(fields[axes + 1])};
  if (!fields[axes + 2].empty()) row.exact = fields[axes + 2];
  if (note.starts_with(assumes)) row.assumptions = split_fields(note.substr(assumes.size()), ' ');
  return {*index, row};
}

SweepFile::SweepFile(const Grid& grid, std::filesystem::path file, std::vector<SweepRow>& rows)
    : grid_(grid), path_(std::move(file)), output_(path_, O_RDWR | O_CREAT | O_APPEND) {
  Place place{path_.string(), 0, ""};
  if (!std::filesystem::is_regular_file(path_))
    place.fail("a sweep needs an ordinary file, which it can resume from");
  if (!output_.try_lock()) place.fail("another sweep is writing this file");
  const std::string header = header_of(grid);
  const std::string bytes = read_bytes(path_, most_file_bytes);
  // What follows the last line end was cut short, perhaps inside a character.
  const std::size_t whole = bytes.rfind('\n') + 1;
  try {
    if (bytes.find('\0') < whole) throw InputError("it is not UTF-8 text, which rows could be added to");
    const std::string text = decode_text(bytes.substr(0, whole), "");
    if (whole == 0 ? !header.starts_with(bytes) : !text.starts_with(header))
      throw InputError("its header is not this sweep's");
    for (std::size_t at = header.size(); at < text.size(); at = text.find('\n', at) + 1) {
      place.line = std::max<std::size_t>(place.line, 1) + 1;
      if (text[at] == '\n') continue;
      PlacedRow found = read_line(grid, std::string_view(text).substr(at, text.find('\n', at) - at));
      rows[found.index] = std::move(found.row);
    }
  } catch (const InputError& error) {
    place.fail(fmt::format("{}, so the file is left as it is. Choose another output file, or remove this one",
                           error.what()));
  }
  output_.truncate(whole);
  if (whole == 0) output_.write(header);
}

void SweepFile::append(const SweepRow& row) {
  output_.write(line_of(grid_, row));
  // A written row is safe from a kill. Waiting for the disk each time would cost more than most rows do.
  if (std::chrono::steady_clock::now() - synced_ < std::chrono::seconds(1)) return;
  output_.sync();
  synced_ = std::chrono::steady_clock::now();
}

void SweepFile::finish(std::span<const SweepRow> rows) const {
  std::string text = header_of(grid_);
  for (const SweepRow& row : rows) text += line_of(grid_, row);
  write_atomically(path_, text);
}

}  // namespace rotcert::core
