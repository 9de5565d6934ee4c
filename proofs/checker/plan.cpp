// A plan divides the base into cells. Each has envelopes of its own, and choices in w join them.
#include "shape.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr int deepest_plan = 200;

// The coordinate at which a variable passes `at`. Every value rises with its coordinate, unless it is listed.
Expr coordinate_of(const Expr& at, const VariableLaw& law) {
  const auto of_tangent = [](const Expr& z) { return Rational(1, 2) - apply(Op::angle, {1, z}); };
  return law.match([&](const Uniform&) { return at; },
                   [&](const Normal& normal) { return of_tangent((at - normal.mean) / normal.deviation); },
                   [&](const Cauchy& cauchy) { return of_tangent((at - cauchy.centre) / cauchy.scale); },
                   [&](const Discrete& discrete) {
                     Expr end;
                     for (const Expr& chance : discrete.chances)
                       if (sign_of((end += chance) - at) == 0) return end;
                     malformed("a plan divides the interval of a listed value");
                   });
}

// A plan with rises, or one that is cut in two.
struct PlanNode {
  Field plan;
  Box cell;
  /// 1 on the first of its two parts.
  Expr is_below{};
  std::vector<std::size_t> parts{};
  Envelopes envelopes{};
};

// Adds the node, and then all of its parts. Returns its place.
std::size_t add_nodes(const Field& plan, const Box& cell, const System& system, int depth,
                      std::vector<PlanNode>& nodes) {
  const std::size_t place = nodes.size();
  nodes.push_back({plan, cell});
  if (plan.has("rises") == plan.has("axis")) plan.fail("either 'rises' or 'axis'");
  if (plan.has("rises")) return place;
  if (depth == deepest_plan) undecided("with so deep a plan");
  const ProductLaw law = system.base.law.match(
      [&](const FiniteLaw&) -> ProductLaw { plan.fail("no 'axis', as the base is finite"); },
      [](const ProductLaw& product) { return product; });
  const auto axis = static_cast<std::size_t>(plan["axis"].integer(0, std::ssize(cell) - 1));
  const Span& span = cell[axis];
  const Expr cut = coordinate_of(plan["at"].constant(system.parameters), law_of(law, span.variable));
  require(both(check_sign(cut - span.from, Relation::positive), check_sign(span.to - cut, Relation::positive)),
          "a plan is cut inside its cell");
  const auto [below, above] = split_at(cell, axis, cut);
  const std::size_t first = add_nodes(plan["below"], below, system, depth + 1, nodes);
  const std::size_t second = add_nodes(plan["above"], above, system, depth + 1, nodes);
  nodes[place].is_below = less(Expr::variable(span.variable), cut);
  nodes[place].parts = {first, second};
  return place;
}

Envelopes chosen_by(const Expr& test, const Envelopes& taken, const Envelopes& other) {
  Envelopes result{{}, {}, taken.has_slack || other.has_slack};
  for (const Side side : both_sides) {
    result.inner[side] = apply(Op::select, {test, taken.inner[side], other.inner[side]});
    result.outer[side] = apply(Op::select, {test, taken.outer[side], other.outer[side]});
  }
  return result;
}

}  // namespace

Envelopes envelopes_of_plan(const Field& plan, const Expr& map, const System& system) {
  std::vector<PlanNode> nodes;
  add_nodes(plan, system.box, system, 0, nodes);
  parallel_for(nodes.size(), [&](std::size_t i) {
    PlanNode& node = nodes[i];
    if (node.parts.empty()) node.envelopes = envelopes_of_rises(node.plan, map, system.parameters, node.cell);
  });
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (!node->parts.empty())
      node->envelopes =
          chosen_by(node->is_below, nodes[node->parts[0]].envelopes, nodes[node->parts[1]].envelopes);
  }
  return nodes[0].envelopes;
}

}  // namespace rotcert::checker
