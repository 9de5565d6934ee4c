#include "method/corrector/proof/double_terms.hpp"
#include <cmath>
#include "job/parallel_for.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t horner_lanes = 16;

// Lemma 17.5. A step's error is under 2^-51 of the sizes of its two terms, and its sum is under 3 times the
// sizes of the coefficients so far. So the steps' errors add up to under 2^-49 of the sum of (j + 1) |g_j|.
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
      for (std::size_t i = 0; i < count; ++i)
        std::tie(x[i], y[i]) = std::pair(points[i].centre.real(), points[i].centre.imag());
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
        points[i] = is_near ? DoubleDisc{{real[i], imaginary[i]}, 3 * (errors_ + points[i].radius * slope_)}
                            : DoubleDisc{0, slope_};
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
  [[nodiscard]] DoubleBall ball() const {
    return {sum_, 2 * radius_ + (count_ + 8) * 0x1p-52 * size_ + 0x1p-500};
  }

 private:
  double sum_ = 0;
  double radius_ = 0;
  double size_ = 0;
  double count_ = 0;
};

}  // namespace

DoubleDisc to_disc(const ComplexBox<Float128>& box) {
  const auto ball_of = [](const Interval<double>& part) {
    return ball_round({{part.lower()}, {part.upper()}});
  };
  const DoubleBall real = ball_of(to_doubles(box.real));
  const DoubleBall imaginary = ball_of(to_doubles(box.imaginary));
  return {{real.centre, imaginary.centre}, real.radius + imaginary.radius};
}

std::vector<DoubleBall> gains_in_doubles(const DoubleTerms& terms, const FourierCorrector& corrector,
                                         std::size_t points) {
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
      for (std::size_t node = 0; node < terms.weights().size(); ++node)
        sum.add(terms.weights()[node], block.points[node * count + m]);
      gains[task * size + m] = sum.ball();
    }
  });
  return gains;
}

}  // namespace rotcert::core
