#pragma once

#include "evaluator.hpp"
#include "sweep.hpp"

namespace rotcert::checker {

/// The gain under finitely many maps, in Arb's numbers. A line may be so steep that one rounding of a double
/// would move it by more than the claim's width.
class SharpGain {
 public:
  /// The problem must outlive it, and have `finite_maps`.
  explicit SharpGain(const GainProblem& problem);

  /// Whether the gain meets the thresholds on an interval, in which the line has no knot.
  Verdict prove(const Bounds<Ticks>& ends);

 private:
  struct Map {
    Evaluator value;
    Evaluator slope;
    Interval chance;
  };

  /// Three ways to bound the gain on an interval.
  struct Sums {
    /// It is between the chords of the lower and of the upper ends of these.
    Bounds<Interval> chords;
    /// It is within the hull of these.
    Bounds<Interval> ranges;
    /// These contain its values at the two ends.
    Bounds<Interval> points;
  };

  Sums sums_on(const Interval& x);
  void add_map(Map& map, const Interval& x, Sums& sums) const;

  const GainProblem& problem_;
  std::vector<Map> maps_;
};

}  // namespace rotcert::checker
