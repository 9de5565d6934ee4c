#pragma once

#include "size.hpp"

/// Taylor coefficients of formulas in x, by Arb's recurrences for power series.
namespace rotcert::checker {

/// A polynomial with a ball for each coefficient.
using BallPolynomial = Owned<arb_poly_struct>;

Ball coefficient_of(const BallPolynomial& polynomial, long degree);
BallPolynomial line_of(const Ball& offset, const Ball& slope);

/// Expands one formula in x about many points.
class Expander {
 public:
  Expander(Expr formula, long bits) : formula_(std::move(formula)), bits_(bits) {}

  /// Contains the first `length` Taylor coefficients at each point of the ball. It is empty unless the formula
  /// is proved to be one analytic function on all of the ball.
  std::optional<BallPolynomial> about(const Ball& points, long length);

 private:
  using Series = std::optional<BallPolynomial>;

  Series of(const Expr& expr);
  const Series& of(const Atom& atom);
  Series afresh(const Atom& atom);
  [[nodiscard]] Series of_function(Op op, const BallPolynomial& a, const BallPolynomial& b) const;
  [[nodiscard]] Series of_angle(const BallPolynomial& y, const BallPolynomial& x) const;

  Expr formula_;
  long bits_;
  long length_ = 0;
  BallPolynomial variable_;
  /// The atoms that vary are forgotten at each new point.
  std::map<Atom, Series> known_;
};

}  // namespace rotcert::checker
