#pragma once

#include "broken_line.hpp"

/// The mean of V(F_w(x)) over one cell of w, for x in one interval.
namespace rotcert::checker {

/// F_w(x) = y(x) + main + others + e, where y is affine and |e| <= error. The two noises are independent, do
/// not depend on x, and have the mean 0.
struct LinearModel {
  /// Contain y at the two ends of the interval.
  Bounds<Range> ends;
  double error = 0;
  /// `main` lies in an interval of the length 2 b, on which its density varies by a factor of at most `ratio`.
  double b = 0;
  double ratio = 1;
  /// At least the variance of `others`.
  double variance = 0;
  /// At least b + sup |others|, and at least sup |main + others|.
  double reach = 0;
};

/// The mean lies between the chord of the lower ends of these two ranges and that of their upper ends.
struct CellMean {
  Bounds<Range> ends;
  /// What makes them wide. These only steer the splitting.
  double per_error = 0;
  double from_chord = 0;
  double from_density = 0;
  double from_others = 0;
};

/// Empty if the map moves too far on the cell.
std::optional<CellMean> mean_over_cell(const BrokenLine& line, const LinearModel& model);

/// Contains V at each point of a bounded range.
Range values_over(const BrokenLine& line, const Range& places);

}  // namespace rotcert::checker
