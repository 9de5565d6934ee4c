#pragma once

#include <span>
#include <vector>
#include "job/job.hpp"

namespace rotcert::core {

using Fields = std::vector<std::string>;

/// A table whose rows are computed one by one, in any order and on any machine. Each row ends in the two
/// fields of a RowStatus.
class Sheet {
 public:
  Sheet() = default;
  Sheet(const Sheet&) = delete;
  Sheet& operator=(const Sheet&) = delete;
  virtual ~Sheet() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// But for those of the status.
  [[nodiscard]] virtual Fields columns() const = 0;
  /// Of the system and of every setting but the time limit, the memory and the threads.
  [[nodiscard]] virtual const std::string& digest() const = 0;
  /// Nothing unless the first fields name a row.
  [[nodiscard]] virtual std::optional<std::size_t> index_of(std::span<const std::string> fields) const = 0;
  /// Nothing if the job is interrupted.
  [[nodiscard]] virtual std::optional<Fields> compute(std::size_t index, Job& job) const = 0;
};

struct PlacedRow {
  std::size_t index = 0;
  Fields fields;
};

/// How the work on one row ended.
struct RowStatus {
  Stop stop = Stop::interrupted;
  std::optional<std::string> error{};
  std::vector<std::string> assumptions{};

  /// Runs `work`, which fills in a status, and makes one out of its errors.
  static RowStatus of(const std::function<RowStatus()>& work);
  static RowStatus read(std::span<const std::string> row);
  void append_to(Fields& row) const;
};

/// For one row: the control's time limit, or else the default.
std::chrono::duration<double> time_for_each_row(const Control& control);

/// Two fields, which are empty if there is no enclosure.
void append_enclosure(Fields& row, const std::optional<Enclosure>& enclosure);
std::optional<Enclosure> read_enclosure(std::span<const std::string> fields);

}  // namespace rotcert::core
