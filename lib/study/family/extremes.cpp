#include "study/family/extremes.hpp"

#include <random>

#include "formula/tape_evaluator.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_splits = 4000;
constexpr double close_enough = 1.5;
constexpr double shortest_side = 0x1p-24;
constexpr int sign_samples = 32;

using Sides = std::array<Interval<double>, variable_count>;

// Contains the box. A variable that `expr` does not use gets a point.
Sides sides_of(const Expr& expr, const Box& box) {
  Sides sides{};
  for (const Span& span : box) {
    if (expr.depends_on(span.variable)) {
      sides.at(index_of(span.variable)) = {span.from.to_doubles().lower.value,
                                           span.to.to_doubles().upper.value};
    }
  }
  return sides;
}

Interval<double> value_on(TapeEvaluator<double>& evaluator, const Sides& sides) {
  evaluator.set_base(sides);
  evaluator.set_x(sides[index_of(Variable::x)]);
  return evaluator.output().range;
}

double point_in(const Interval<double>& side, double share) {
  return std::clamp(side.lower() * (1 - share) + side.upper() * share, side.lower(), side.upper());
}

Sides centre_of(Sides sides) {
  for (Interval<double>& side : sides) side = point_in(side, 0.5);
  return sides;
}

}  // namespace

// The parts always cover the box, so the largest of their bounds holds on all of it.
std::optional<Rational> largest_size_on(const Expr& expr, const Box& box) {
  TapeEvaluator<double> evaluator({&expr, 1});
  std::multimap<double, Sides> parts;
  const auto add = [&](const Sides& sides) { parts.emplace(norm(value_on(evaluator, sides)), sides); };
  add(sides_of(expr, box));
  double attained = 0;
  for (std::size_t splits = 0; splits < most_splits; ++splits) {
    const auto worst = std::prev(parts.end());
    Sides sides = worst->second;
    attained = std::max(attained, abs(value_on(evaluator, centre_of(sides))).lower());
    Interval<double>& longest =
        *std::ranges::max_element(sides, {}, [](const Interval<double>& side) { return width(side); });
    const Interval<double> whole = longest;
    if (worst->first <= close_enough * attained || width(whole) < shortest_side) break;
    parts.erase(worst);
    longest = {whole.lower(), point_in(whole, 0.5)};
    add(sides);
    longest = {point_in(whole, 0.5), whole.upper()};
    add(sides);
  }
  const double largest = parts.rbegin()->first;
  return largest < std::numeric_limits<double>::infinity() ? std::optional(Rational(largest)) : std::nullopt;
}

bool is_seen_negative(const Expr& expr, const Box& box) {
  TapeEvaluator<double> evaluator({&expr, 1});
  const Sides whole = sides_of(expr, box);
  std::minstd_rand random;
  for (int sample = 0; sample < sign_samples; ++sample) {
    Sides point = whole;
    for (Interval<double>& side : point)
      side = point_in(side, static_cast<double>(random()) / std::minstd_rand::modulus);
    if (value_on(evaluator, point).upper() < 0) return true;
  }
  return false;
}

}  // namespace rotcert::core
