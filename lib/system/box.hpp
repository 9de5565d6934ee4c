#pragma once

#include "formula/decorated.hpp"
#include "formula/real.hpp"

namespace rotcert::core {

/// The closed interval over which one variable runs.
struct Span {
  Variable variable = Variable::x;
  Real from;
  Real to;
};

using Box = std::vector<Span>;

constexpr bool is_of_base(Variable variable) {
  return variable != Variable::x && variable != Variable::parameter;
}

Box joined(Box first, const Box& second);
Box with_x(Box box, const Real& from = 0, const Real& to = 1);

/// Contains the box; indexed by Variable.
template <Scalar T>
std::vector<Interval<T>> intervals_of(const Box& box);

Decorated<Float128> enclosure_on(const Expr& expr, const Box& box);

/// The simplest fraction near the middle, because extremes tend to lie at simple fractions.
Real middle_of(const Span& span);

/// The two parts of `box` across the span `axis`. `at` lies strictly inside that span.
std::pair<Box, Box> parts_of(const Box& box, std::size_t axis, const Real& at);

inline std::pair<Box, Box> halves_of(const Box& box, std::size_t axis) {
  return parts_of(box, axis, middle_of(box[axis]));
}

/// The span to split at this depth: they take turns, but for those that `expr` does not use. It uses some.
std::size_t axis_to_split(const Expr& expr, const Box& box, int depth);

}  // namespace rotcert::core
