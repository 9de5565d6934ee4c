#pragma once

#include "formula/real.hpp"
#include "system/one_of.hpp"

namespace rotcert::core {

/// Part of the set S of Lemma 20.3: an interval within one piece of the lift, which is continuous on it.
struct MonotoneStretch {
  std::size_t piece = 0;
  Real from;
  Real to;
  /// Otherwise it is a rise.
  bool is_fall = false;
};

/// The stretches and the slack on one cell of the base, or the two parts of that cell.
struct RisePlan {
  std::vector<MonotoneStretch> stretches;
  Rational slack;
  std::size_t axis = 0;
  /// The first part is where the axis's variable is less than this.
  Real at;
  std::vector<RisePlan> parts;
};

/// Lemma 20.3. S also has the start of each piece.
struct RisesShape {
  std::vector<Real> piece_starts;
  RisePlan plan;
};

/// Lemma 20.2.
struct SineShape {};

/// Monotone maps of degree one with lower - slack <= F^- <= lower, and upper <= F^+ <= upper + slack.
struct Envelopes {
  Expr lower;
  Expr upper;
  /// A step function of the base.
  Expr slack;
  /// Not proved: about the mean of the slack.
  Rational mean_slack;
  OneOf<SineShape, RisesShape> shape;
};

}  // namespace rotcert::core
