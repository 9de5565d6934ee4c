#pragma once

#include "formula.hpp"

namespace rotcert::checker {

/// The range of a variable, with exact ends. A claim is about almost every point of it, or about all of it.
struct Span {
  enum class Points { almost_all, all };
  Variable variable = first_axis;
  Expr from;
  Expr to;
  Points points = Points::almost_all;
};

using Box = std::vector<Span>;

Box joined(Box box, const Span& span);
/// Cuts one span near its middle at the simplest fraction there, as ties tend to lie at simple fractions.
std::vector<Box> halves(const Box& box, std::size_t axis);
/// Contains the value at every point of the box at which it is defined.
Interval range_over(const Expr& expr, const Box& box);

/// The expression equals `expr` at every point strictly inside `span`.
struct Piece {
  Span span;
  Expr expr;
};

/// Cuts a span, in order, at the jumps of switches of a * variable + b with constant a and b, and removes those
/// switches. One with very many jumps, or with a jump that cannot be placed, stays.
std::vector<Piece> cut_at_jumps(const Expr& expr, const Span& span);

/// Equals `expr` on the box, up to a null set. It is without the switches that are proved not to jump there.
Expr resolve(const Expr& expr, const Box& box);

/// Verified only if the inequality holds on the box. The null set that it may omit does not depend on the
/// variables of which all points are claimed.
Verdict prove(const Inequality& claim, const Box& box);

}  // namespace rotcert::checker
