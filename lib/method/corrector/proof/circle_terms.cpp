#include "formula/evaluate.hpp"
#include "formula/tape_evaluator.hpp"
#include "kernel/fixed_evaluator.hpp"
#include "method/corrector/proof/circle_nodes.hpp"

namespace rotcert::core {
namespace {

template <Multiprecision T>
class CircleTerms final : public GridTerms<T> {
 public:
  using Ball = FixedBall<T>;
  using I = Interval<T>;
  using Node = CircleNode<T>;

  CircleTerms(const CircleRule& rule, std::size_t points) : additive_(*rule.additive), points_(points) {
    for (auto& [part, nodes] : nodes_of<T>(rule)) {
      for (const Node& node : nodes) weights_.push_back({Ball::of(node.weight), {}});
      parts_.emplace_back(part).nodes = std::move(nodes);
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
        const std::vector<Step> steps = displacements(part, fixed, node, weight->real, xs);
        for (std::size_t m = 0; m < count; ++m) {
          terms.shifts[m] = terms.shifts[m] + steps[m].weighted;
          terms.points.push_back(UnitCircle<T>::at(xs[m] + steps[m].turned));
        }
        ++weight;
      }
    }
    return terms;
  }

 private:
  /// A displacement times its weight, and less some whole turns.
  struct Step {
    Ball weighted;
    Ball turned;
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

  // Beside a singular point, or far out in a tail, a formula may leave the range of fixed point.
  static std::vector<Step> displacements(const Part& part, std::optional<FixedEvaluator<T>>& fixed,
                                         const Node& node, const Ball& weight, std::span<const Ball> xs) {
    std::vector<Step> steps;
    Watch::spend(xs.size());
    try {
      if (!fixed) throw OutOfFixedRange{};
      for (const auto& [variable, value] : node.coordinates) fixed->set(variable, Ball::of(value));
      for (const Ball& x : xs) {
        fixed->set(Variable::x, x);
        fixed->run();
        steps.push_back({weight * fixed->output(0), fixed->output(0)});
      }
    } catch (const OutOfFixedRange&) {
      TapeEvaluator<T> floating = part.floating;
      std::vector<I> point(variable_count);
      for (const auto& [variable, value] : node.coordinates) point[index_of(variable)] = value;
      floating.set_base(point);
      for (const Ball& x : xs.subspan(steps.size())) {
        floating.set_x(x.interval());
        const I& step = floating.output().range;
        if (!is_bounded(step)) throw OutOfFixedRange{};
        steps.push_back({Ball::of(node.weight * step), Ball::of(step - T(floor(step.lower())))});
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

#define ROTCERT_INSTANTIATE(T)                                                     \
  template BoxPolynomial<T> multiplied<T>(BoxPolynomial<T>, const AdditiveNoise&); \
  template std::unique_ptr<GridTerms<T>> terms_of<T>(const CircleRule&, std::size_t);
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
