#include "claim.hpp"

#include <algorithm>

namespace rotcert::checker {

Enclosure::Enclosure(const Field& field)
    : ends{read_decimal(field["lower"].text()), read_decimal(field["upper"].text())},
      bits(std::max(ends.lower.bits(), ends.upper.bits())) {
  require(check_order(ends.lower, ends.upper), "the lower bound is at most the upper");
}

void check_witness(const Field& witness, const System& system, Goal& goal) {
  const std::map<std::string, void (*)(const Field&, const System&, Goal&)> kinds{
      {"tower", check_tower},   {"direct", check_direct},       {"orbit", check_orbit},
      {"chain", check_chain},   {"marks", check_marks},         {"conjugacy", check_conjugacy},
      {"graphs", check_graphs}, {"reduction", check_reduction}, {"parts", check_parts},
      {"mean", check_mean}};
  const std::string kind = witness["kind"].text();
  if (!kinds.contains(kind)) malformed("unknown kind of witness '" + kind + "'");
  kinds.at(kind)(witness, system, goal);
}

System Context::read(const std::optional<Setting>& setting) {
  System result = read_system(system, hypotheses, setting);
  follow_if_continuous(lift, result);
  return result;
}

// Lemma 3.2 divides the claim by the acceleration, and Lemma 3.1 passes from the maps to the lift.
void check_claim(const Context& context, System system, const Field& witness, Claim claim, long bits) {
  for (const Side side : both_sides) claim[side] = *claim[side] / context.accelerate;
  const long accuracy = bits + Rational(context.accelerate).bits();
  // On a finite base the witness is about the lift itself.
  Goal goal = system.base.law.match(
      [&](const FiniteLaw&) {
        take_lift(context.lift, system);
        return Goal(claim, accuracy);
      },
      [&](const ProductLaw& law) {
        return Goal(claim, accuracy, apply(Op::floor, {height_over_lift(context.lift, system, system.maps[0])}),
                    law);
      });
  check_witness(witness, system, goal);
}

}  // namespace rotcert::checker
