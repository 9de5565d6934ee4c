#pragma once

#include "matrix.hpp"
#include "power_series.hpp"

namespace rotcert::checker {

/// A function of t in [-1, 1] that is everywhere within `error` of a polynomial with exact coefficients.
class TaylorModel {
 public:
  /// For a function that is within `error` of some polynomial in these balls.
  TaylorModel(BallPolynomial balls, Size error);

  [[nodiscard]] const BallPolynomial& polynomial() const { return polynomial_; }
  [[nodiscard]] const Size& error() const { return error_; }
  /// At least |P(t) - P(0)| for every complex t with |t| <= 2^radius_log2.
  [[nodiscard]] Size swing(long radius_log2 = 0) const;
  /// Contains the function's value at t = 0; and at every t.
  [[nodiscard]] Ball centre() const;
  [[nodiscard]] Ball range() const;
  /// The function on this half of [-1, 1], stretched to all of it.
  [[nodiscard]] TaylorModel half(Side side, long bits) const;

 private:
  BallPolynomial polynomial_;
  Size error_;
};

/// A lift that does not depend on w, as it acts on Taylor models.
class ModelMap {
 public:
  /// `map` is its formula on [0, 1). If `action` is given, it is a lift of that action, plus a constant.
  ModelMap(const Expr& map, const std::optional<Matrix>& action, long bits);

  /// A model of the image with `length` coefficients, if the lift is proved to be analytic on the range of x.
  std::optional<TaylorModel> image_of(const TaylorModel& x, long length);

 private:
  std::optional<BallPolynomial> expansion(const Ball& points, long length);

  long bits_;
  Evaluator value_;
  /// The formula of a matrix has seams, but its slope has none. So that is expanded in its place.
  bool expands_slope_;
  Expander expander_;
  /// Whether what is expanded holds on (-1, 2), wherever it is defined.
  bool is_periodic_;
};

}  // namespace rotcert::checker
