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
  if (sign(margin.value().lower) > 0) return true;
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
    if (margin.depends_on(span.variable)) {
      ranges.emplace_back(span.variable,
                          Interval{enclose(span.from, rough_bits).lower, enclose(span.to, rough_bits).upper});
    }
  }
  Evaluator evaluator(margin, rough_bits);
  return has_room && is_positive_on(evaluator, ranges, most_halvings) ? Verdict::verified
                                                                      : prove({margin}, box);
}

// Between `at` and an end of the span, F_p - F_at is (p - at) times a mean of dF/dp. It is thus beyond the
// shift if both 0 and (end - at) dF/dp are.
void prove_comparison(const System& family, const Span& span, const Expr& at, const Expr& shift, Side side) {
  const std::string statement = "the " + name_of(side) + " map of a span bounds all of its maps";
  require(check_order(span.from, at), "'at' lies in its span");
  require(check_order(at, span.to), "'at' lies in its span");
  require(check_order(inward(side) * shift, 0), statement);
  for (const Expr& end : {span.from, span.to}) {
    if (sign_of(end - at) == 0) continue;
    const Box box = joined(family.base.box,
                           {parameter_variable, apply(Op::min, {at, end}), max(at, end), Span::Points::all});
    // A mean does not see single values of the parameter, such as a kink at an end of the span.
    Box inside = box;
    inside.back().points = Span::Points::almost_all;
    for (const Expr& typed : family.maps) {
      const Expr map = has_switch_in(typed, parameter_variable) ? resolve(typed, box) : typed;
      if (has_switch_in(map, parameter_variable)) undecided("that the map is continuous in the parameter");
      const Expr slope = derivative(map, parameter_variable) * inward(side);
      const Expr margin =
          shift == 0 ? slope * sign_of(end - at).value_or(0) : slope * (end - at) - inward(side) * shift;
      require(sign_of(end - at)
                  ? prove_margin(margin, joined(inside, {fibre_variable, 0, 1, Span::Points::all}), shift != 0)
                  : Verdict::undecided,
              statement);
    }
  }
}

void check_side(const Field& field, const System& family, const Span& span, Side side, const Expr& value,
                long bits) {
  const Expr at = field["at"].constant(family.parameters);
  const Expr shift = field["shift"].constant(family.parameters);
  prove_comparison(family, span, at, shift, side);
  System member = family;
  member.box = family.base.box;
  for (Expr& map : member.maps) map = substitute(map, parameter_variable, at) + shift;
  Claim claim;
  claim[side] = value;
  Goal goal(claim, bits);
  check_witness(field["witness"], member, goal);
}

}  // namespace

void check_plateau(Context& context, const Field& witness, const Field& exact, long bits) {
  const Setting whole{witness["parameter"].text(), read_decimal(witness["from"].text()),
                      read_decimal(witness["to"].text())};
  require(check_order(whole.from, whole.to), "the ends of the plateau are in order");
  System family = read_system(context.system, context.hypotheses, whole);
  const Expr value = exact.constant(family.parameters);
  System lifted = family;
  take_lift(context.lift, lifted);
  // On a continuous base the witnesses are about the maps as typed, which are whole turns ahead of the lift.
  if (family.base.box.empty()) family = lifted;
  const Expr rho = value / context.accelerate + family.maps[0] - lifted.maps[0];

  Span span{parameter_variable, whole.from, whole.from};
  for (const Field& entry : witness["spans"].items()) {
    span.from = std::exchange(span.to, entry["to"].constant(family.parameters));
    for (const Side side : both_sides) check_side(entry[name_of(side)], family, span, side, rho, bits);
  }
  require(check_equal(span.to, whole.to), "the spans reach the end of the plateau");

  for (const Field& entry : witness["beyond"].items(witness["beyond"].size())) {
    const Expr at = entry["at"].constant(family.parameters);
    const auto [ends, accuracy] = Enclosure(entry);
    require(check_sign(max(ends.lower - value, value - ends.upper), Relation::positive),
            "an enclosure beyond the plateau excludes its value");
    check_claim(context, read_system(context.system, context.hypotheses, Setting{whole.name, at, at}),
                entry["witness"], {ends.lower, ends.upper}, accuracy);
  }
}

}  // namespace rotcert::checker
