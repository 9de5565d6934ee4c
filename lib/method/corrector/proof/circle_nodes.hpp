#pragma once

#include "formula/evaluate.hpp"
#include "method/corrector/proof/circle_rule.hpp"
#include "method/proof/fejer_rule.hpp"

namespace rotcert::core {

template <Multiprecision T>
struct CircleNode {
  std::vector<std::pair<Variable, Interval<T>>> coordinates;
  Interval<T> weight;
};

/// The nodes of a rule on the patches of one part.
template <Multiprecision T>
struct NodesOfPart {
  const NoisePart* part = nullptr;
  std::vector<CircleNode<T>> nodes{};
};

/// The product of a rule with Fejer's on one more span, weighed by the density.
template <Multiprecision T>
std::vector<CircleNode<T>> times_span(const std::vector<CircleNode<T>>& nodes, const Span& span,
                                      const FejerRule<T>& rule, const Density& density) {
  using I = Interval<T>;
  const I half = Evaluate<T>::constant(((span.to - span.from) / 2).expr());
  const I middle = Evaluate<T>::constant(((span.to + span.from) / 2).expr());
  const Expr formula = density.formula_of(span.variable);
  std::vector<I> point(variable_count);
  std::vector<CircleNode<T>> finer;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    const I& coordinate = point[index_of(span.variable)] = middle + half * rule.nodes[k];
    const I weight = T(2) * half * rule.weights[k] * Evaluate<T>::over(formula, point).range;
    for (const CircleNode<T>& node : nodes) {
      Watch::spend(1);
      finer.push_back({node.coordinates, node.weight * weight});
      finer.back().coordinates.emplace_back(span.variable, coordinate);
    }
  }
  return finer;
}

template <Multiprecision T>
std::vector<NodesOfPart<T>> nodes_of(const CircleRule& rule) {
  std::map<std::size_t, FejerRule<T>> fejer;
  std::map<const NoisePart*, NodesOfPart<T>> by_part;
  for (const Patch& patch : rule.patches) {
    std::vector<CircleNode<T>> nodes{{{}, to_interval<T>(patch.part->chance)}};
    for (std::size_t span = 0; span < patch.box.size(); ++span) {
      const std::size_t size = patch.nodes[span];
      nodes = times_span(nodes, patch.box[span], fejer.try_emplace(size, size).first->second, *rule.density);
    }
    std::ranges::move(
        nodes,
        std::back_inserter(by_part.try_emplace(patch.part, NodesOfPart<T>{patch.part}).first->second.nodes));
  }
  std::vector<NodesOfPart<T>> parts;
  parts.reserve(by_part.size());
  for (auto& [part, nodes] : by_part) parts.push_back(std::move(nodes));
  return parts;
}

}  // namespace rotcert::core
