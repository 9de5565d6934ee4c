#pragma once

#include "noise_cells.hpp"

/// Proving bounds on the gain of a broken line, interval by interval.
namespace rotcert::checker {

/// One side of the claim. The gain must be on the inner side of `enough`, and is too far out beyond `hopeless`.
struct Threshold {
  Side side;
  double enough;
  double hopeless;
};

struct NextLine {
  const BrokenLine* line;
  Range chance;
  Interval sharp_chance;
};

/// A formula in x alone.
struct FiniteMap {
  Expr formula;
  Interval chance;
};

/// The gain from one state, for the x of a set on which each map has one formula.
struct GainProblem {
  const BrokenLine* line;
  std::vector<NextLine> next;
  /// They fill the law, but for tails whose chance is at most `tails`.
  std::vector<NoiseCells> parts;
  double tails;
  /// The S of section 16.
  double norm;
  /// The places that are surely in the set. Only they can refute the claim.
  Bounds<Ticks> inside;
  std::vector<Threshold> thresholds;
  /// An error below this is not worth reducing.
  double negligible;
  /// The parts again, if none has a variable and there are no tails. Otherwise empty.
  std::vector<FiniteMap> finite_maps{};
};

/// Throws a Rejection unless the gain meets the thresholds at each x of the set that lies between two
/// neighbours of the list. The line has no knot strictly between two neighbours.
void prove_gain(GainProblem problem, const std::vector<Ticks>& places);

}  // namespace rotcert::checker
