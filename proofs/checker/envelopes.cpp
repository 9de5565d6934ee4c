// Theorem 10.1 for the envelopes of section 20. If monotone maps have inner <= F+ <= outer, then
//     rho(inner)  <=  rho+  <=  rho(outer).
// For F- both are reversed. A whole number k(w) comes out of an envelope, so the lift correction is that of F.
#include <algorithm>

#include "claim.hpp"
#include "continuity.hpp"
#include "guess.hpp"
#include "period.hpp"
#include "shape.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

std::string key_of(Side end) { return end == Side::lower ? "least" : "greatest"; }

std::vector<Envelopes> read_shapes(const Field& shapes, const System& system) {
  std::vector<Envelopes> states;
  for (const Field& shape : shapes.items(system.maps.size())) {
    const Expr& map = system.maps[states.size()];
    if (shape.is_text() && shape.text() != "sine") shape.fail(R"("sine" or a plan)");
    states.push_back(shape.is_text() ? envelopes_of_sine(map, system.box)
                                     : envelopes_of_plan(shape, map, system));
  }
  return states;
}

// Nothing but the base is taken over: an envelope is the action of no matrix.
System system_of(const std::vector<Expr>& maps, const System& folding, Regularity needed) {
  System system{folding.parameters, folding.base, {}, folding.box};
  for (const Expr& map : maps) {
    system.maps.push_back(map);
    system.regularity = std::max(needed, Regularity::monotone);
    demand_small_displacement(system);
  }
  return system;
}

struct EnvelopeCheck {
  const Context& context;
  const System& system;
  /// Empty if the maps are monotone.
  std::vector<Envelopes> states;
  long bits = 0;
  /// One piece for each witness, in the order of their proofs.
  const Stage& stage;
  std::size_t next_piece = 0;

  void prove(const Field& witness, Bounds<Expr> Envelopes::*which, Side end, const Claim& claim) {
    std::vector<Expr> maps;
    maps.reserve(states.size());
    for (const Envelopes& state : states) maps.push_back((state.*which)[end]);
    stage.run(next_piece++, [&] {
      Goal goal = context.goal_for(system, claim, bits);
      check_witness(witness, states.empty() ? system : system_of(maps, system, regularity_for(witness)), goal);
    });
  }

  void prove_end(const Field& field, Side end) {
    Claim claim = read_claim(field, system.parameters);
    if (!field["outer"].is_null()) {
      Claim outward;
      std::swap(outward[end], claim[end]);
      prove(field["outer"], &Envelopes::outer, end, outward);
    } else if (std::ranges::any_of(states, &Envelopes::has_slack)) {
      field["outer"].fail("a witness, as there is slack");
    }
    prove(field["inner"], &Envelopes::inner, end, claim);
  }
};

void prove_filled(const System& system) {
  const std::optional<Expr> map = constant_map(system);
  if (!map) undecided("that every value occurs, as the lift may depend on w");
  prove_continuous_in_x(*map, system, {});
}

}  // namespace

System check_envelopes(Context& context, const Field& certificate) {
  const Field witness = certificate["witness"];
  if (!certificate["exact"].is_null()) certificate["exact"].fail("null, as each end has its own");
  const bool is_monotone = context.regularity >= Regularity::monotone;
  const Bounds<Rational> whole = Enclosure(certificate).ends;
  long bits = 0;
  std::vector<double> work;
  for (const Side end : both_sides) {
    const Field field = witness[key_of(end)];
    const Enclosure enclosure(field);
    require(check_order(0, inward(end) * (enclosure.ends[end] - whole[end])), "the bounds hold both ends");
    bits = std::max(bits, enclosure.bits);
    for (const char* key : {"outer", "inner"}) {
      if (!field[key].is_null() || key == std::string_view("inner")) work.push_back(guess_work(field, key));
      if (is_monotone && !field[key].is_null())
        context.regularity = std::max(context.regularity, regularity_for(field[key]));
    }
  }
  const Stage stage(work);
  System system = context.as_witnessed(context.read(std::nullopt));
  if (witness["filled"].truth()) prove_filled(system);
  EnvelopeCheck check{context, system,
                      is_monotone ? std::vector<Envelopes>() : read_shapes(witness["shapes"], system), bits,
                      stage};
  for (const Side end : both_sides) check.prove_end(witness[key_of(end)], end);
  return system;
}

}  // namespace rotcert::checker
