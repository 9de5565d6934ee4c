#include "claim.hpp"

#include <algorithm>

namespace rotcert::checker {

Enclosure::Enclosure(const Field& field)
    : ends{read_decimal(field["lower"].text()), read_decimal(field["upper"].text())},
      bits(std::max(ends.lower.bits(), ends.upper.bits())) {
  require(check_order(ends.lower, ends.upper), "the lower bound is at most the upper");
}

void check_witness(const Field& witness, const System& system, Goal& goal) {
  const std::map<std::string, void (*)(const Field&, const System&, Goal&)> kinds{{"tower", check_tower},
                                                                                  {"direct", check_direct},
                                                                                  {"orbit", check_orbit},
                                                                                  {"chain", check_chain},
                                                                                  {"marks", check_marks}};
  const std::string kind = witness["kind"].text();
  if (!kinds.contains(kind)) malformed("unknown kind of witness '" + kind + "'");
  kinds.at(kind)(witness, system, goal);
}

// The integer is read off at one point, and then proved.
void take_lift(const Field& lift, System& system) {
  for (Expr& map : system.maps) {
    const Expr height = height_over_lift(lift, system, map);
    Expr sample = height;
    const Rational share(1000, 2719);
    for (const Span& span : system.box)
      sample = substitute(sample, span.variable, span.from + (span.to - span.from) * share);
    const auto turns = floor_of(sample);
    if (!turns) undecided("which lift is meant");
    const std::string statement = "the lift differs from the map by one whole number";
    require(prove({height - *turns}, system.box), statement);
    require(prove({*turns + 1 - height, Relation::positive}, system.box), statement);
    map = map - *turns;
  }
}

void check_claim(const Context& context, System system, const Field& witness, Claim claim, long bits) {
  for (const Side side : both_sides) claim[side] = *claim[side] / context.accelerate;
  Expr excess;
  if (system.base.box.empty()) {
    take_lift(context.lift, system);
  } else {
    excess = apply(Op::floor, {height_over_lift(context.lift, system, system.maps[0])});
  }
  Goal goal(claim, bits + Rational(context.accelerate).bits(), excess, system.base.box);
  check_witness(witness, system, goal);
}

}  // namespace rotcert::checker
