#pragma once

#include "formula.hpp"

/// Formulas for the angle of a vector, in radians.
namespace rotcert::checker {

struct PlaneVector {
  Expr x;
  Expr y;
};

/// The points of a box at which each of the tests, taken in order, is 1.
struct Region {
  const Box& box;
  const std::vector<Expr>& tests;
};

/// The angle in (-pi, pi] of a vector that is not 0.
Expr atan2_with_cut(const PlaneVector& z);

/// `value` is that angle wherever `divisor` is positive, and has no switch of its own.
struct SmoothAngle {
  Expr value;
  Expr divisor;
};

/// Empty unless the divisor is proved to be positive on the region, where the vector must be defined.
std::optional<SmoothAngle> atan2_off_its_cut(const PlaneVector& z, const Region& region);

/// Some angle of the vector on the region, with no switch of its own in the fibre's variable (Lemma 3.4).
std::optional<Expr> followed_angle(const PlaneVector& z, const Region& region);

}  // namespace rotcert::checker
