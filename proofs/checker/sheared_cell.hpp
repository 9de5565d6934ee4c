#pragma once

#include "counting.hpp"
#include "tape.hpp"

/// Counts over the cells of a skew shift.
namespace rotcert::checker {

/// The points with |w1 - across| <= half_width and |w2 + shear (w1 - across) - up| <= half_height modulo 1.
struct ShearedCell {
  Rational across;
  Rational half_width;
  Rational up;
  Rational half_height;
  std::int64_t shear = 0;
};

class SkewCounter {
 public:
  /// `lift_bounds` contains the image of [0, 1) for almost every w.
  SkewCounter(const Expr& map, const Expr& angle, Interval lift_bounds);

  /// Whether counts.lower <= F^steps_w(0) <= counts.upper for almost every w of the cell, where these are
  /// given.
  [[nodiscard]] Verdict prove(const ShearedCell& cell, std::int64_t steps, const Counts& counts) const;
  /// The work of one step of one side.
  [[nodiscard]] double work() const;

 private:
  /// Each returns the counts that one pass leaves open.
  [[nodiscard]] Counts in_doubles(const ShearedCell& cell, std::int64_t steps, Counts counts) const;
  [[nodiscard]] Counts in_floats(const ShearedCell& cell, std::int64_t steps, Counts counts) const;
  [[nodiscard]] bool fails_in_middle(ShearedCell cell, std::int64_t steps, const Counts& counts) const;
  /// A bound at this end on F^steps_w(0) over the cell. Empty if an enclosure is too wide to go on.
  [[nodiscard]] std::optional<Rational> bound_on(const ShearedCell& cell, std::int64_t steps, Side end) const;

  /// The formula of the map for x strictly between two doubles.
  struct Stretch {
    Range inside;
    Tape tape;
  };

  Expr map_;
  /// The last one is the whole map. The others leave out the branches that are not taken.
  std::vector<Stretch> stretches_;
  /// In units of 2^-64, and off by less than 2.
  std::uint64_t angle_;
  Interval lift_bounds_;
};

}  // namespace rotcert::checker
