#pragma once

#include "io/output_file.hpp"
#include "study/sweep/grid.hpp"

namespace rotcert::core {

/// One line of a sweep file, as docs/commands.md specifies. It ends in a check of the settings and itself.
std::string line_of(const Grid& grid, const SweepRow& row);

struct PlacedRow {
  std::size_t index = 0;
  SweepRow row;
};

/// Throws InputError unless `line_of` wrote this line for this grid.
PlacedRow read_line(const Grid& grid, std::string_view line);

/// The file of a sweep, locked while this lives.
class SweepFile {
 public:
  /// Puts the rows that the file holds into `rows`. Of a line that a kill or a full disk cut short nothing is
  /// kept. Throws InputError, and changes nothing, if it holds anything else.
  SweepFile(const Grid& grid, std::filesystem::path file, std::vector<SweepRow>& rows);

  /// One thread at a time. After a failure nothing more may be appended.
  void append(const SweepRow& row);
  /// Replaces the file, atomically, by these rows in order.
  void finish(std::span<const SweepRow> rows) const;

 private:
  const Grid& grid_;
  std::filesystem::path path_;
  OutputFile output_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace rotcert::core
