#include "formula/functions.hpp"
#include "kernel/ball_evaluator.hpp"
#include "method/corrector/proof/circle_nodes.hpp"

namespace rotcert::core {
namespace {

// The displacement, and the point of the circle that it leads to.
BallEvaluator evaluator_of_step(const Expr& displacement) {
  const Expr image = Expr(Variable::x) + displacement;
  return BallEvaluator(std::array{displacement, fn::cosine(image), fn::sine(image)});
}

DoubleDisc point_from(const BallEvaluator& evaluator, std::size_t lane) {
  const DoubleBall real = evaluator.output(1, lane);
  const DoubleBall imaginary = evaluator.output(2, lane);
  return {{real.centre, imaginary.centre}, real.radius + imaginary.radius};
}

class CircleDoubles final : public DoubleTerms {
 public:
  CircleDoubles(const CircleRule& rule, std::size_t points)
      : additive_(*rule.additive), points_(points), at_rest_(evaluator_of_step(0)) {
    for (const auto& [part, nodes] : nodes_of<Float128>(rule)) {
      Part& own = parts_.emplace_back(Part{evaluator_of_step(part->formula)});
      for (const auto& [coordinates, weight] : nodes) {
        weights_.push_back(to_disc({weight}));
        auto& balls = own.nodes.emplace_back();
        for (const auto& [variable, value] : coordinates) {
          const DoubleDisc disc = to_disc({value});
          balls.emplace_back(variable, DoubleBall{disc.centre.real(), disc.radius});
        }
      }
    }
  }

  [[nodiscard]] const std::vector<DoubleDisc>& weights() const override { return weights_; }
  [[nodiscard]] bool is_integrated() const override { return false; }
  [[nodiscard]] Smoothed<Float128> smoothed(const BoxPolynomial<Float128>& polynomial) const override {
    return {multiplied(polynomial, additive_)};
  }

  [[nodiscard]] DoubleBlock block(std::size_t first, std::size_t count) const override {
    // A quotient under 1 is rounded by at most 2^-54.
    const auto on_grid = [&](BallEvaluator evaluator) {
      for (std::size_t m = 0; m < count; ++m)
        evaluator.set_x(m, {static_cast<double>(first + m) / static_cast<double>(points_), 0x1p-54});
      return evaluator;
    };
    DoubleBlock terms{std::vector<DoubleBall>(count), {}, {}, {}};
    BallEvaluator at_rest = on_grid(at_rest_);
    at_rest.run();
    for (std::size_t m = 0; m < count; ++m) terms.starts.push_back(point_from(at_rest, m));
    terms.points.reserve(count * weights_.size());
    const double roundings = static_cast<double>(weights_.size() + 8) * 0x1p-52;
    auto weight = weights_.begin();
    for (const Part& part : parts_) {
      BallEvaluator evaluator = on_grid(part.evaluator);
      for (const auto& node : part.nodes) {
        Watch::spend(4);
        for (const auto& [variable, value] : node) evaluator.set(variable, value);
        evaluator.run();
        const auto [chance, chance_radius] = std::pair(weight->centre.real(), weight->radius);
        for (std::size_t m = 0; m < count; ++m) {
          const auto [step, radius] = evaluator.output(0, m);
          terms.shifts[m].centre += chance * step;
          terms.shifts[m].radius += (std::abs(chance) + chance_radius) * radius +
                                    (chance_radius + roundings * std::abs(chance)) * std::abs(step);
          terms.points.push_back(point_from(evaluator, m));
        }
        ++weight;
      }
    }
    return terms;
  }

 private:
  struct Part {
    BallEvaluator evaluator;
    std::vector<std::vector<std::pair<Variable, DoubleBall>>> nodes{};
  };

  const AdditiveNoise& additive_;
  std::size_t points_;
  BallEvaluator at_rest_;
  std::vector<Part> parts_;
  std::vector<DoubleDisc> weights_;
};

}  // namespace

std::unique_ptr<DoubleTerms> double_terms_of(const CircleRule& rule, std::size_t points) {
  return std::make_unique<CircleDoubles>(rule, points);
}

}  // namespace rotcert::core
