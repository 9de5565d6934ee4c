#pragma once

#include <map>

#include "formula/expr.hpp"

namespace rotcert::core {

// Constant factors are multiplied out, so that constants of one field have one form. Products of sums that
// vary are not: as typed, they have tighter enclosures.

Expr sum(std::span<const Expr> parts);
Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
Expr operator*(const Expr& a, const Expr& b);
/// Right where b is not 0. Division by the form 0 gives Expr::undefined().
Expr operator/(const Expr& a, const Expr& b);
Expr power(const Expr& base, long exponent);
/// The square root of an integer that is not negative, with square factors taken out.
Expr root_of(const Integer& value);

/// A positive rational multiple of `expr` with integer coefficients, on which interval arithmetic is often
/// exact.
Expr cleared_of_denominators(const Expr& expr);

/// True only if `expr` is 0 wherever it is defined, which may be nowhere. It sees through sums in denominators,
/// which forms do not.
bool cancels_out(Expr expr);

/// The slope of an expression of the form constant * `variable` + constant.
std::optional<Expr> affine_slope(const Expr& expr, Variable variable);

/// Writes `expr` as a sum of coefficient * monomial. The monomials hold just the atoms that `selects` picks.
std::map<Monomial, Expr, FormOrder> collect(const Expr& expr, const std::function<bool(const Atom&)>& selects);

}  // namespace rotcert::core
