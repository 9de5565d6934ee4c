#include "integral.hpp"

#include <algorithm>

#include "closed_form.hpp"
#include "orders.hpp"
#include "pieces.hpp"
#include "quadrature.hpp"

namespace rotcert::checker {
namespace {

constexpr long most_integral_bits = 1L << 14;

// Terms that sum to the expression, each with few variables. One whose variables are among another's stays with
// that, as their poles could cancel.
std::vector<Expr> separate_summands(const Expr& expr) {
  std::map<Variables, Expr> by_variables;
  for (const auto& [monomial, coefficient] : expr.terms())
    by_variables[Expr(coefficient, monomial).variables()].add(monomial, coefficient);
  std::vector<Expr> summands;
  for (auto entry = by_variables.begin(); entry != by_variables.end(); ++entry) {
    const auto wider = std::find_if(std::next(entry), by_variables.end(),
                                    [&](const auto& other) { return (entry->first & ~other.first) == 0; });
    if (wider == by_variables.end()) {
      summands.push_back(entry->second);
    } else {
      wider->second += entry->second;
    }
  }
  return summands;
}

// Contains a summand almost everywhere on the box, if the whole sum is in `known`.
Interval known_of(const Expr& summand, const Expr& sum, const Box& box, const Interval& known) {
  if (summand == sum || !interval::is_bounded(known)) return known;
  return interval::add(known, essential_range(summand - sum, box), crude_bits);
}

Box spans_used_by(const Expr& function, Box box) {
  std::erase_if(box, [&](const Span& span) { return !function.depends_on(span.variable); });
  return box;
}

// The integral over the box under the law, if it has a closed form. Along each span the density is constant.
std::optional<Expr> closed_share(const Expr& function, const Box& box, const ProductLaw& law) {
  Expr density = 1;
  for (const Span& span : box) density = density / uniform_length(law, span.variable);
  const auto integral = exact_integral(function, box);
  return integral ? std::optional(*integral * density) : std::nullopt;
}

}  // namespace

// Each summand has a closed form, a bounded enclosure or a finite variance in the end, so each is integrable.
void Integral::add(const Expr& function, const ProductLaw& law, const Interval& known) {
  found_.clear();
  const Box support = support_of(law);
  const Expr sum = with_angles_unwound(function);
  for (const Expr& summand : separate_summands(sum)) {
    const Interval bounds = known_of(summand, sum, support, known);
    for (const Patch& patch : patches_of(summand, spans_used_by(summand, support)))
      add_patch(patch.expr, patch.box, law, bounds);
  }
}

void Integral::add_patch(const Expr& function, const Box& box, const ProductLaw& law, const Interval& known) {
  const Expr chance = measure_of(law, box);
  Expr rest;
  for (const auto& [monomial, coefficient] : by_varying_part(function)) {
    const Expr term(1, monomial);
    if (const auto share = closed_share(term, box, law)) {
      closed_ += coefficient * *share;
    } else {
      rest += coefficient * term;
    }
  }
  for (const Expr& summand : separate_summands(rest)) {
    Expr on_cube = summand;
    for (const Span& span : box) on_cube = rescaled(on_cube, span.variable, span.from, span.to - span.from);
    rest_.push_back({chance, on_cube, known_of(summand, function, box, known)});
  }
}

const Interval& Integral::rest_within(long bits) {
  if (const auto known = found_.find(bits); known != found_.end()) return known->second;
  const long sum_bits = bits + 2 * crude_bits;
  Interval sum;
  for (const auto& [weight, function, known] : rest_) {
    const Interval mean = mean_on_cube(function, known, bits);
    sum = interval::add(sum, interval::multiply(enclose(weight, sum_bits), mean, sum_bits), sum_bits);
  }
  return found_[bits] = sum;
}

Verdict Integral::narrow_until(const Goal& goal, const std::function<Verdict(const Bounds<Expr>&)>& judge) {
  if (rest_.empty()) return judge({closed_, closed_});
  // The sum may lie very near one end of the claim.
  const long first = std::min(goal.deciding_bits(), most_integral_bits);
  const long last = std::clamp(goal.bits(), first, most_integral_bits) + 64;
  for (long extra = 3; first + extra / 2 < last; extra *= 2) {
    const long accuracy = first + extra;
    const Interval& rest = rest_within(accuracy);
    if (!interval::is_bounded(rest)) break;
    const Verdict verdict = judge({closed_ + to_rational(rest.lower), closed_ + to_rational(rest.upper)});
    if (verdict != Verdict::undecided) return verdict;
    if (!is_under(interval::width(rest), 4 - accuracy)) break;
  }
  return Verdict::undecided;
}

}  // namespace rotcert::checker
