#pragma once

#include "law.hpp"
#include "size.hpp"

/// Chances and means under a law whose normal variables are unfolded, and so are standard normal.
namespace rotcert::checker {

/// A box that leaves out only the tails of normal variables.
struct Bulk {
  Box box;
  /// At least the chance of what is left out.
  Size tails;
};

/// Has a span for each of these variables. norm * sqrt(tails) is about 2^-bits, unless `bits` is vast.
Bulk bulk_of(const ProductLaw& law, Variables variables, const Size& norm, long bits);

/// Bounds on the chance of a box, which are not negative. They are equal if it has no normal variable, and
/// otherwise about 2^-bits apart.
Bounds<Expr> chance_of(const ProductLaw& law, const Box& box, long bits);

/// Contains the chance that a standard normal variable lies between two numbers, in order.
Ball normal_chance(const Ball& from, const Ball& to, long bits);
Expr normal_density(const Expr& z);

/// The mean over one standard normal variable, if the expression is a polynomial in it and not vast.
std::optional<Expr> normal_mean_of_polynomial(const Expr& expr, Variable variable);

/// expr = slope * variable + rest, with a constant slope that is not 0, and a rest without the variable.
struct LinearTerm {
  Expr slope;
  Expr rest;
};
std::optional<LinearTerm> linear_term(const Expr& expr, Variable variable);

}  // namespace rotcert::checker
