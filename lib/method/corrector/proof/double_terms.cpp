#include "method/corrector/proof/double_terms.hpp"
#include <cmath>
#include "job/parallel_for.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t horner_lanes = 16;

double size_bound(const std::complex<double>& value) { return std::abs(value.real()) + std::abs(value.imag()); }
double size_bound(const DoubleDisc& disc) { return size_bound(disc.centre) + disc.radius; }

// Of two limbs, `approximate` makes three roundings, each under 2^-53 of the number.
DoubleBall to_double_ball(const FixedBall<Float128>& ball) {
  static_assert(FixedBall<Float128>::limbs == 2);
  const double centre = ball.approximate(0);
  return {centre, std::abs(centre) * 0x1p-51 + std::ldexp(static_cast<double>(ball.radius() + 1), 1 - FixedBall<Float128>::fraction_bits)};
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

class RoundedTerms final : public DoubleTerms {
 public:
  explicit RoundedTerms(std::unique_ptr<GridTerms<Float128>> terms) : terms_(std::move(terms)), weights_(to_discs(terms_->weights())) {}

  [[nodiscard]] const std::vector<DoubleDisc>& weights() const override { return weights_; }
  [[nodiscard]] bool is_integrated() const override { return terms_->is_integrated(); }
  [[nodiscard]] Smoothed<Float128> smoothed(const BoxPolynomial<Float128>& polynomial) const override { return terms_->smoothed(polynomial); }

  [[nodiscard]] DoubleBlock block(std::size_t first, std::size_t count) const override {
    const TermBlock<Float128> fixed = terms_->block(first, count);
    DoubleBlock rounded{{}, to_discs(fixed.starts), to_discs(fixed.pulls), to_discs(fixed.points)};
    std::ranges::transform(fixed.shifts, std::back_inserter(rounded.shifts), to_double_ball);
    return rounded;
  }

 private:
  std::unique_ptr<GridTerms<Float128>> terms_;
  std::vector<DoubleDisc> weights_;
};

// Lemma 17.5. A step's error is under 2^-51 of the sizes of its two terms, and its sum is under 3 times the sizes of
// the coefficients so far. So the steps' errors add up to under 2^-49 of the sum of (j + 1) |g_j|.
class DoubleHorner {
 public:
  explicit DoubleHorner(const BoxPolynomial<Float128>& polynomial) {
    for (const ComplexBox<Float128>& coefficient : polynomial) {
      const DoubleDisc disc = to_disc(coefficient);
      centres_.push_back(disc.centre);
      slope_ += static_cast<double>(centres_.size()) * size_bound(disc);
      errors_ += disc.radius;
    }
    errors_ += slope_ * 0x1p-49;
  }

  /// The points are at most 1 in size. Each is replaced by the polynomial's value there.
  void apply(std::span<DoubleDisc> points) const {
    for (; !points.empty(); points = points.subspan(std::min(horner_lanes, points.size()))) {
      Watch::spend(centres_.size() / 32 + 1);
      const std::size_t count = std::min(horner_lanes, points.size());
      std::array<double, horner_lanes> x{};
      std::array<double, horner_lanes> y{};
      std::array<double, horner_lanes> real{};
      std::array<double, horner_lanes> imaginary{};
      for (std::size_t i = 0; i < count; ++i) std::tie(x[i], y[i]) = std::pair(points[i].centre.real(), points[i].centre.imag());
      for (std::size_t j = centres_.size(); j-- > 0;) {
        const std::complex<double> coefficient = centres_[j];
        for (std::size_t i = 0; i < horner_lanes; ++i) {
          const double next = real[i] * x[i] - imaginary[i] * y[i] + coefficient.real();
          imaginary[i] = real[i] * y[i] + imaginary[i] * x[i] + coefficient.imag();
          real[i] = next;
        }
      }
      for (std::size_t i = 0; i < count; ++i) {
        const bool is_near = points[i].radius * static_cast<double>(centres_.size()) <= 0.5;
        points[i] = is_near ? DoubleDisc{{real[i], imaginary[i]}, 3 * (errors_ + points[i].radius * slope_)} : DoubleDisc{0, slope_};
      }
    }
  }

 private:
  std::vector<std::complex<double>> centres_;
  double slope_ = 0;
  double errors_ = 0;
};

// The real part of a sum of products. See "The arithmetic" in section 19 of the manual.
class RealSum {
 public:
  void add(const DoubleDisc& a, const DoubleDisc& b) {
    sum_ += a.centre.real() * b.centre.real() - a.centre.imag() * b.centre.imag();
    radius_ += size_bound(a) * b.radius + a.radius * size_bound(b.centre);
    size_ += size_bound(a.centre) * size_bound(b.centre);
    ++count_;
  }

  // Doubling the radius covers the roundings in all radii, and the last term covers underflows.
  [[nodiscard]] DoubleBall ball() const { return {sum_, 2 * radius_ + (count_ + 8) * 0x1p-52 * size_ + 0x1p-500}; }

 private:
  double sum_ = 0;
  double radius_ = 0;
  double size_ = 0;
  double count_ = 0;
};

}  // namespace

DoubleDisc to_disc(const ComplexBox<Float128>& box) {
  const auto ball_of = [](const Interval<double>& part) { return ball_round({{part.lower()}, {part.upper()}}); };
  const DoubleBall real = ball_of(to_doubles(box.real));
  const DoubleBall imaginary = ball_of(to_doubles(box.imaginary));
  return {{real.centre, imaginary.centre}, real.radius + imaginary.radius};
}

std::unique_ptr<DoubleTerms> rounded_to_doubles(std::unique_ptr<GridTerms<Float128>> terms) { return std::make_unique<RoundedTerms>(std::move(terms)); }

std::vector<DoubleBall> gains_in_doubles(const DoubleTerms& terms, const FourierCorrector& corrector, std::size_t points) {
  const BoxPolynomial<Float128> polynomial = polynomial_of<Float128>(corrector);
  const Smoothed<Float128> smoothed = terms.smoothed(polynomial);
  const DoubleHorner at_start(polynomial);
  const DoubleHorner at_node(smoothed.polynomial);
  const DoubleDisc constant = to_disc(smoothed.constant);
  const DoubleDisc slope = to_disc(smoothed.slope);
  const std::size_t size = terms.block_size();
  std::vector<DoubleBall> gains(points);
  parallel_for((points + size - 1) / size, [&](std::size_t task) {
    const std::size_t count = std::min(size, points - task * size);
    DoubleBlock block = terms.block(task * size, count);
    at_start.apply(block.starts);
    at_node.apply(block.points);
    for (std::size_t m = 0; m < count; ++m) {
      RealSum sum;
      sum.add({1}, {block.shifts[m].centre, block.shifts[m].radius});
      sum.add({1}, constant);
      sum.add({-1}, block.starts[m]);
      if (!block.pulls.empty()) sum.add(slope, block.pulls[m]);
      for (std::size_t node = 0; node < terms.weights().size(); ++node) sum.add(terms.weights()[node], block.points[node * count + m]);
      gains[task * size + m] = sum.ball();
    }
  });
  return gains;
}

}  // namespace rotcert::core
