// The rotation number is monotone in the lift. So if F_at + shift <= F_p for every p of a span, a lower bound
// for that one map is a lower bound on the whole span; and likewise above.
#include <algorithm>

#include "claim.hpp"

namespace rotcert::checker {
namespace {

constexpr long rough_bits = 62;
constexpr int most_halvings = 48;

using Ranges = std::vector<std::pair<Variable, Interval>>;

// By halving the longest range.
bool is_positive_on(Evaluator& margin, Ranges ranges, int halvings) {
  for (const auto& [variable, range] : ranges) margin.set(variable, range);
  if (sign(margin.value().range.lower) > 0) return true;
  if (halvings == 0 || ranges.empty()) return false;
  Interval& longest = std::ranges::max_element(ranges, [](const auto& a, const auto& b) {
                        return interval::width(a.second) < interval::width(b.second);
                      })->second;
  return std::ranges::all_of(interval::halves(longest), [&](const Interval& half) {
    longest = half;
    return is_positive_on(margin, ranges, halvings - 1);
  });
}

// A margin with room to spare needs none of the prover's exact work, which is far slower.
Verdict prove_margin(const Expr& margin, const Box& box, bool has_room) {
  Ranges ranges;
  for (const Span& span : box) {
    if (margin.depends_on(span.variable)) ranges.emplace_back(span.variable, hull_of(span, rough_bits));
  }
  Evaluator evaluator(margin, rough_bits);
  return has_room && is_positive_on(evaluator, ranges, most_halvings) ? Verdict::verified
                                                                      : prove({margin}, box);
}

// The same function on the box, without switches in the parameter. As it is defined for every value of the
// parameter, it is then continuous in it.
Expr without_jumps(const Expr& expr, const Box& box) {
  Expr resolved = expr.has_switch_in(parameter_variable) ? resolve(expr, box) : expr;
  if (resolved.has_switch_in(parameter_variable)) undecided("that the map is continuous in the parameter");
  return resolved;
}

// Whether F_p - F_at is beyond the shift for every x and every p of the box, which runs from `at` to at +
// offset.
Verdict prove_drift(const System& family, std::size_t state, const Box& box, const Expr& offset,
                    const Expr& shift, Side side) {
  const int direction = sign_of(offset).value_or(0) * inward(side);
  if (direction == 0) return Verdict::undecided;
  // A mean does not see single values of the parameter, such as a kink at an end of the span.
  const Box inside = with_almost_all(box, parameter_variable);
  // The followed lift has switches only between two formulas of one continuous angle.
  const bool is_followed = family.form == System::Form::followed;
  const Expr map = is_followed ? family.maps[state] : without_jumps(family.maps[state], box);
  if (is_followed || (shift == 0 && !family.matrices.empty())) {
    Matrix m = family.matrices[state];
    for (Expr* entry : {&m.a, &m.b, &m.c, &m.d}) *entry = is_followed ? without_jumps(*entry, box) : *entry;
    const Verdict verdict =
        shift == 0 ? prove_turning(m, parameter_variable, direction, inside) : Verdict::undecided;
    if (verdict != Verdict::undecided) return verdict;
  }
  const Expr slope = derivative(map, parameter_variable);
  const Expr margin = shift == 0 ? slope * direction : (slope * offset - shift) * inward(side);
  // Between maps that are continuous in x, an order at almost every x holds at every x.
  const Box points = joined(inside, whole_fibre());
  return prove_margin(
      margin, map.has_switch_in(fibre_variable) ? points : with_almost_all(points, fibre_variable), shift != 0);
}

// Between `at` and an end of the span, F_p - F_at is (p - at) times a mean of dF/dp. It is thus beyond the
// shift if both 0 and (end - at) dF/dp are. This is Theorem 10.1 for a shift of 0, and else Theorem 10.2.
void prove_comparison(const System& family, const Span& span, const Expr& at, const Expr& shift, Side side) {
  const std::string statement = "the " + name_of(side) + " map of a span bounds all of its maps";
  require(check_order(span.from, at), "'at' lies in its span");
  require(check_order(at, span.to), "'at' lies in its span");
  require(check_order(inward(side) * shift, 0), statement);
  for (const Expr& end : {span.from, span.to}) {
    if (sign_of(end - at) == 0) continue;
    const Box box = joined(support_of(family.base.law),
                           {parameter_variable, apply(Op::min, {at, end}), max(at, end), Span::Points::all});
    for (std::size_t state = 0; state < family.maps.size(); ++state)
      require(prove_drift(family, state, box, end - at, shift, side), statement);
  }
}

void check_side(const Field& field, const System& family, const Span& span, Side side, const Expr& value,
                long bits) {
  const Expr at = field["at"].constant(family.parameters);
  const Expr shift = field["shift"].constant(family.parameters);
  prove_comparison(family, span, at, shift, side);
  System member = family;
  member.box = support_of(family.base.law);
  member.shift = shift;
  for (Expr& map : member.maps) map = substitute(map, parameter_variable, at) + shift;
  for (Matrix& m : member.actions)
    for (Expr* entry : {&m.a, &m.b, &m.c, &m.d}) *entry = substitute(*entry, parameter_variable, at);
  Claim claim;
  claim[side] = value;
  Goal goal(claim, bits);
  check_witness(field["witness"], member, goal);
}

}  // namespace

std::vector<std::set<std::string>> check_plateau(Context& context, const Field& witness, const Field& exact,
                                                 long bits) {
  const Setting whole{witness["parameter"].text(), read_decimal(witness["from"].text()),
                      read_decimal(witness["to"].text())};
  require(check_order(whole.from, whole.to), "the ends of the plateau are in order");
  System family = context.read(whole);
  const Expr value = exact.constant(family.parameters);
  System lifted = family;
  take_lift(context.lift, lifted);
  // On a continuous base the witnesses are about the maps as typed, which are whole turns ahead of the lift.
  family.maps = family.base.law.match([&](const FiniteLaw&) { return lifted.maps; },
                                      [&](const ProductLaw&) { return family.maps; });
  // Lemma 3.1 and Lemma 3.2.
  const Expr rho = value / context.accelerate + family.maps[0] - lifted.maps[0];

  Span span{parameter_variable, whole.from, whole.from};
  for (const Field& entry : witness["spans"].items()) {
    span.from = std::exchange(span.to, entry["to"].constant(family.parameters));
    for (const Side side : both_sides) check_side(entry[name_of(side)], family, span, side, rho, bits);
  }
  require(check_equal(span.to, whole.to), "the spans reach the end of the plateau");

  // What is assumed along the plateau says nothing of a point beyond it, nor the reverse.
  std::vector<std::set<std::string>> assumed;
  for (const Field& entry : witness["beyond"].items(witness["beyond"].size())) {
    const Expr at = entry["at"].constant(family.parameters);
    const auto [ends, accuracy] = Enclosure(entry);
    require(check_sign(max(ends.lower - value, value - ends.upper), Relation::positive),
            "an enclosure beyond the plateau excludes its value");
    Context there = context;
    there.hypotheses.assumed.clear();
    check_claim(there, there.read(Setting{whole.name, at, at}), entry["witness"], {ends.lower, ends.upper},
                accuracy);
    assumed.push_back(there.hypotheses.assumed);
  }
  return assumed;
}

}  // namespace rotcert::checker
