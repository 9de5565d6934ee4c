#pragma once

#include "study/sheet/axis_points.hpp"
#include "study/sheet/sheet.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// The points of a sweep, and the settings that decide their rows.
class Grid final : public Sheet {
 public:
  /// Throws InputError for faults that no value of the parameters would mend.
  Grid(System system, SweepOptions options);

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] Fields columns() const override;
  [[nodiscard]] const SweepOptions& options() const { return options_; }
  [[nodiscard]] const Rational& width() const { return width_; }
  [[nodiscard]] bool has_ids() const { return has_ids_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::string& digest() const override { return digest_; }

  /// How far apart the indices of neighbours along an axis are.
  [[nodiscard]] std::size_t stride(std::size_t axis) const {
    return axis + 1 < texts_.size() ? texts_.back().size() : 1;
  }
  [[nodiscard]] std::size_t place(std::size_t index, std::size_t axis) const {
    return index / stride(axis) % texts_[axis].size();
  }
  [[nodiscard]] Real value(std::size_t index, std::size_t axis) const {
    return constant_of(texts_[axis][place(index, axis)]);
  }
  [[nodiscard]] std::optional<std::size_t> index_of(std::span<const std::string> texts) const override;
  [[nodiscard]] System system_at(std::size_t index) const;
  [[nodiscard]] std::chrono::duration<double> time_for_each_point() const {
    return time_for_each_row(options_.control);
  }

  /// With its values alone.
  [[nodiscard]] SweepRow blank_row(std::size_t index) const;
  [[nodiscard]] std::optional<Fields> compute(std::size_t index, Job& job) const override;
  [[nodiscard]] Fields fields_of(const SweepRow& row) const;
  [[nodiscard]] SweepRow row_of(const PlacedRow& placed) const;

 private:
  void try_some_points();

  System system_;
  SweepOptions options_;
  Rational width_;
  std::size_t size_ = 1;
  std::vector<AxisPoints> texts_;
  bool has_ids_ = false;
  std::vector<std::string> notes_;
  std::string digest_;
};

}  // namespace rotcert::core
