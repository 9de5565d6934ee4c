#include "study/sheet/sheet_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "io/csv.hpp"
#include "io/digest.hpp"
#include "io/place.hpp"
#include "io/text_file.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

constexpr std::string_view version_mark = "v1-";
constexpr std::size_t settings_digits = 12;
constexpr std::size_t row_digits = 8;
constexpr std::size_t most_file_bytes = std::size_t{4} << 30U;

std::string header_of(const Sheet& sheet) {
  std::string header;
  for (const std::string& column : sheet.columns()) header.append(csv_field(column)).append(",");
  return header + "status,note,check\n";
}

std::string settings_mark(const Sheet& sheet) {
  return fmt::format("{}{}-", version_mark, sheet.digest().substr(0, settings_digits));
}

std::string check_of(const Sheet& sheet, std::string_view fields) {
  return settings_mark(sheet) + sha256_of(fields).substr(0, row_digits);
}

}  // namespace

std::string line_of(const Sheet& sheet, const Fields& row) {
  std::string line;
  for (const std::string& field : row) line.append(csv_field(field)).append(",");
  return fmt::format("{}{}\n", line, check_of(sheet, line));
}

PlacedRow read_line(const Sheet& sheet, std::string_view line) {
  if (line.ends_with('\n')) line.remove_suffix(1);
  const std::string_view check = line.substr(line.rfind(',') + 1);
  if (check.starts_with(version_mark) && !check.starts_with(settings_mark(sheet)))
    throw InputError("this row is from another system or other settings");
  Fields fields = split_fields(line, ',');
  const bool intact = check == check_of(sheet, line.substr(0, line.size() - check.size())) &&
                      fields.size() == sheet.columns().size() + 3;
  const auto index = intact ? sheet.index_of(fields) : std::nullopt;
  if (!index)
    throw InputError("this row was changed after it was written, or is not from this version of rotcert");
  fields.pop_back();
  return {*index, std::move(fields)};
}

SheetFile::SheetFile(const Sheet& sheet, std::filesystem::path file,
                     const std::function<void(const PlacedRow&)>& found)
    : sheet_(sheet), path_(std::move(file)), output_(path_, O_RDWR | O_CREAT | O_APPEND) {
  Place place{path_.string(), 0, ""};
  if (!std::filesystem::is_regular_file(path_))
    place.fail("a sweep needs an ordinary file, which it can resume from");
  if (!output_.try_lock()) place.fail("another sweep is writing this file");
  const std::string header = header_of(sheet);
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
      found(read_line(sheet, std::string_view(text).substr(at, text.find('\n', at) - at)));
    }
  } catch (const InputError& error) {
    place.fail(fmt::format("{}, so the file is left as it is. Choose another output file, or remove this one",
                           error.what()));
  }
  output_.truncate(whole);
  if (whole == 0) output_.write(header);
}

void SheetFile::append(const Fields& row) {
  output_.write(line_of(sheet_, row));
  // A written row is safe from a kill. Waiting for the disk each time would cost more than most rows do.
  if (std::chrono::steady_clock::now() - synced_ < std::chrono::seconds(1)) return;
  output_.sync();
  synced_ = std::chrono::steady_clock::now();
}

void SheetFile::finish(const std::function<Fields(std::size_t index)>& row_at) const {
  std::string text = header_of(sheet_);
  for (std::size_t index = 0; index < sheet_.size(); ++index) text += line_of(sheet_, row_at(index));
  write_atomically(path_, text);
}

}  // namespace rotcert::core
