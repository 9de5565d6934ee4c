#pragma once

#include "io/output_file.hpp"
#include "study/sheet/sheet.hpp"

namespace rotcert::core {

/// One line of a sheet's file, as docs/commands.md specifies. It ends in a check of the settings and itself.
std::string line_of(const Sheet& sheet, const Fields& row);

/// Throws InputError unless `line_of` wrote this line for this sheet.
PlacedRow read_line(const Sheet& sheet, std::string_view line);

/// The file of a sheet, locked while this lives.
class SheetFile {
 public:
  /// Gives the rows that the file holds to `found`. Of a line that a kill or a full disk cut short nothing is
  /// kept. Throws InputError, and changes nothing, if it holds anything else.
  SheetFile(const Sheet& sheet, std::filesystem::path file, const std::function<void(const PlacedRow&)>& found);

  /// One thread at a time. After a failure nothing more may be appended.
  void append(const Fields& row);
  /// Replaces the file, atomically, by all rows in order.
  void finish(const std::function<Fields(std::size_t index)>& row_at) const;

 private:
  const Sheet& sheet_;
  std::filesystem::path path_;
  OutputFile output_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace rotcert::core
