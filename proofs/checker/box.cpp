#include "box.hpp"

#include <algorithm>

namespace rotcert::checker {

Box joined(Box box, const Span& span) {
  box.push_back(span);
  return box;
}

Box with_almost_all(Box box, Variable variable) {
  for (Span& span : box)
    if (span.variable == variable) span.points = Span::Points::almost_all;
  return box;
}

Variables almost_all_variables(const Box& box) {
  Variables variables = 0;
  for (const Span& span : box) variables |= span.points == Span::Points::almost_all ? only(span.variable) : 0;
  return variables;
}

std::array<Box, 2> split_at(const Box& box, std::size_t axis, const Expr& place) {
  std::array parts{box, box};
  parts[0][axis].to = parts[1][axis].from = place;
  parts[0][axis].is_open.upper = parts[1][axis].is_open.lower = false;
  return parts;
}

std::array<Box, 2> halves(const Box& box, std::size_t axis) {
  const Span& span = box[axis];
  const long bits = smallness(span.to - span.from) + 8;
  const auto between = [&](const Rational& share) {
    return enclose(span.from * (1 - share) + span.to * share, bits);
  };
  const Rational split = Rational::of(fmpq_simplest_between, to_rational(between({1, 4}).upper),
                                      to_rational(between({3, 4}).lower));
  if (sign_of(split - span.from) != 1 || sign_of(span.to - split) != 1) undecided("with so short an interval");
  return split_at(box, axis, split);
}

Box sample_box(Box box) {
  constexpr long size_log2 = -64;
  for (Span& span : box) {
    const Expr length = span.to - span.from;
    span.from += length * Rational(1000, 2719 + 314 * span.variable);
    span.to = span.from + length * Rational(2).power(size_log2);
  }
  return box;
}

long bits_for(const Expr& expr, const Box& box) {
  constexpr long guard_bits = 96;
  long bits = 0;
  for (const Span& span : box) bits = std::max(bits, smallness(span.to - span.from));
  for (const auto& term : expr.terms()) bits = std::max(bits, term.second.bits());
  return bits + guard_bits;
}

Interval hull_of(const Span& span, long bits) {
  return {enclose(span.from, bits).lower, enclose(span.to, bits).upper};
}

Decorated enclose_on(const Expr& expr, const Box& box) {
  const long bits = bits_for(expr, box);
  Evaluator evaluator(expr, bits);
  for (const Span& span : box)
    if (expr.depends_on(span.variable)) evaluator.set(span.variable, hull_of(span, bits));
  return evaluator.value();
}

}  // namespace rotcert::checker
