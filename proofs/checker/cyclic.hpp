#pragma once

#include "series.hpp"
#include "system.hpp"

/// The cyclic systems of docs/conjugacy.md, and the axes of rotations.
namespace rotcert::checker {

/// The angle, in [0, 1), by which an axis of the base turns. Throws a Rejection unless the base is a
/// translation with Lebesgue measure, and turns that axis rigidly.
Expr angle_of(const Base& base, std::size_t axis);

/// An axis that turns by turns / states, in lowest terms.
struct RationalAxis {
  RationalAxis(const Field& axis, const Base& base);

  /// The interval (from, to) + s / states, for the s that the orbit of (from, to) is in at this time.
  [[nodiscard]] Span visited(std::int64_t time, const Expr& from, const Expr& to) const;

  Variable variable = first_axis;
  std::int64_t turns = 0;
  std::int64_t states = 1;
};

/// A system's base as a cycle of states over a rotation.
class Cyclic {
 public:
  /// Reads `axes` and `states_axis`.
  Cyclic(const Field& witness, const System& system);

  /// `formulas` has one formula for each of the system's maps. The result has one for each state of the cycle,
  /// in the order of their visits, and in no variable but x and those of the rotation. It is the same almost
  /// everywhere. If all are equal, there is just one. Throws a Rejection if that cannot be shown.
  [[nodiscard]] std::vector<Expr> by_state(const std::vector<Expr>& formulas) const;
  /// Throws a Rejection if the formula has a variable of the base that is on none of the axes named.
  void demand_no_other_axis(const Expr& formula) const;

  [[nodiscard]] std::size_t dimension() const { return variables_.size(); }
  [[nodiscard]] Variable variable(std::size_t axis) const { return variables_[axis]; }
  [[nodiscard]] bool has_states_axis() const { return states_axis_.has_value(); }
  /// The step beta of y, where w_i = cover[i] y_i.
  [[nodiscard]] std::vector<Expr> step(const std::vector<std::int64_t>& cover) const;
  [[nodiscard]] std::vector<std::int64_t> read_cover(const Field& field) const;
  /// Slopes or windings.
  [[nodiscard]] std::vector<std::int64_t> read_slopes(const Field& field) const;

 private:
  std::vector<Variable> variables_;
  std::vector<Expr> angles_;
  std::optional<RationalAxis> states_axis_;
  bool is_periodic_;
};

/// Throws a Rejection unless the number of sheets is a multiple of the number of states.
void demand_whole_cycles(const Series& series, std::size_t states);

}  // namespace rotcert::checker
