#pragma once

#include <map>
#include "method/corrector/proof/continuation.hpp"
#include "system/matrix.hpp"

namespace rotcert::core {

/// Bounds a matrix's action where one variable is complex, from the entries. Its formula would need many more
/// boxes.
class MatrixContinuation {
 public:
  /// The lift is the matrix's action, and `start` is its F(0).
  MatrixContinuation(Matrix matrix, Expr start) : matrix_(std::move(matrix)), start_(std::move(start)) {}

  /// Lemma 17.6, for real w in `box` and |Im x| <= height. Nothing unless the lift is analytic there.
  [[nodiscard]] std::optional<Continuation::Bound> on_strip(const Box& box, double height) const;

  /// Lemma 17.6, for real x. `boxes` are those of `box`, with one variable's widened to a rectangle round the
  /// same centre. Nothing unless the lift continues analytically from the box to all of that.
  std::optional<Continuation::Bound> on_rectangle(const Box& box, const Continuation::Boxes& boxes,
                                                  Variable variable, Job& job);

 private:
  Matrix matrix_;
  Expr start_;
  /// Of the three coefficients of dF/dw.
  std::map<Variable, ComplexEvaluator<double>> speeds_;
};

}  // namespace rotcert::core
