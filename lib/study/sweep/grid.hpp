#pragma once

#include "job/job.hpp"
#include "rotcert/sweep.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// The points of a sweep, and the settings that decide their rows.
class Grid {
 public:
  /// Throws InputError for faults that no value of the parameters would mend.
  Grid(System system, SweepOptions options);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const SweepOptions& options() const { return options_; }
  [[nodiscard]] const Rational& width() const { return width_; }
  [[nodiscard]] bool has_ids() const { return has_ids_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// Of the system and of every setting but the time limit, the memory and the threads.
  [[nodiscard]] const std::string& digest() const { return digest_; }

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
  /// Nothing unless these are the texts of a point.
  [[nodiscard]] std::optional<std::size_t> index_of(std::span<const std::string> texts) const;
  [[nodiscard]] System system_at(std::size_t index) const;
  [[nodiscard]] std::chrono::duration<double> time_for_each_point() const;

  /// With its values alone.
  [[nodiscard]] SweepRow blank_row(std::size_t index) const;
  [[nodiscard]] SweepRow compute(std::size_t index, Job& job) const;

 private:
  void add_axis(const Axis& axis);
  void try_some_points();

  System system_;
  SweepOptions options_;
  Rational width_;
  std::size_t size_ = 1;
  std::vector<std::vector<std::string>> texts_;
  /// For each axis, its places in the order of their texts.
  std::vector<std::vector<std::size_t>> sorted_;
  bool has_ids_ = false;
  std::vector<std::string> notes_;
  std::string digest_;
};

}  // namespace rotcert::core
