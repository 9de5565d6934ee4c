#pragma once

#include "goal.hpp"
#include "lift_bounds.hpp"

namespace rotcert::checker {

/// A bound, on one side, of a point of an orbit. The maps are monotone, so the image of a bound is a bound
/// (Lemma 2.2).
class OrbitBound {
 public:
  OrbitBound(const Expr& start, Side side, long bits);

  /// `map` has its base variables set. Returns false if its enclosure is too wide to go on.
  /// `lift_bounds` is known to contain the image of [0, 1).
  [[nodiscard]] bool advance(Evaluator& map, const Interval& lift_bounds);
  [[nodiscard]] Rational value() const { return to_rational(fraction_) + turns_; }

 private:
  bool move_to(const Float& image);

  Side side_;
  long bits_;
  std::int64_t turns_ = 0;
  /// In [0, 1).
  Float fraction_;
};

/// The marks of Lemma 2.1: for each side, m points z[0], ..., z[m - 1], continued by z[j + m] = z[j] + 1.
using Marks = Bounds<std::vector<Expr>>;

/// Both rows have `size` marks; if it is not given, any one size.
Marks read_marks(const Field& field, const Scope& scope, std::optional<std::size_t> size = {});

/// Whether F_w(from[j]) >= to[j + count] for each j and almost every w of the box, or <= on the upper side.
/// The work is exact, so ties are decided.
Verdict prove_one_step(const Expr& map, const Box& box, const Marks& from, const Marks& to, Side side,
                       std::int64_t count);

/// Some steps of a translation, with the marks before the first and after the last.
struct OrbitSegment {
  const Translation* translation = nullptr;
  const Expr* map = nullptr;
  Interval lift_bounds;
  std::int64_t steps = 0;
  Marks from;
  Marks to;
};

using Counts = Bounds<std::optional<std::int64_t>>;

/// Proves F_w^steps(from[j]) >= to[j + counts.lower] for each lower mark and almost every w of the cell, and
/// <= with counts.upper for each upper mark, where these are given; or throws a Rejection. `bits` is the
/// claim's accuracy, which limits how finely the cell is split.
void prove_counts(const OrbitSegment& segment, const Box& cell, const Counts& counts, long bits);

/// The work of one pass through the segment.
double work_of(const OrbitSegment& segment);

}  // namespace rotcert::checker
