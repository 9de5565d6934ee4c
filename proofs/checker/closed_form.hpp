#pragma once

#include "box.hpp"

/// Exact integrals of polynomials in the variables, and in sines and exponentials of affine arguments.
namespace rotcert::checker {

/// The integral over a box that has all of its variables, if the expression is such a polynomial and not vast.
std::optional<Expr> exact_integral(const Expr& expr, const Box& box);

/// True only if two constants are equal. It turns products of sines, and of exponentials, into sums first.
bool are_equal_as_sums(const Expr& a, const Expr& b);

/// The same at almost every point. The angle of a vector along (cos pi a, sin pi a), for an affine a that is
/// not constant, becomes frac(a).
Expr with_angles_unwound(const Expr& expr);

}  // namespace rotcert::checker
