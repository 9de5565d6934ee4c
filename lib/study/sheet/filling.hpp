#pragma once

#include <algorithm>
#include "study/sheet/sheet_file.hpp"

namespace rotcert::core {

/// Computes the rows with these indices, and gives each to `keep` as it finishes, on any thread. It stops early
/// if the job is interrupted or `keep` returns false.
using Dispatch = std::function<void(const Sheet&, std::span<const std::size_t> indices,
                                    const std::function<bool(const PlacedRow&)>& keep, Job&)>;

/// A Dispatch on this machine's threads.
void dispatch_locally(const Sheet& sheet, std::span<const std::size_t> indices,
                      const std::function<bool(const PlacedRow&)>& keep, Job& job);

/// The work on a sheet, and its file if it has one.
class Filling {
 public:
  /// `take` gets each row, one at a time: now those that the file holds, and later those that are computed.
  Filling(const Sheet& sheet, const std::optional<std::filesystem::path>& output,
          std::function<void(const PlacedRow&)> take);

  /// Computes the rows that are missing, and with `retry` those that stopped short.
  void run(const Dispatch& dispatch, bool retry, Job& job);
  [[nodiscard]] bool is_complete() const { return std::ranges::count(stops_, Stop::interrupted) == 0; }
  /// For a complete sheet: writes it afresh, in order.
  void finish(const std::function<Fields(std::size_t index)>& row_at);

  struct Summary {
    std::size_t computed = 0;
    Stop stop = Stop::done;
    std::vector<std::string> assumptions;
    std::vector<std::string> notes;
  };
  [[nodiscard]] Summary summary(const std::function<RowStatus(std::size_t index)>& status_at) const;

 private:
  void keep(const PlacedRow& placed);
  bool try_writing(const std::function<void()>& write);

  const Sheet& sheet_;
  std::function<void(const PlacedRow&)> take_;
  std::vector<Stop> stops_;
  std::optional<SheetFile> file_;
  std::optional<std::string> write_error_;
  std::size_t computed_ = 0;
};

}  // namespace rotcert::core
