#pragma once

#include "io/system_json.hpp"
#include "rotcert/sweep.hpp"

namespace rotcert::core {

/// The exact values along an axis, as texts. Stored files hold these texts, so they may never change.
class AxisPoints {
 public:
  /// Throws InputError. The sheet has `rows_for_each` rows for each point.
  AxisPoints(const System& system, const Axis& axis, std::size_t rows_for_each);

  [[nodiscard]] std::size_t size() const { return texts_.size(); }
  [[nodiscard]] const std::string& operator[](std::size_t place) const { return texts_[place]; }
  [[nodiscard]] std::optional<std::size_t> place_of(const std::string& text) const;
  [[nodiscard]] SweepSettings::Axis settings() const {
    return {parameter_, texts_.front(), texts_.back(), size()};
  }

 private:
  std::string parameter_;
  std::vector<std::string> texts_;
  /// The places in the order of their texts.
  std::vector<std::size_t> sorted_;
};

}  // namespace rotcert::core
