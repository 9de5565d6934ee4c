#pragma once

#include "evaluator.hpp"

namespace rotcert::checker {

/// The range of a variable, with exact ends, from < to. A claim is about almost every point of it, or about
/// all.
struct Span {
  enum class Points { almost_all, all };
  Variable variable = first_axis;
  Expr from;
  Expr to;
  Points points = Points::almost_all;
  /// The ends that are left out, even of a claim about all points.
  Bounds<bool> is_open{};

  [[nodiscard]] const Expr& end(Side side) const { return side == Side::lower ? from : to; }
  [[nodiscard]] bool claims_end(Side side) const { return points == Points::all && !is_open[side]; }
};

using Box = std::vector<Span>;

/// Every x in [0, 1).
inline Span whole_fibre() { return {fibre_variable, 0, 1, Span::Points::all, {false, true}}; }

Box joined(Box box, const Span& span);
/// The same box, with a claim about almost every value of this variable.
Box with_almost_all(Box box, Variable variable);
/// The variables of which almost every value is claimed.
Variables almost_all_variables(const Box& box);

/// `place` lies strictly inside the span.
std::array<Box, 2> split_at(const Box& box, std::size_t axis, const Expr& place);
/// Splits one span near its middle at the simplest fraction there, as ties tend to lie at simple fractions.
std::array<Box, 2> halves(const Box& box, std::size_t axis);
/// A minute box inside, at no simple place, on which a value can be guessed.
Box sample_box(Box box);

/// Enough bits to tell the box's ends apart and to hold the expression's coefficients.
long bits_for(const Expr& expr, const Box& box);
/// Contains the closed span.
Interval hull_of(const Span& span, long bits);
/// The enclosure over the closed box.
Decorated enclose_on(const Expr& expr, const Box& box);
/// Contains the value at every point of the box at which it is defined.
inline Interval range_over(const Expr& expr, const Box& box) { return enclose_on(expr, box).range; }

}  // namespace rotcert::checker
