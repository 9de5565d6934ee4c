// Theorem 15.1. If F_w(x) = x + g(w), then rho is the mean of g.
#include "bulk.hpp"
#include "closed_form.hpp"
#include "frequencies.hpp"
#include "goal.hpp"
#include "integral.hpp"
#include "lift_bounds.hpp"
#include "moments.hpp"

namespace rotcert::checker {
namespace {

constexpr long tail_bits = 32;

// A lift with the slope 1 almost everywhere rises by at least x up to x, and by at least 1 - x from there to 1.
// As it rises by 1 in all, it is x + F(0).
Expr displacement_of(const Expr& map) {
  if (!is_zero(derivative(map, fibre_variable) - 1)) undecided("that the map is a rigid rotation");
  return lift_at(map, 0);
}

Expr finite_mean(const Field& stated, const FiniteLaw& law, const System& system) {
  if (law.weights && !stated.is_null()) stated.fail("null, as the base is not a Markov chain");
  const std::vector<Expr> weights = law.weights ? *law.weights : read_stationary_law(stated, system);
  Expr mean;
  for (std::size_t state = 0; state < weights.size(); ++state)
    mean += weights[state] * displacement_of(system.maps.at(state));
  return mean;
}

// A tie may show only in another form of the same number.
void follow_from_exact_mean(const Expr& mean, Goal& goal) {
  Bounds<Expr> sums{mean, mean};
  for (const Side side : both_sides) {
    if (goal.needs(side) && !sign_of(mean - goal.enough(side)) && are_equal_as_sums(mean, goal.enough(side)))
      sums[side] = goal.enough(side);
  }
  goal.follow_from(sums);
}

// The first letter of a pair has the law of the letters.
void follow_from_frequencies(const Substitution& substitution, const System& system, Goal& goal) {
  const Frequencies frequencies(substitution);
  std::vector<Expr> steps;
  steps.reserve(system.maps.size());
  for (const Expr& map : system.maps) steps.push_back(displacement_of(map));
  std::vector<Expr> by_pair;
  for (const LetterPair& pair : frequencies.pairs()) by_pair.push_back(steps[pair.first]);
  const std::vector<Rational> ones(by_pair.size(), 1);
  for (const long extra : {crude_bits, goal.bits() + 16 * crude_bits}) {
    const Bounds<Expr> mean = frequencies.ratio(by_pair, ones, goal.bits() + extra);
    if (mean.lower == mean.upper) return follow_from_exact_mean(mean.lower, goal);
    if (goal.judge(mean) == Verdict::verified) return;
    goal.follow_from({mean.upper, mean.lower});
  }
  undecided("that the mean of the displacement is within the bounds claimed");
}

// The lift bounds contain F_w(0), which is g. They are needed only where its enclosure is not bounded.
Interval known_range(const Expr& g, const System& system) {
  const Interval range = range_over(g, system.box);
  const bool is_improved = !interval::is_bounded(range) && system.regularity == Regularity::bounded;
  return is_improved ? lift_bounds_of(system.maps[0], system) : range;
}

// Adds the mean of g over the bulk of its normal variables. Returns a bound on the rest (Lemma 16.3).
Rational add_bulk(Expr g, ProductLaw law, const Size& norm, long bits, Integral& integral) {
  const Bulk bulk = bulk_of(law, g.variables() & normal_variables(law), norm, bits);
  for (const Span& span : bulk.box) {
    g = g * normal_density(Expr::variable(span.variable)) * (span.to - span.from);
    law.factors[span.variable - first_axis] = Uniform{span.from, span.to};
  }
  integral.add(g, law, interval::whole_line());
  return to_rational((norm * Size::made(mag_sqrt, bulk.tails)).exactly());
}

// A mean over one variable leaves the range and the variance of g within their bounds.
void follow_from_integral(const ProductLaw& law, const System& system, Goal& goal) {
  const Expr typed = displacement_of(system.maps[0]);
  const Variables normal = normal_variables(law);
  Expr g = unfolded(typed, normal);
  for (const Span& span : support_of(law))
    if ((only(span.variable) & normal) != 0) g = normal_mean_of_polynomial(g, span.variable).value_or(g);
  Integral integral;
  Rational tails;
  if ((g.variables() & normal) == 0) {
    integral.add(g, law, known_range(typed, system));
    if (const auto mean = integral.exact()) return follow_from_exact_mean(*mean, goal);
  } else {
    tails =
        add_bulk(g, law, displacement_norm(system.maps[0], system), goal.deciding_bits() + tail_bits, integral);
  }
  const Verdict verdict = integral.narrow_until(goal, [&](const Bounds<Expr>& bulk) {
    const Bounds<Expr> mean{bulk.lower - tails, bulk.upper + tails};
    if (goal.judge(mean) == Verdict::verified) return Verdict::verified;
    return goal.judge({mean.upper, mean.lower}) == Verdict::refuted ? Verdict::refuted : Verdict::undecided;
  });
  require(verdict, "the mean of the displacement is within the bounds claimed");
}

}  // namespace

void check_mean(const Field& witness, const System& system, Goal& goal) {
  const Field stated = witness["law"];
  if (const Substitution* substitution = substitution_of(system.base)) {
    if (!stated.is_null()) stated.fail("null, as the base is not a Markov chain");
    return follow_from_frequencies(*substitution, system, goal);
  }
  system.base.law.match(
      [&](const FiniteLaw& law) { follow_from_exact_mean(finite_mean(stated, law, system), goal); },
      [&](const ProductLaw& law) {
        if (!stated.is_null()) stated.fail("null, as the base is not a Markov chain");
        follow_from_integral(law, system, goal);
      });
}

}  // namespace rotcert::checker
