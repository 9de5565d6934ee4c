#pragma once

#include "cell_mean.hpp"
#include "draws.hpp"
#include "tape.hpp"

namespace rotcert::checker {

/// One formula of a map on the unit cube of its variables, with the cells that come from halving their spans.
/// Each thread needs a copy of its own.
class NoiseCells {
 public:
  /// For each variable, one of its segments. It starts as the whole cube.
  using Cell = std::array<std::uint32_t, most_axes>;

  /// What is known of the map on an interval of x and a cell.
  struct Picture {
    /// Contains the map wherever that is defined.
    Range range;
    /// It is empty if the map may jump, or if it is no better than the range.
    std::optional<LinearModel> model{};
    /// These only steer the splitting: each variable's part in what is not known, in the variance of the other
    /// noises, and the variable of the main noise.
    double blame_on_x = 0;
    std::array<double, most_axes> blame{};
    std::array<double, most_axes> variances{};
    std::size_t main_axis = 0;
  };

  /// `chance` is that of choosing the map.
  NoiseCells(const CubePatch& patch, const Expr& chance);

  [[nodiscard]] std::size_t dimension() const { return axes_.size(); }
  [[nodiscard]] Range chance_of(const Cell& cell) const;
  Picture picture(const Range& x, const Cell& cell);
  /// They fill the cell. Empty if doubles could not hold their ends and centres.
  std::optional<std::array<Cell, 2>> halves(const Cell& cell, std::size_t axis);

 private:
  /// A dyadic part of [0, 1], and the law of its coordinate when that is scaled to [-1, 1].
  struct Segment {
    Range span;
    Range chance;
    Range mean{};
    /// At least the greatest density over the least.
    double ratio = 1;
    /// The index of its first half, or 0 if that is not made yet.
    std::uint32_t halves = 0;
  };

  struct Axis {
    Variable variable;
    /// For a normal variable, its values at 0 and at 1.
    std::optional<Bounds<Ball>> normal;
    std::vector<Segment> segments{};
  };

  static Segment segment_of(const Axis& axis, const Range& span);
  [[nodiscard]] const Segment& segment(const Cell& cell, std::size_t axis) const {
    return axes_[axis].segments[cell[axis]];
  }
  void blame_widest(Variables culprits, const Range& x, const Cell& cell, Picture& picture) const;
  std::optional<LinearModel> model_of(const Range& x, const Cell& cell, Picture& picture);

  Range chance_;
  std::vector<Axis> axes_;
  /// The map, and its derivatives in x and along each axis.
  Tape on_box_;
  /// The map at each end of the interval, and the centre of the cell.
  std::array<Tape, 2> at_ends_;
};

}  // namespace rotcert::checker
