// The rotation number is monotone in the lift. So if F_at + shift <= F_p for every p of a span, a lower bound
// for that one map is a lower bound on the whole span; and likewise above.
#include "family.hpp"
#include "guess.hpp"
#include "work.hpp"

namespace rotcert::checker {

std::vector<std::set<std::string>> check_plateau(Context& context, const Field& witness, const Field& exact,
                                                 long bits) {
  const Setting whole{witness["parameter"].text(), read_decimal(witness["from"].text()),
                      read_decimal(witness["to"].text())};
  require(check_order(whole.from, whole.to), "the ends of the plateau are in order");
  const std::vector<Field> spans = witness["spans"].items();
  const std::vector<Field> beyond = witness["beyond"].items(witness["beyond"].size());
  std::vector<double> work;
  for (const Field& entry : spans)
    for (const Side side : both_sides) work.push_back(guess_work(entry[name_of(side)]));
  for (const Field& entry : beyond) work.push_back(guess_work(entry));
  const Stage stage(work);
  std::size_t piece = 0;
  const Family family(context, whole);
  const Expr value = exact.constant(family.parameters());

  Bounds<Expr> span{whole.from, whole.from};
  for (const Field& entry : spans) {
    span.lower = std::exchange(span.upper, entry["to"].constant(family.parameters()));
    for (const Side side : both_sides) {
      stage.run(piece++, [&] {
        const Member member = family.read_member(entry[name_of(side)]);
        family.prove_comparison(member, span, side);
        Claim claim;
        claim[side] = value;
        family.check_member(member, entry[name_of(side)]["witness"], claim, bits);
      });
    }
  }
  require(check_equal(span.upper, whole.to), "the spans reach the end of the plateau");

  // What is assumed along the plateau says nothing of a point beyond it, nor the reverse.
  std::vector<std::set<std::string>> assumed;
  for (const Field& entry : beyond) {
    const Expr at = entry["at"].constant(family.parameters());
    const Enclosure stated(entry);
    require(check_sign(max(stated.ends.lower - value, value - stated.ends.upper), Relation::positive),
            "an enclosure beyond the plateau excludes its value");
    Context there = context;
    there.hypotheses.assumed.clear();
    stage.run(piece++, [&] {
      check_claim(there, there.read(Setting{whole.name, at, at}), entry["witness"],
                  {stated.ends.lower, stated.ends.upper}, stated.bits);
    });
    assumed.push_back(there.hypotheses.assumed);
    context.has_turns_taken_out = there.has_turns_taken_out;
    context.keeps_hidden_jumps = there.keeps_hidden_jumps;
  }
  return assumed;
}

}  // namespace rotcert::checker
