#include "continuity.hpp"

#include "restriction.hpp"

namespace rotcert::checker {

// The map is defined on each piece, so it is continuous there if it has no switch.
std::vector<Arc> arcs_of(const Expr& map, const Expr& from, const Expr& to, const Box& box) {
  std::vector<Arc> arcs;
  for (const auto& [span, expr] : split_at_jumps(map, {fibre_variable, from, to, Span::Points::all})) {
    Arc arc{span, expr.has_switch_in(fibre_variable) ? resolve(expr, joined(box, span)) : expr, {}};
    if (arc.formula.has_switch_in(fibre_variable)) undecided("where the map is continuous in x");
    for (const Side side : both_sides) {
      const auto limit = limit_at(arc.formula, fibre_variable, span.end(side), box);
      if (!limit) undecided("the limit of the map at an end of an interval of x");
      arc.limits[side] = *limit;
    }
    arcs.push_back(std::move(arc));
  }
  return arcs;
}

void prove_continuous_in_x(const Expr& map, const System& system, const Box& box) {
  if (system.is_continuous_by_kind) return;
  for (const Arc& arc : arcs_of(map, 0, 1, box)) {
    for (const Side side : both_sides) {
      const Expr jump = arc.limits[side] - lift_at(map, arc.span.end(side));
      require(both(prove({jump}, box), prove({-jump}, box)), "the map is continuous in x");
    }
  }
}

}  // namespace rotcert::checker
