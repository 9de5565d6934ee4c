#include "method/proof/regions.hpp"
#include "formula/functions.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_regions = 8192;

// The same function, with each abs, min and max of the base's variables written as a choice.
Expr with_kinks_as_choices(Expr formula) {
  for (bool changed = true; changed;) {
    const Expr before = formula;
    changed = any_atom(before, [&](const Atom& atom) {
      if (atom.is_constant() || atom.depends_on(Variable::x) ||
          (atom.op != Op::abs && atom.op != Op::min && atom.op != Op::max))
        return false;
      const Expr& a = atom.arguments.front();
      const Expr b = atom.op == Op::abs ? -a : atom.arguments.back();
      const Expr first_is_larger = fn::step(cleared_of_denominators(a - b));
      formula = replace_atom(
          before, atom,
          atom.op == Op::min ? fn::select(first_is_larger, b, a) : fn::select(first_is_larger, a, b));
      return true;
    });
  }
  return formula;
}

}  // namespace

std::vector<Region> regions_between_jumps(const Expr& formula, const Box& box, long bits, Job& job) {
  std::vector<Region> regions{{with_kinks_as_choices(formula), box, 1}};
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    const auto& [variable, from, to] = box[axis];
    const Real length = to - from;
    const long sliver_bits = bits + bits_for(length.enclose(most_bits / 2).upper.value);
    std::vector<Region> finer;
    for (const Region& region : regions) {
      if (finer.size() > most_regions || !region.formula.depends_on(variable)) {
        finer.push_back(region);
        continue;
      }
      for (const Piece& piece :
           split_at_jumps(region.formula, variable, from, to, sliver_bits, [&] { job.poll(); })) {
        finer.push_back({piece.expr, region.box, region.share * (piece.to - piece.from) / length});
        finer.back().box[axis] = {variable, piece.from, piece.to};
      }
    }
    regions = std::move(finer);
  }
  return regions;
}

}  // namespace rotcert::core
