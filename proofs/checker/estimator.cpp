#include "estimator.hpp"

#include <algorithm>

#include "zeros.hpp"

namespace rotcert::checker {

Estimator::Estimator(const Expr& expr)
    : subject_(primitive(expr)), is_zero_(std::ranges::any_of(vanishing_factors(expr), is_zero)) {}

const Expr& Estimator::slope(Variable variable) {
  if (!slopes_.contains(variable)) slopes_.emplace(variable, derivative(subject_, variable));
  return slopes_.at(variable);
}

const Decorated& Estimator::evaluate(const Expr& expr, const Box& box, const std::vector<Interval>& ranges) {
  Evaluator& evaluator = evaluators_.try_emplace(&expr, expr, bits_).first->second;
  for (std::size_t i = 0; i < box.size(); ++i) evaluator.set(box[i].variable, ranges[i]);
  return evaluator.value();
}

Estimate Estimator::on(const Box& box, Known known) {
  if (const long bits = bits_for(subject_, box); bits > bits_) {
    bits_ = (bits / FLINT_BITS + 1) * FLINT_BITS;
    evaluators_.clear();
  }
  std::vector<Interval> ranges;
  for (const Span& span : box) ranges.push_back(hull_of(span, bits_));
  Estimate estimate{evaluate(subject_, box, ranges)};
  estimate.dips_below_zero = sign(estimate.value.range.upper) < 0;
  if (interval::contains_zero(estimate.value.range) && is_regular(estimate.value, known))
    sharpen(estimate, box, ranges);
  return estimate;
}

// A regular f is absolutely continuous along each segment. So f(z) >= f(c) + sum of slope[i] (z[i] - c[i]) for
// z and c in the box. Where a slope has one sign, c is at the lesser end, and that term is not negative.
void Estimator::sharpen(Estimate& estimate, const Box& box, const std::vector<Interval>& ranges) {
  std::vector<Interval> centre;
  Interval change;
  for (std::size_t i = 0; i < box.size(); ++i) {
    const Span& span = box[i];
    const Interval& rate = estimate.slopes.emplace_back(evaluate(slope(span.variable), box, ranges).range);
    if (sign(rate.lower) >= 0 || sign(rate.upper) <= 0) {
      centre.push_back(enclose(sign(rate.lower) >= 0 ? span.from : span.to, bits_));
      continue;
    }
    centre.push_back(enclose((span.from + span.to) * Rational(1, 2), bits_));
    const Interval offset = interval::add(ranges[i], interval::negative(centre.back()), bits_);
    change = interval::add(change, interval::multiply(rate, offset, bits_), bits_);
  }
  const Interval& there = evaluate(subject_, box, centre).range;
  estimate.dips_below_zero = sign(there.upper) < 0;
  Float& least = estimate.value.range.lower;
  least = std::max(least, interval::add(there, change, bits_).lower);
}

}  // namespace rotcert::checker
