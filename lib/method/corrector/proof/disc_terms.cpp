#include <mutex>
#include "job/parallel_for.hpp"
#include "kernel/fixed_transform.hpp"
#include "method/corrector/proof/disc_nodes.hpp"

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
  [[nodiscard]] Smoothed<T> smoothed(const BoxPolynomial<T>& polynomial) const override {
    return disc_.smoothed(polynomial);
  }

  // The term -i/pi of Lemma 18.2 is left out: the weights of the normal rule have a real sum, so it is
  // imaginary. `cs` gets c at each point.
  [[nodiscard]] TermBlock<T> block_without_nodes(std::size_t first, std::size_t count, Series& cs) const {
    TermBlock<T> terms;
    const Ball factor = Ball::of(T(-1) / Elementary<T>::pi());
    const ComplexBall<T> turn = to_ball(turn_);
    const ComplexBall<T> c_at_zero = to_ball(disc_.c_at_zero);
    const ComplexBall<T> slope_of_c = to_ball(disc_.slope_of_c);
    const ComplexBall<T> twice_height = to_ball(disc_.twice_height);
    for (std::size_t m = first; m < first + count; ++m) {
      const ComplexBall<T>& zeta = terms.starts.emplace_back(turn * UnitCircle<T>::at(transform_.fraction(m)));
      cs.push_back(c_at_zero + slope_of_c * zeta);
      const ComplexBall<T> mean_log =
          disc_.is_integrated ? quotient(alpha_logs_[m] + zeta * beta_logs_[m], cs.back()) : logs_[m];
      terms.shifts.push_back(factor * mean_log.imaginary);
      if (disc_.is_integrated) terms.pulls.push_back(twice_height * logs_[m]);
    }
    return terms;
  }

  [[nodiscard]] TermBlock<T> block(std::size_t first, std::size_t count) const override {
    Series cs;
    TermBlock<T> terms = block_without_nodes(first, count, cs);
    const ComplexBall<T> one = to_ball(Z{Interval<T>(1)});
    for (const auto& [kappa, scale] : maps_) {
      Watch::spend(count);
      for (std::size_t m = 0; m < count; ++m)
        terms.points.push_back(one + quotient(scale * cs[m], one + kappa * terms.starts[m]));
    }
    return terms;
  }

  // zeta' = 1 + scale c / (1 + kappa zeta).
  struct Map {
    ComplexBall<T> kappa;
    ComplexBall<T> scale;
  };
  [[nodiscard]] const std::vector<Map>& maps() const { return maps_; }

 private:
  // Both are scaled up until the square of the divisor is within the range of fixed point.
  static ComplexBall<T> quotient(ComplexBall<T> top, ComplexBall<T> divisor) {
    const auto times = [](const ComplexBall<T>& z) {
      return ComplexBall<T>{z.real.times(32), z.imaginary.times(32)};
    };
    constexpr std::int64_t small = std::int64_t{1} << (Ball::top_bits - 6);
    for (int round = 0; round < 6 && std::abs(divisor.real.top()) + std::abs(divisor.imaginary.top()) < small;
         ++round) {
      top = times(top);
      divisor = times(divisor);
    }
    return top * divisor.reciprocal();
  }

  // At each point, the sum over the nodes of weight * factor * log u. Log(1 + kappa zeta) is its series below
  // some degree n, and a rest of at most |kappa|^n / (1 - |kappa|). On the grid, degrees count modulo its size.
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
      if (!(gap > 0x1p-13)) throw OutOfFixedRange{};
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
    const Ball one = Ball::of(point_range(1));
    for (std::size_t j = 0; j < series.size(); ++j)
      coefficients[j % points] =
          coefficients[j % points] +
          (j < 2 ? series[j] : series[j] * one.times(static_cast<std::int64_t>(j)).reciprocal());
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

// Of two limbs, `approximate` makes three roundings, each under 2^-53 of the number.
DoubleBall to_double_ball(const FixedBall<Float128>& ball) {
  static_assert(FixedBall<Float128>::limbs == 2);
  const double centre = ball.approximate(0);
  return {centre, std::abs(centre) * 0x1p-51 + std::ldexp(static_cast<double>(ball.radius() + 1),
                                                          1 - FixedBall<Float128>::fraction_bits)};
}

std::vector<DoubleDisc> to_discs(std::span<const ComplexBall<Float128>> balls) {
  std::vector<DoubleDisc> discs;
  discs.reserve(balls.size());
  for (const ComplexBall<Float128>& ball : balls) {
    const DoubleBall real = to_double_ball(ball.real);
    const DoubleBall imaginary = to_double_ball(ball.imaginary);
    discs.push_back({{real.centre, imaginary.centre}, real.radius + imaginary.radius});
  }
  return discs;
}

// A product of complex doubles is rounded by under 2^-51 of its size.
DoubleDisc disc_product(const DoubleDisc& a, const DoubleDisc& b) {
  const std::complex<double> centre(a.centre.real() * b.centre.real() - a.centre.imag() * b.centre.imag(),
                                    a.centre.real() * b.centre.imag() + a.centre.imag() * b.centre.real());
  return {centre,
          size_bound(a) * b.radius + (a.radius + size_bound(a.centre) * 0x1p-51) * size_bound(b.centre)};
}

DoubleDisc plus_one(const DoubleDisc& a) {
  return {a.centre + 1.0, a.radius + std::abs(a.centre.real() + 1) * 0x1p-53};
}

// |1/z - 1/centre| <= radius / (|centre| (|centre| - radius)), and either part bounds |centre| from below.
DoubleDisc disc_reciprocal(const DoubleDisc& a) {
  const double least = std::max(std::abs(a.centre.real()), std::abs(a.centre.imag()));
  if (!(least > 2 * a.radius + 0x1p-100)) return {0, std::numeric_limits<double>::infinity()};
  const double square = a.centre.real() * a.centre.real() + a.centre.imag() * a.centre.imag();
  return {std::conj(a.centre) / square, (a.radius / (least - a.radius) + 0x1p-51) / least};
}

// What all nodes share is rounded from fixed point.
class DiscDoubles final : public DoubleTerms {
 public:
  DiscDoubles(const DiscRule& rule, std::size_t points)
      : fixed_(rule, points), weights_(to_discs(fixed_.weights())) {
    for (const auto& [kappa, scale] : fixed_.maps()) maps_.push_back(to_discs(std::array{kappa, scale}));
  }

  [[nodiscard]] const std::vector<DoubleDisc>& weights() const override { return weights_; }
  [[nodiscard]] bool is_integrated() const override { return fixed_.is_integrated(); }
  [[nodiscard]] Smoothed<Float128> smoothed(const BoxPolynomial<Float128>& polynomial) const override {
    return fixed_.smoothed(polynomial);
  }

  [[nodiscard]] DoubleBlock block(std::size_t first, std::size_t count) const override {
    std::vector<ComplexBall<Float128>> fixed_cs;
    const TermBlock<Float128> fixed = fixed_.block_without_nodes(first, count, fixed_cs);
    const std::vector<DoubleDisc> cs = to_discs(fixed_cs);
    DoubleBlock terms{{}, to_discs(fixed.starts), to_discs(fixed.pulls), {}};
    std::ranges::transform(fixed.shifts, std::back_inserter(terms.shifts), to_double_ball);
    terms.points.reserve(count * maps_.size());
    for (const std::vector<DoubleDisc>& map : maps_) {
      for (std::size_t m = 0; m < count; ++m) {
        const DoubleDisc inverse = disc_reciprocal(plus_one(disc_product(map[0], terms.starts[m])));
        terms.points.push_back(plus_one(disc_product(disc_product(map[1], cs[m]), inverse)));
      }
    }
    return terms;
  }

 private:
  DiscTerms<Float128> fixed_;
  std::vector<DoubleDisc> weights_;
  /// The kappa and the scale of each node.
  std::vector<std::vector<DoubleDisc>> maps_;
};

}  // namespace

std::unique_ptr<DoubleTerms> double_terms_of(const DiscRule& rule, std::size_t points) {
  return std::make_unique<DiscDoubles>(rule, points);
}

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of(const DiscRule& rule, std::size_t points) {
  return std::make_unique<DiscTerms<T>>(rule, points);
}

#define ROTCERT_INSTANTIATE(T) template std::unique_ptr<GridTerms<T>> terms_of<T>(const DiscRule&, std::size_t);
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
