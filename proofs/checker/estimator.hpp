#pragma once

#include "box.hpp"

namespace rotcert::checker {

/// What floating-point arithmetic shows of an expression on a box.
struct Estimate {
  Decorated value;
  /// If the expression is regular there and its sign is not plain: for each span, a range that holds the
  /// derivative at almost every point of each segment.
  std::vector<Interval> slopes{};
  /// Whether it is negative on an open part of the box.
  bool dips_below_zero = false;
};

/// Bounds one expression from below on many boxes, by its enclosure and by the mean value inequality.
class Estimator {
 public:
  /// Estimates are of a positive multiple of `expr`, which subject() gives.
  explicit Estimator(const Expr& expr);

  [[nodiscard]] const Expr& subject() const { return subject_; }
  /// True only if it is 0 wherever it is defined.
  [[nodiscard]] bool vanishes() const { return is_zero_; }
  const Expr& slope(Variable variable);
  Estimate on(const Box& box, Known known);

 private:
  const Decorated& evaluate(const Expr& expr, const Box& box, const std::vector<Interval>& ranges);
  void sharpen(Estimate& estimate, const Box& box, const std::vector<Interval>& ranges);

  Expr subject_;
  bool is_zero_;
  std::map<Variable, Expr> slopes_;
  long bits_ = 0;
  /// For the subject and for its slopes, at that precision.
  std::map<const Expr*, Evaluator> evaluators_;
};

}  // namespace rotcert::checker
