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
                                                 {"words", {check_words}},
                                                 {"substitution", {check_substitution}},
                                                 {"direct", {check_direct}},
                                                 {"skew", {check_skew}},
                                                 {"orbit", {check_orbit}},
                                                 {"passage", {check_passage}},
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

Claim read_claim(const Field& field, const Scope& scope) {
  const Bounds<Rational> ends = Enclosure(field).ends;
  if (field["exact"].is_null()) return {ends.lower, ends.upper};
  const Expr value = field["exact"].constant(scope);
  require(both(check_order(ends.lower, value), check_order(value, ends.upper)),
          "the exact value lies between the bounds");
  return {value, value};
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
  has_turns_taken_out = has_turns_taken_out || result.has_turns_taken_out;
  keeps_hidden_jumps = keeps_hidden_jumps || result.keeps_hidden_jumps;
  return result;
}

System Context::as_witnessed(System typed) const {
  typed.base.law.match([&](const FiniteLaw&) { take_lift(lift, typed); }, [](const ProductLaw&) {});
  return typed;
}

// Lemma 3.2 divides the claim by the acceleration, and Lemma 3.1 passes from the maps to the lift.
Goal Context::goal_for(const System& witnessed, Claim claim, long bits) const {
  for (const Side side : both_sides)
    if (claim[side]) claim[side] = *claim[side] / accelerate;
  const long accuracy = bits + Rational(accelerate).bits();
  return witnessed.base.law.match(
      [&](const FiniteLaw&) { return Goal(claim, accuracy); },
      [&](const ProductLaw& law) {
        const Expr& map = witnessed.maps[0];
        const bool is_bounded = witnessed.regularity == Regularity::bounded;
        return Goal(claim, accuracy, apply(Op::floor, {height_over_lift(lift, witnessed, map)}), law,
                    is_bounded ? std::nullopt : std::optional(displacement_norm(map, witnessed)));
      });
}

void check_claim(const Context& context, const System& system, const Field& witness, Claim claim, long bits) {
  const System witnessed = context.as_witnessed(system);
  Goal goal = context.goal_for(witnessed, std::move(claim), bits);
  check_witness(witness, witnessed, goal);
}

}  // namespace rotcert::checker
