#include "family.hpp"

#include <algorithm>

#include "continuity.hpp"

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

Box box_between(const System& family, const Expr& from, const Expr& to) {
  return joined(support_of(family.base.law), {parameter_variable, from, to, Span::Points::all});
}

// Whether F_p - F_at is beyond the shift for every x and every p of the box, which runs from `at` to at +
// offset.
Verdict prove_drift_in_state(const System& family, std::size_t state, const Box& box, const Expr& offset,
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

Verdict prove_drift(const System& family, const Expr& at, const Expr& end, const Expr& shift, Side side) {
  const Box box = box_between(family, apply(Op::min, {at, end}), max(at, end));
  for (std::size_t state = 0; state < family.maps.size(); ++state) {
    const Verdict verdict = prove_drift_in_state(family, state, box, end - at, shift, side);
    if (verdict != Verdict::verified) return verdict;
  }
  return Verdict::verified;
}

}  // namespace

// On a continuous base the witnesses are about the maps as typed, which are whole turns ahead of the lift.
Family::Family(Context& context, const Setting& range)
    : range_(range), accelerate_(context.accelerate), system_(context.read(range)) {
  System lifted = system_;
  take_lift(context.lift, lifted);
  system_.maps = system_.base.law.match([&](const FiniteLaw&) { return lifted.maps; },
                                        [&](const ProductLaw&) { return system_.maps; });
  excess_ = system_.maps[0] - lifted.maps[0];
}

void Family::require_inside(const Expr& place) const {
  require(both(check_order(range_.from, place), check_order(place, range_.to)),
          "each value of the parameter lies in its range");
}

Member Family::read_member(const Field& field) const {
  Member member{field["at"].constant(system_.parameters), field["shift"].constant(system_.parameters)};
  require_inside(member.at);
  return member;
}

// Lemma 3.1 and Lemma 3.2.
void Family::check_member(const Member& member, const Field& witness, Claim claim, long bits) const {
  System one = system_;
  one.box = support_of(system_.base.law);
  one.shift = member.shift;
  for (Expr& map : one.maps) map = substitute(map, parameter_variable, member.at) + member.shift;
  for (Matrix& m : one.actions)
    for (Expr* entry : {&m.a, &m.b, &m.c, &m.d}) *entry = substitute(*entry, parameter_variable, member.at);
  for (const Side side : both_sides)
    if (claim[side]) claim[side] = *claim[side] / accelerate_ + excess_;
  Goal goal(claim, bits);
  check_witness(witness, one, goal);
}

// Between `at` and an end of the span, F_p - F_at is (p - at) times a mean of dF/dp. It is thus beyond the
// shift if both 0 and (end - at) dF/dp are. This is Theorem 10.1 for a shift of 0, and else Theorem 10.2.
void Family::prove_comparison(const Member& member, const Bounds<Expr>& span, Side side) const {
  const std::string statement = "the " + name_of(side) + " map of a span bounds all of its maps";
  require(both(check_order(span.lower, member.at), check_order(member.at, span.upper)),
          "'at' lies in its span");
  require(check_order(inward(side) * member.shift, 0), statement);
  for (const Expr& end : {span.lower, span.upper}) {
    require_inside(end);
    if (sign_of(end - member.at) != 0)
      require(prove_drift(system_, member.at, end, member.shift, side), statement);
  }
}

void Family::prove_monotone() const {
  Verdict verdict = Verdict::refuted;
  for (const Side side : both_sides) {
    if (verdict != Verdict::verified)
      verdict = either(verdict, prove_drift(system_, range_.from, range_.to, 0, side));
  }
  require(verdict, "the maps move one way with the parameter");
}

// A monotone lift that is continuous in x and in the parameter is so in both at once. The bound on F(0) that
// the hypotheses give, or on its variance, is already one on its greatest size over the parameter.
void Family::prove_continuous(const Bounds<Expr>& span) const {
  const Box box = box_between(system_, span.lower, span.upper);
  for (const Matrix& m : system_.matrices)
    for (const Expr& entry : {m.a, m.b, m.c, m.d}) std::ignore = without_jumps(entry, box);
  if (system_.form == System::Form::followed) return;
  for (const Expr& map : system_.maps) prove_continuous_in_x(without_jumps(map, box), system_, box);
}

}  // namespace rotcert::checker
