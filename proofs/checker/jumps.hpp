#pragma once

#include "box.hpp"

/// Where an expression jumps or is special, and what it is in between.
namespace rotcert::checker {

/// The expression equals `expr` at every point of `span`, which is open, where it is defined.
struct Piece {
  Span span;
  Expr expr;
};

/// Splits a span, in order, at the jumps of switches of a * variable + b with constant a and b, and removes
/// those switches. One with very many jumps, or with a jump that cannot be placed, stays.
std::vector<Piece> split_at_jumps(const Expr& expr, const Span& span);

/// Equals `expr` where that is defined on the box, up to a null set of the almost-all variables of the box. It
/// is without the switches that are proved not to jump there.
Expr resolve(const Expr& expr, const Box& box);

/// A point strictly inside a span at which an affine divisor or argument is 0, or a sine of one is 0, 1 or -1.
std::optional<Expr> special_point(const Expr& expr, const Span& span);

}  // namespace rotcert::checker
