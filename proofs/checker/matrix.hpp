#pragma once

#include "box.hpp"

/// The action of a matrix with positive determinant on the directions v = (cos pi x, sin pi x).
namespace rotcert::checker {

/// The rows (a, b) and (c, d).
struct Matrix {
  Expr a;
  Expr b;
  Expr c;
  Expr d;
};

inline Expr determinant(const Matrix& m) { return m.a * m.d - m.b * m.c; }
/// F(0) for the standard lift: the direction of the first column, in [0, 1) (Lemma 8.1).
Expr standard_start(const Matrix& m);
/// F(x) - F(0) for x in [0, 1), which is the same for every lift.
Expr turn_from_start(const Matrix& m);

/// Verified only if direction * dF/d(variable) >= 0 for every x, where the entries' derivatives are right.
Verdict prove_turning(const Matrix& m, Variable variable, int direction, const Box& box);

/// F(0) for the continuous lift, at almost every w of the box and for every parameter in it: the angle over pi
/// of the first column, followed from [-1/2, 3/2) at the lowest corner. Throws a Rejection if it cannot be
/// followed.
Expr followed_start(const Matrix& m, const Box& box);
/// The floor of that angle, up to one whole number for the whole box. It throws likewise, and so shows that
/// the first column is not 0 at any point of the closed box where it is defined.
Expr followed_turns(const Matrix& m, const Box& box);

}  // namespace rotcert::checker
