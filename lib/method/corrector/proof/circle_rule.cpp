#include "method/corrector/proof/circle_rule.hpp"
#include <cmath>
#include "formula/evaluate.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_patches = 1500;
constexpr std::size_t spare_boxes = 160;
// That of Lemma 13.2.
constexpr double strip_overlap = 0x1p-10;

bool is_analytic_by_form(const Expr& displacement) {
  const auto has_corner = [](const Atom& atom) {
    const bool is_kink = atom.op == Op::abs || atom.op == Op::min || atom.op == Op::max;
    return (is_kink || is_switch(atom.op)) && atom.depends_on(Variable::x);
  };
  return !any_atom(displacement, has_corner) &&
         cancels_out(substitute(displacement, Variable::x, Expr(Variable::x) + 1) - displacement);
}

Size size_of_real(const Real& value) { return Evaluate<Float128>::constant(value.expr()); }

Continuation::Boxes real_boxes(const Box& box) {
  Continuation::Boxes boxes;
  boxes[index_of(Variable::x)].real = {0, 1};
  for (const auto& [variable, from, to] : box)
    boxes.at(index_of(variable)).real = to_doubles(hull(size_of_real(from), size_of_real(to)));
  return boxes;
}

// Bounds the volume of a box times the density, where its coordinates are in `boxes`.
std::optional<Size> weight_on(const Box& box, const Continuation::Boxes& boxes, const Density& density) {
  Size weight(1);
  for (const auto& [variable, from, to] : box) {
    const Expr formula = density.formula_of(variable);
    ComplexEvaluator<double> evaluator({&formula, 1});
    if (!evaluator.size_on(boxes)) return std::nullopt;
    weight *= size_of_real(to - from) * Float128(modulus(evaluator.output(0)).upper());
  }
  return weight;
}

Range plus_or_minus(const Rational& size) { return {{-size}, {size}}; }

}  // namespace

std::unique_ptr<CirclePlanner> CirclePlanner::of(const Model& model, long finest_bits, Job& job) {
  if (!is_independent(model.base)) return nullptr;
  AdditiveNoise additive;
  std::vector<Expr> rests;
  for (std::size_t state = 0; state < model.maps.size(); ++state) {
    const Expr& lift = model.maps[state].lift;
    // A finite law has no additive noise, and a continuous one has one map.
    additive = additive_noise_in(
        model.matrices.empty() ? lift - Expr(Variable::x) : analytic_displacement(lift, model.matrices[state]),
        model.base.law);
    if (additive.cauchy_scale != 0 || !is_analytic_by_form(additive.rest)) return nullptr;
    rests.push_back(additive.rest);
  }
  return std::unique_ptr<CirclePlanner>(new CirclePlanner(model, std::move(additive), rests, finest_bits, job));
}

CirclePlanner::CirclePlanner(const Model& model, AdditiveNoise additive, std::span<const Expr> rests,
                             long finest_bits, Job& job)
    : additive_(std::move(additive)),
      noise_(model, rests, finest_bits, job),
      chance_bits_(2 * finest_bits + 32) {
  const bool has_matrices = !model.matrices.empty() && additive_.variance == 0 && additive_.lengths.empty();
  for (const NoisePart& part : noise_.parts) {
    if (has_matrices) {
      const Density& density = noise_.density;
      const auto& [a, b, c, d] = model.matrices[part.map];
      const Matrix matrix{density.in_coordinates(a), density.in_coordinates(b), density.in_coordinates(c),
                          density.in_coordinates(d)};
      const unsigned spanned = part.formula.summary().variables;
      if (std::ranges::all_of(matrix.entries(),
                              [&](const Expr& entry) { return (entry.summary().variables & ~spanned) == 0; }))
        matrices_.try_emplace(roots_.size(), matrix, substitute(part.formula, Variable::x, 0));
    }
    roots_.push_back(node_of(roots_.size(), part.box, 0));
  }
}

CirclePlanner::Node CirclePlanner::node_of(std::size_t part, Box box, int depth) const {
  const NoisePart& whole = noise_.parts[part];
  Node node{part, std::move(box), depth};
  node.chance = whole.chance * noise_.density.chance_of(node.box, chance_bits_);
  node.range = to_range(enclosure_on(whole.formula, with_x(node.box)).range);
  return node;
}

Continuation& CirclePlanner::continuation(std::size_t part, Variable variable) {
  return continuations_.try_emplace({part, variable}, noise_.parts[part].formula, variable).first->second;
}

void CirclePlanner::continue_along_spans(Node& node, Job& job) {
  if (std::exchange(node.is_continued, true)) return;
  for (const auto& [variable, from, to] : node.box) {
    const Size half = size_of_real(to - from) / Float128(2);
    const Size height = half * Float128(15) / Float128(8);
    const Size both_ways(-1, 1);
    Continuation::Boxes boxes = real_boxes(node.box);
    boxes.at(index_of(variable)) = {
        to_doubles(size_of_real(from) + half + half * Float128(17) / Float128(8) * both_ways),
        to_doubles(height * both_ways)};
    const std::optional<Size> weight = weight_on(node.box, boxes, noise_.density);
    std::optional<Continuation::Bound> bound;
    unsigned obstacle = 1U << index_of(variable);
    if (const auto matrix = matrices_.find(node.part); weight && matrix != matrices_.end()) {
      bound = matrix->second.on_rectangle(node.box, boxes, variable, job);
      // The other sides may be what makes the enclosures too wide.
      if (node.depth % 2 == 1) obstacle = ~0U;
    } else if (weight) {
      Continuation& lift = continuation(node.part, variable);
      bound = lift.bound_on(boxes, spare_boxes / 4, job);
      obstacle = lift.obstacle();
    }
    if (!bound) return void(node.obstacle = obstacle);
    node.along.push_back({*bound, *weight * to_interval<Float128>(noise_.parts[node.part].chance)});
  }
}

void CirclePlanner::halve(Node& node, std::size_t span) const {
  if (!node.halves.empty()) return;
  const auto [low, high] = parts_of(node.box, span, (node.box[span].from + node.box[span].to) / 2);
  node.halves = {node_of(node.part, low, node.depth + 1), node_of(node.part, high, node.depth + 1)};
}

// The additive noise has the mean 0 on any event of the other variables.
Range CirclePlanner::crude_share(const Node& node) const {
  Range by_variance = plus_or_minus(noise_.displacement.on_event(node.chance.upper).value);
  if (!node.range) return by_variance;
  const Range by_range = *node.range * node.chance;
  return width_of(by_range) < width_of(by_variance) ? by_range : by_variance;
}

// The rule's weights on a patch are positive, and sum to at most its volume times the greatest density.
std::optional<Size> CirclePlanner::size_on_strip(Node& node, double height, const Majorant& smoothed,
                                                 std::size_t spare, Job& job) {
  const Size weight = node.along.empty() ? to_interval<Float128>(node.chance) : node.along.front().weight;
  if (!node.strips.contains(height)) {
    Continuation::Boxes boxes = real_boxes(node.box);
    boxes[index_of(Variable::x)] = {{-strip_overlap, 1 + strip_overlap}, {-height, height}};
    const auto matrix = matrices_.find(node.part);
    node.strips[height] = matrix != matrices_.end()
                              ? matrix->second.on_strip(node.box, height)
                              : continuation(node.part, Variable::x).bound_on(boxes, spare, job);
  }
  const std::optional<Continuation::Bound>& bound = node.strips[height];
  if (!bound) return std::nullopt;
  return weight * (Float128(bound->size.value) + smoothed.on_strip(Size(Float128(bound->height.value))));
}

std::optional<CircleRule> CirclePlanner::rule_for(const FourierCorrector& corrector, long bits,
                                                  double most_effort, Job& job) {
  const auto poll = [&] {
    job.poll();
    if (job.effort() > most_effort) throw OutOfEffort{};
  };
  const BoxPolynomial<Float128> polynomial = polynomial_of<Float128>(corrector);
  const Majorant own(polynomial);
  const Majorant smoothed(multiplied(polynomial, additive_));
  const Rational corrector_size = upper_end(own.size());
  const auto corrector_share = [&](const Upper<Rational>& chance) {
    return plus_or_minus(chance.value * corrector_size);
  };
  // The M of Lemma 17.2 along each span, times 16/3.
  const auto error_factors = [&](const Node& node) {
    std::vector<Size> factors;
    for (const auto& [bound, weight] : node.along) {
      factors.push_back(weight *
                        (Float128(bound.size.value) + smoothed.on_strip(Size(Float128(bound.height.value)))) *
                        Float128(16) / Float128(3));
    }
    return factors;
  };

  CircleRule rule{{}, &additive_, &noise_.density, {}};
  Range& error = rule.plan.error;
  error = plus_or_minus(noise_.displacement.on_event(noise_.tails).value) + corrector_share(noise_.tails);
  std::vector<Node*> kept;
  // The likeliest first, so that what the limit on patches leaves out is small.
  std::multimap<Rational, Node*, std::greater<>> open;
  for (Node& root : roots_) open.emplace(root.chance.upper.value, &root);
  for (std::size_t halved = 0; !open.empty(); poll()) {
    Node& node = *open.extract(open.begin()).mapped();
    const Range crude = crude_share(node) + corrector_share(node.chance.upper);
    if (!node.box.empty() && (width_of(crude) <= power_of_two(-bits - 3) || halved == most_patches)) {
      error = error + crude;
      continue;
    }
    continue_along_spans(node, job);
    const std::vector<Size> factors = error_factors(node);
    const auto worst = std::ranges::max_element(factors, {}, rough_bits_of);
    // Halving doubles the nodes that the digits need, and saves at best half of those that the growth needs.
    const auto growth = static_cast<double>(std::max(bits, 24L)) * (node.box.size() == 1 ? 2 : 3);
    if (factors.size() == node.box.size() && (factors.empty() || rough_bits_of(*worst) <= growth)) {
      kept.push_back(&node);
      continue;
    }
    std::vector<std::size_t> spans;
    for (std::size_t span = 0; span < node.box.size(); ++span) {
      if (((node.obstacle >> index_of(node.box[span].variable)) & 1U) != 0) spans.push_back(span);
    }
    if (factors.size() == node.box.size()) spans = {static_cast<std::size_t>(worst - factors.begin())};
    if (spans.empty()) return std::nullopt;
    halve(node, *std::ranges::max_element(spans, {}, [&](std::size_t span) {
            const Span& whole = noise_.parts[node.part].box[span];
            return ((node.box[span].to - node.box[span].from) / (whole.to - whole.from)).approximate();
          }));
    ++halved;
    for (Node& half : node.halves) open.emplace(half.chance.upper.value, &half);
  }

  const long useful_bits = std::min(bits, bits_for(width_of(error) + power_of_two(-bits)) + 2);
  const auto patch_bits = static_cast<double>(useful_bits + 2 + std::bit_width(kept.size()));
  Size quadrature(0);
  for (const Node* node : kept) {
    Patch& patch = rule.patches.emplace_back(Patch{&noise_.parts[node->part], node->box, {}});
    double nodes = 1;
    for (const Size& factor : error_factors(*node)) {
      const double count = std::max(std::ceil((rough_bits_of(factor) + patch_bits) / 4), 1.0) * 2;
      patch.nodes.push_back(static_cast<std::size_t>(count));
      quadrature += factor * ldexp(Float128(1), -2 * static_cast<int>(count));
      nodes *= count;
    }
    rule.plan.nodes += static_cast<std::size_t>(std::min(nodes, 0x1p40));
  }
  error = error + plus_or_minus(upper_end(quadrature));

  const auto grid =
      best_strip(corrector.coefficients.size(), useful_bits, [&](double height) -> std::optional<Size> {
        Size size = own.on_strip(Size(Float128(height)));
        for (Node* node : kept) {
          poll();
          const auto share =
              size_on_strip(*node, height, smoothed, std::max<std::size_t>(spare_boxes / kept.size(), 24), job);
          if (!share) return std::nullopt;
          size += *share;
        }
        return size;
      });
  if (!grid) return std::nullopt;
  rule.plan.grid = *grid;
  return rule;
}

}  // namespace rotcert::core
