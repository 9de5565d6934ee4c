#include "method/corrector/proof/disc_nodes.hpp"
#include "job/parallel_for.hpp"
#include "kernel/fixed_transform.hpp"
#include <mutex>

namespace rotcert::core {
namespace {

// The grid is zeta = turn * e(m / points), half a step off the zero of c.
template <Multiprecision T>
class DiscTerms final : public GridTerms<T> {
 public:
  using Ball = FixedBall<T>;
  using Z = ComplexBox<T>;
  using Disc = DiscNodes<T>;
  using Series = std::vector<ComplexBall<T>>;

  DiscTerms(const DiscRule& rule, std::size_t points) : disc_(rule), transform_(points) {
    const Interval<T> half_step = to_interval<T>(ratio(1, 2 * points));
    turn_ = conjugate(disc_.centre) * Disc::inverse(disc_.centre) *
            Z{Elementary<T>::sine(half_step + T(0.25)), Elementary<T>::sine(half_step)};
    for (const auto& node : disc_.nodes) {
      weights_.push_back(to_ball(node.weight));
      const Z inverse = Disc::inverse(node.alpha);
      maps_.push_back({to_ball(node.beta * inverse), to_ball(disc_.twice_height * inverse)});
    }
    logs_ = sum_of_logs([](const typename Disc::Node&) { return Z{Interval<T>(1)}; });
    if (!disc_.is_integrated) return;
    alpha_logs_ = sum_of_logs([](const typename Disc::Node& node) { return node.alpha; });
    beta_logs_ = sum_of_logs([](const typename Disc::Node& node) { return node.beta; });
  }

  [[nodiscard]] const Series& weights() const override { return weights_; }
  [[nodiscard]] bool is_integrated() const override { return disc_.is_integrated; }
  [[nodiscard]] Smoothed<T> smoothed(const BoxPolynomial<T>& polynomial) const override { return disc_.smoothed(polynomial); }

  // The term -i/pi of Lemma 18.2 is left out: the weights of the normal rule have a real sum, so it is imaginary.
  [[nodiscard]] TermBlock<T> block(std::size_t first, std::size_t count) const override {
    TermBlock<T> terms;
    const Ball factor = Ball::of(T(-1) / Elementary<T>::pi());
    const ComplexBall<T> one = to_ball(Z{Interval<T>(1)});
    const ComplexBall<T> turn = to_ball(turn_);
    const ComplexBall<T> c_at_zero = to_ball(disc_.c_at_zero);
    const ComplexBall<T> slope_of_c = to_ball(disc_.slope_of_c);
    const ComplexBall<T> twice_height = to_ball(disc_.twice_height);
    Series cs;
    for (std::size_t m = first; m < first + count; ++m) {
      const ComplexBall<T>& zeta = terms.starts.emplace_back(turn * UnitCircle<T>::at(transform_.fraction(m)));
      cs.push_back(c_at_zero + slope_of_c * zeta);
      const ComplexBall<T> mean_log = disc_.is_integrated ? quotient(alpha_logs_[m] + zeta * beta_logs_[m], cs.back()) : logs_[m];
      terms.shifts.push_back(factor * mean_log.imaginary);
      if (disc_.is_integrated) terms.pulls.push_back(twice_height * logs_[m]);
    }
    for (const auto& [kappa, scale] : maps_) {
      Watch::spend(count);
      for (std::size_t m = 0; m < count; ++m)
        terms.points.push_back(one + quotient(scale * cs[m], one + kappa * terms.starts[m]));
    }
    return terms;
  }

 private:
  // zeta' = 1 + scale c / (1 + kappa zeta).
  struct Map {
    ComplexBall<T> kappa;
    ComplexBall<T> scale;
  };

  // Both are scaled up until the square of the divisor is within the range of fixed point.
  static ComplexBall<T> quotient(ComplexBall<T> top, ComplexBall<T> divisor) {
    const auto times = [](const ComplexBall<T>& z) { return ComplexBall<T>{z.real.times(32), z.imaginary.times(32)}; };
    constexpr std::int64_t small = std::int64_t{1} << (Ball::top_bits - 6);
    for (int round = 0; round < 6 && std::abs(divisor.real.top()) + std::abs(divisor.imaginary.top()) < small; ++round) {
      top = times(top);
      divisor = times(divisor);
    }
    return top * divisor.reciprocal();
  }

  // At each point, the sum over the nodes of weight * factor * log u. Log(1 + kappa zeta) is its series below some
  // degree n, and a rest of at most |kappa|^n / (1 - |kappa|). On the grid, degrees count modulo its size.
  template <std::invocable<const typename Disc::Node&> Factor>
  [[nodiscard]] Series sum_of_logs(const Factor& factor_of) const {
    const std::size_t points = transform_.size();
    Series series;
    Interval<T> rest(0);
    std::mutex adding;
    parallel_for(disc_.nodes.size(), [&](std::size_t k) {
      const auto& node = disc_.nodes[k];
      const Z weight = node.weight * factor_of(node);
      const Z ratio = Analytic<T>::negative(node.beta * turn_ * Disc::inverse(node.alpha));
      const Interval<T> size = modulus(ratio);
      const double gap = to_doubles(T(1) - size).lower();
      if (!(gap > 0x1p-14)) throw OutOfFixedRange{};
      const auto degree = static_cast<std::size_t>(0.7 * Ball::fraction_bits / gap);
      Watch::spend(degree);
      // Products of two halves keep the rectangles from growing at every step.
      Series powers{to_ball(weight * node.log_alpha), to_ball(ratio)};
      for (std::size_t j = 2; j < degree; ++j) powers.push_back(powers[j / 2] * powers[j - j / 2]);
      const ComplexBall<T> negative_weight = to_ball(Analytic<T>::negative(weight));
      for (std::size_t j = 1; j < degree; ++j) powers[j] = powers[j] * negative_weight;
      const Interval<T> own_rest = modulus(weight) * pow(size, static_cast<int>(degree)) / (T(1) - size);
      const std::scoped_lock lock(adding);
      series.resize(std::max(series.size(), degree));
      for (std::size_t j = 0; j < degree; ++j) series[j] = series[j] + powers[j];
      rest = max(rest, own_rest);
    });
    Series coefficients(points);
    for (std::size_t j = 0; j < series.size(); ++j)
      coefficients[j % points] = coefficients[j % points] + (j < 2 ? series[j] : series[j] * Ball::of(point_range(ratio(1, j))));
    Series values(points);
    transform_.synthesise(coefficients, 1, values);
    const Interval<T> error = rest * T(disc_.nodes.size()) * Interval<T>(-1, 1);
    const ComplexBall<T> error_ball = to_ball(Z{error, error});
    for (ComplexBall<T>& value : values) value = value + error_ball;
    return values;
  }

  Disc disc_;
  FixedTransform<T> transform_;
  Z turn_;
  Series weights_;
  std::vector<Map> maps_;
  Series logs_;
  Series alpha_logs_;
  Series beta_logs_;
};

}  // namespace

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of(const DiscRule& rule, std::size_t points) {
  return std::make_unique<DiscTerms<T>>(rule, points);
}

#define ROTCERT_INSTANTIATE(T) template std::unique_ptr<GridTerms<T>> terms_of<T>(const DiscRule&, std::size_t);
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
