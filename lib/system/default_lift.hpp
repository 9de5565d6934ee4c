#pragma once

#include "system/lift.hpp"

namespace rotcert::core {

/// A wrapped map or a matrix gets the standard lift by default. That may jump by whole turns as w varies, and
/// its rotation number is then seldom the one that is meant. This finds out, with a little work only.
class DefaultLift {
 public:
  /// `model` is as built, and outlives this.
  DefaultLift(const Model& model, const Lift& asked);

  /// Whether no lift was asked for, and the maps were typed without one.
  [[nodiscard]] bool is_chosen() const { return is_chosen_; }
  /// Whether it is chosen, and not proved to be the continuous lift plus a constant.
  [[nodiscard]] bool jumps() const { return jumps_; }
  /// Whether the continuous lift is known and worth giving beside it. That of a matrix is fixed by a
  /// convention, so a constant difference from it says nothing.
  [[nodiscard]] bool differs() const;
  /// For one that differs: the rotation number of the maps as `change_lift` leaves them, less the continuous
  /// lift's.
  [[nodiscard]] Value excess(long bits, const std::function<bool()>& is_late) const;

  /// What the reader should know about the lift; the last says that it jumps, if it does.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  void study_wrapper();
  void study_matrix();

  const Model& model_;
  Lift::Kind asked_;
  bool is_chosen_;
  bool jumps_ = false;
  /// The turns by which a wrapped formula exceeds its standard lift: one for each state, or one for the whole
  /// base. Empty if they vary over a continuous base.
  std::vector<Rational> turns_;
  std::optional<FollowedColumn> followed_;
};

}  // namespace rotcert::core
