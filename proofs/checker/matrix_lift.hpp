#pragma once

#include "matrix.hpp"

namespace rotcert::checker {

/// Encloses a lift of the action of a constant matrix with positive determinant (Lemma 5.6).
///
/// On complex numbers the matrix is z -> A z + B conj(z), and its determinant is |A|^2 - |B|^2. So mu = B / A
/// has |mu| < 1. With e(t) = exp(2 pi i t), and a theta for which pi theta is an argument of A or -A,
///     G(x)  =  x + theta + Arg(1 + mu e(-x)) / pi.
/// The scale of the matrix has dropped out, and Arg is taken in the right half plane, far from its cut.
class MatrixLift {
 public:
  /// `start` is G(0).
  MatrixLift(const Matrix& m, const Expr& start, long bits);

  /// Contains G(x).
  [[nodiscard]] Ball operator()(const Ball& x) const;
  /// This map, and then `next`.
  [[nodiscard]] MatrixLift then(const MatrixLift& next) const;
  /// `times` is positive.
  [[nodiscard]] MatrixLift repeated(std::int64_t times) const;

 private:
  long bits_;
  Ball theta_;
  Complex mu_;
};

}  // namespace rotcert::checker
