#pragma once

#include "series.hpp"

/// From the values on a grid to bounds on the whole torus.
namespace rotcert::checker {

/// Lemma 13.1. For every constant c, |f - c| is everywhere at most `gain` times its greatest value on the grid,
/// plus `tail`. Interpolation keeps constants, so the tail does not depend on c.
struct Leeway {
  Size gain;
  Size tail;

  /// Contains all values of f, if its values on the grid are in `range`.
  [[nodiscard]] Interval everywhere(const Interval& range) const;
};

/// Finite only if f is analytic in y_axis where |Im y_axis| <= height and the other variables are real, and
/// then at least |f| there. A greater effort, from 0, may give less.
using Majorant = std::function<Size(std::size_t axis, const Size& height, int effort)>;

/// The bounds that are known for one function, or for several at once, on strips.
class Strips {
 public:
  Strips(Majorant majorant, std::vector<Size> advice);

  /// Tries more strips, or tries them harder. Returns false if there is nothing left to try.
  bool explore();
  [[nodiscard]] Leeway leeway(const Grid& grid) const;
  /// The grid with more points on the axis that adds most to the tail.
  [[nodiscard]] Grid finer(Grid grid) const;

 private:
  [[nodiscard]] std::vector<Size> tails(const Grid& grid, Size& gain) const;

  Majorant majorant_;
  std::vector<Size> advice_;
  /// For each axis, pairs of a height and a bound.
  std::vector<std::vector<std::pair<Size, Size>>> known_;
  int effort_ = 0;
};

/// Searches for a grid, from the one advised, on which `suffices` accepts the leeway. `sample` is told each
/// grid beforehand. Returns true only if the last call of `suffices` did, and was given a true leeway for
/// the grid that was sampled last.
bool find_grid(Grid grid, Strips strips, const std::function<void(const Grid&)>& sample,
               const std::function<bool(const Leeway&)>& suffices);

/// Lemma 13.3. A function stays within this of its range on the grid, if curvature(i) bounds its second
/// derivative along each axis i.
Size sag_between(const Grid& grid, const std::function<Size(std::size_t axis)>& curvature);

}  // namespace rotcert::checker
