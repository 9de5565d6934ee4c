#include "claim.hpp"

#include <algorithm>

#include "moments.hpp"

namespace rotcert::checker {
namespace {

struct WitnessKind {
  void (*check)(const Field&, const System&, Goal&);
  Regularity needs = Regularity::bounded;
};

WitnessKind kind_of(const Field& witness) {
  const std::map<std::string, WitnessKind> kinds{{"tower", {check_tower}},
                                                 {"direct", {check_direct}},
                                                 {"orbit", {check_orbit}},
                                                 {"chain", {check_chain}},
                                                 {"marks", {check_marks}},
                                                 {"conjugacy", {check_conjugacy}},
                                                 {"graphs", {check_graphs}},
                                                 {"reduction", {check_reduction}},
                                                 {"parts", {check_parts}},
                                                 {"mean", {check_mean, Regularity::monotone}},
                                                 {"fourier", {check_fourier, Regularity::finite_variance}},
                                                 {"line", {check_line, Regularity::finite_variance}}};
  const std::string kind = witness["kind"].text();
  if (!kinds.contains(kind)) malformed("unknown kind of witness '" + kind + "'");
  return kinds.at(kind);
}

}  // namespace

Enclosure::Enclosure(const Field& field)
    : ends{read_decimal(field["lower"].text()), read_decimal(field["upper"].text())},
      bits(std::max(ends.lower.bits(), ends.upper.bits())) {
  require(check_order(ends.lower, ends.upper), "the lower bound is at most the upper");
}

Regularity regularity_for(const Field& witness) { return kind_of(witness).needs; }

void check_witness(const Field& witness, const System& system, Goal& goal) {
  const auto [check_kind, needs] = kind_of(witness);
  if (system.regularity < needs) malformed("this kind of witness needs maps that are monotone and bounded");
  check_kind(witness, system, goal);
}

System Context::read(const std::optional<Setting>& setting) {
  System result = read_system(system, hypotheses, setting, regularity);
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
        const Expr& map = system.maps[0];
        const bool is_bounded = system.regularity == Regularity::bounded;
        return Goal(claim, accuracy, apply(Op::floor, {height_over_lift(context.lift, system, map)}), law,
                    is_bounded ? std::nullopt : std::optional(displacement_norm(map, system)));
      });
  check_witness(witness, system, goal);
}

}  // namespace rotcert::checker
