#include "method/corrector/proof/circle_rule.hpp"
#include "formula/evaluate.hpp"
#include "formula/tape_evaluator.hpp"
#include "kernel/fixed_evaluator.hpp"
#include "method/proof/fejer_rule.hpp"

namespace rotcert::core {
namespace {

template <Multiprecision T>
class CircleTerms final : public GridTerms<T> {
 public:
  using Ball = FixedBall<T>;
  using I = Interval<T>;

  CircleTerms(const CircleRule& rule, std::size_t points) : additive_(*rule.additive), points_(points) {
    std::map<std::size_t, FejerRule<T>> fejer;
    for (const Patch& patch : rule.patches) {
      if (parts_.empty() || parts_.back().part != patch.part) parts_.emplace_back(patch.part);
      std::vector<Node> nodes{{{}, to_interval<T>(patch.part->chance)}};
      for (std::size_t span = 0; span < patch.box.size(); ++span) {
        const std::size_t size = patch.nodes[span];
        nodes = times_span(nodes, patch.box[span], fejer.try_emplace(size, size).first->second, *rule.density);
      }
      for (Node& node : nodes) {
        weights_.push_back({Ball::of(node.weight), {}});
        parts_.back().nodes.push_back(std::move(node));
      }
    }
  }

  [[nodiscard]] const std::vector<ComplexBall<T>>& weights() const override { return weights_; }
  [[nodiscard]] bool is_integrated() const override { return false; }
  [[nodiscard]] Smoothed<T> smoothed(const BoxPolynomial<T>& polynomial) const override {
    return {multiplied(polynomial, additive_)};
  }

  [[nodiscard]] TermBlock<T> block(std::size_t first, std::size_t count) const override {
    TermBlock<T> terms{std::vector<Ball>(count), {}, {}, {}};
    std::vector<Ball> xs;
    for (std::size_t m = first; m < first + count; ++m) {
      xs.push_back(Ball::of(point_range(ratio(m, points_))));
      terms.starts.push_back(UnitCircle<T>::at(xs.back()));
    }
    auto weight = weights_.begin();
    for (const Part& part : parts_) {
      std::optional<FixedEvaluator<T>> fixed = part.fixed;
      for (const Node& node : part.nodes) {
        const std::vector<Ball> steps = displacements(part, fixed, node, xs);
        for (std::size_t m = 0; m < count; ++m) {
          terms.shifts[m] = terms.shifts[m] + weight->real * steps[m];
          terms.points.push_back(UnitCircle<T>::at(xs[m] + steps[m]));
        }
        ++weight;
      }
    }
    return terms;
  }

 private:
  struct Node {
    std::vector<std::pair<Variable, I>> coordinates;
    I weight;
  };

  struct Part {
    explicit Part(const NoisePart* noise_part) : part(noise_part), floating({&part->formula, 1}) {
      try {
        fixed.emplace(std::span(&part->formula, 1));
      } catch (const OutOfFixedRange&) {
        // A constant is too large, so floating point must do.
      }
    }

    const NoisePart* part;
    TapeEvaluator<T> floating;
    std::optional<FixedEvaluator<T>> fixed;
    std::vector<Node> nodes;
  };

  static std::vector<Node> times_span(const std::vector<Node>& nodes, const Span& span, const FejerRule<T>& rule, const Density& density) {
    const I half = Evaluate<T>::constant(((span.to - span.from) / 2).expr());
    const I middle = Evaluate<T>::constant(((span.to + span.from) / 2).expr());
    const Expr formula = density.formula_of(span.variable);
    std::vector<I> point(variable_count);
    std::vector<Node> finer;
    for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
      const I& coordinate = point[index_of(span.variable)] = middle + half * rule.nodes[k];
      const I weight = T(2) * half * rule.weights[k] * Evaluate<T>::over(formula, point).range;
      for (const Node& node : nodes) {
        Watch::spend(1);
        finer.push_back({node.coordinates, node.weight * weight});
        finer.back().coordinates.emplace_back(span.variable, coordinate);
      }
    }
    return finer;
  }

  // Beside a singular point the parts of a formula may leave the range of fixed point, though it does not.
  static std::vector<Ball> displacements(const Part& part, std::optional<FixedEvaluator<T>>& fixed, const Node& node,
                                         std::span<const Ball> xs) {
    std::vector<Ball> steps;
    Watch::spend(xs.size());
    try {
      if (!fixed) throw OutOfFixedRange{};
      for (const auto& [variable, value] : node.coordinates) fixed->set(variable, Ball::of(value));
      for (const Ball& x : xs) {
        fixed->set(Variable::x, x);
        fixed->run();
        steps.push_back(fixed->output(0));
      }
    } catch (const OutOfFixedRange&) {
      TapeEvaluator<T> floating = part.floating;
      std::vector<I> point(variable_count);
      for (const auto& [variable, value] : node.coordinates) point[index_of(variable)] = value;
      floating.set_base(point);
      for (const Ball& x : xs.subspan(steps.size())) {
        floating.set_x(x.interval());
        steps.push_back(Ball::of(floating.output().range));
      }
    }
    return steps;
  }

  const AdditiveNoise& additive_;
  std::size_t points_;
  std::vector<Part> parts_;
  std::vector<ComplexBall<T>> weights_;
};

}  // namespace

template <Multiprecision T>
BoxPolynomial<T> multiplied(BoxPolynomial<T> polynomial, const AdditiveNoise& noise) {
  using E = Elementary<T>;
  const Interval<T> decay = T(-2) * square(E::pi()) * Evaluate<T>::constant(noise.variance.expr());
  std::vector<Interval<T>> lengths;
  for (const Real& length : noise.lengths) lengths.push_back(Evaluate<T>::constant(length.expr()));
  for (std::size_t j = 1; j < polynomial.size(); ++j) {
    Watch::spend(8);
    Interval<T> factor = E::exp(decay * T(j * j));
    for (const Interval<T>& length : lengths)
      factor *= intersect(E::sine(length * T(j) / T(2)) / (E::pi() * length * T(j)), Interval<T>(-1, 1));
    polynomial[j] = {polynomial[j].real * factor, polynomial[j].imaginary * factor};
  }
  return polynomial;
}

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of(const CircleRule& rule, std::size_t points) {
  return std::make_unique<CircleTerms<T>>(rule, points);
}

#define ROTCERT_INSTANTIATE(T) \
  template BoxPolynomial<T> multiplied<T>(BoxPolynomial<T>, const AdditiveNoise&); \
  template std::unique_ptr<GridTerms<T>> terms_of<T>(const CircleRule&, std::size_t);
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
