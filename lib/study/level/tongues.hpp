#pragma once

#include "rotcert/solve.hpp"
#include "study/sheet/axis_points.hpp"
#include "study/sheet/filling.hpp"

namespace rotcert::core {

/// The rows of `solve_along`.
class TongueSheet final : public Sheet {
 public:
  /// Throws InputError for faults that no value of the parameters would mend.
  TongueSheet(System system, TonguesOptions options);

  [[nodiscard]] std::size_t size() const override { return options_.values.size() * points(); }
  [[nodiscard]] Fields columns() const override;
  [[nodiscard]] const std::string& digest() const override { return digest_; }
  [[nodiscard]] std::optional<std::size_t> index_of(std::span<const std::string> fields) const override;
  [[nodiscard]] std::optional<Fields> compute(std::size_t index, Job& job) const override;

  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// With its value and its point alone.
  [[nodiscard]] TongueRow blank_row(std::size_t index) const;
  [[nodiscard]] static Fields fields_of(const TongueRow& row);
  [[nodiscard]] TongueRow row_of(const PlacedRow& placed) const;

 private:
  [[nodiscard]] std::size_t points() const { return along_ ? along_->size() : 1; }
  [[nodiscard]] System system_at(std::size_t index) const;
  [[nodiscard]] SolveOptions options_at(std::size_t index) const;
  void try_some_rows();

  System system_;
  TonguesOptions options_;
  std::optional<AxisPoints> along_;
  std::vector<std::string> notes_;
  std::string digest_;
};

Tongues solve_along_with(const System& system, const TonguesOptions& options, const Dispatch& dispatch);

}  // namespace rotcert::core
