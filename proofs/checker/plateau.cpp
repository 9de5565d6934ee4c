// The rotation number is monotone in the lift. So if F_at + shift <= F_p for every p of a span, a lower bound
// for that one map is a lower bound on the whole span; and likewise above.
#include "family.hpp"

namespace rotcert::checker {

std::vector<std::set<std::string>> check_plateau(Context& context, const Field& witness, const Field& exact,
                                                 long bits) {
  const Setting whole{witness["parameter"].text(), read_decimal(witness["from"].text()),
                      read_decimal(witness["to"].text())};
  require(check_order(whole.from, whole.to), "the ends of the plateau are in order");
  const Family family(context, whole);
  const Expr value = exact.constant(family.parameters());

  Bounds<Expr> span{whole.from, whole.from};
  for (const Field& entry : witness["spans"].items()) {
    span.lower = std::exchange(span.upper, entry["to"].constant(family.parameters()));
    for (const Side side : both_sides) {
      const Member member = family.read_member(entry[name_of(side)]);
      family.prove_comparison(member, span, side);
      Claim claim;
      claim[side] = value;
      family.check_member(member, entry[name_of(side)]["witness"], claim, bits);
    }
  }
  require(check_equal(span.upper, whole.to), "the spans reach the end of the plateau");

  // What is assumed along the plateau says nothing of a point beyond it, nor the reverse.
  std::vector<std::set<std::string>> assumed;
  for (const Field& entry : witness["beyond"].items(witness["beyond"].size())) {
    const Expr at = entry["at"].constant(family.parameters());
    const auto [ends, accuracy] = Enclosure(entry);
    require(check_sign(max(ends.lower - value, value - ends.upper), Relation::positive),
            "an enclosure beyond the plateau excludes its value");
    Context there = context;
    there.hypotheses.assumed.clear();
    check_claim(there, there.read(Setting{whole.name, at, at}), entry["witness"], {ends.lower, ends.upper},
                accuracy);
    assumed.push_back(there.hypotheses.assumed);
    context.has_turns_taken_out = there.has_turns_taken_out;
  }
  return assumed;
}

}  // namespace rotcert::checker
