#include "method/corrector/proof/fourier_proof.hpp"
#include "job/parallel_for.hpp"
#include "kernel/fixed_transform.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

// Rectangles grow in the transforms and the series by a power of the grid's size.
constexpr long fourier_guard_bits = 56;

// Lemma 17.5. Contains a polynomial's value at each point of a ball that is at most 1 in size.
template <Multiprecision T>
class DiscHorner {
 public:
  explicit DiscHorner(const BoxPolynomial<T>& polynomial) {
    Interval<T> slope(0);
    Wide coefficient_errors = 0;
    for (const ComplexBox<T>& coefficient : polynomial) {
      slope += T(midpoints_.size()) * (abs(coefficient.real) + abs(coefficient.imaginary));
      const ComplexBall<T> ball = to_ball(coefficient);
      coefficient_errors += ball.radius();
      midpoints_.push_back(ball.midpoint());
    }
    if (!(slope.upper() < 0x1p40)) throw OutOfFixedRange{};
    slope_ = to_int64(ceil_of(to_range(slope).value().upper.value));
    // Each of the four real products in a step is cut off by under one unit.
    step_errors_ = coefficient_errors + 4 * Wide{polynomial.size()};
  }

  ComplexBall<T> operator()(const ComplexBall<T>& point) const {
    const ComplexBall<T> middle = point.midpoint();
    ComplexBall<T> sum = midpoints_.back();
    for (std::size_t j = midpoints_.size() - 1; j-- > 0;) sum = (sum * middle).midpoint() + midpoints_[j];
    return sum.widened(3 * (step_errors_ + point.radius() * slope_));
  }

 private:
  std::vector<ComplexBall<T>> midpoints_;
  Wide slope_ = 0;
  Wide step_errors_ = 0;
};

template <Multiprecision T>
std::vector<FixedBall<T>> gains_on_grid(const GridTerms<T>& terms, const FourierCorrector& corrector,
                                        std::size_t points) {
  const BoxPolynomial<T> polynomial = polynomial_of<T>(corrector);
  const Smoothed<T> smoothed = terms.smoothed(polynomial);
  const DiscHorner<T> at_start(polynomial);
  const DiscHorner<T> at_node(smoothed.polynomial);
  const ComplexBall<T> constant = to_ball(smoothed.constant);
  const ComplexBall<T> slope = to_ball(smoothed.slope);
  const std::size_t size = terms.block_size();
  std::vector<FixedBall<T>> gains(points);
  parallel_for((points + size - 1) / size, [&](std::size_t task) {
    const std::size_t count = std::min(size, points - task * size);
    const TermBlock<T> block = terms.block(task * size, count);
    for (std::size_t m = 0; m < count; ++m) {
      ComplexBall<T> sum = constant - at_start(block.starts[m]);
      if (!block.pulls.empty()) sum = sum + slope * block.pulls[m];
      for (std::size_t node = 0; node < terms.weights().size(); ++node) {
        Watch::spend(polynomial.size() / 16 + 1);
        sum = sum + terms.weights()[node] * at_node(block.points[node * count + m]);
      }
      gains[task * size + m] = block.shifts[m] + sum.real;
    }
  });
  return gains;
}

// The polynomial that interpolates the gain lies within `waves` + `rounding` of `mean`.
struct Spectrum {
  Range mean;
  Rational waves;
  Rational rounding;
  std::vector<std::complex<double>> residual{};
  long exponent = 0;
};

// The midpoints are transformed, and the radii go through the Lebesgue constant.
template <Multiprecision T>
Spectrum spectrum_of(const std::vector<FixedBall<T>>& gains, const Rational& more_radius = 0) {
  const std::size_t points = gains.size();
  const FixedBall<T> first = gains.front().midpoint();
  std::vector<ComplexBall<T>> values;
  std::uint64_t radius = 0;
  for (const FixedBall<T>& gain : gains) {
    values.push_back({gain.midpoint() - first, {}});
    radius = std::max(radius, gain.radius());
  }
  std::vector<ComplexBall<T>> sums(points);
  FixedTransform<T>(points).synthesise(values, 1, sums);
  // The modes j and -j have one size.
  Interval<T> waves(0);
  for (std::size_t j = 1; 2 * j <= points; ++j)
    waves += T(2) * modulus(ComplexBox<T>{sums[j].real.interval(), sums[j].imaginary.interval()});
  const Rational share = ratio(1, points);
  Spectrum spectrum{first.range() + sums.front().real.range() * share,
                    to_range(waves).value().upper.value * share,
                    upper_end(lebesgue_constant(points)) *
                        (more_radius + radius * power_of_two(-FixedBall<T>::fraction_bits))};
  spectrum.exponent = bits_for(spectrum.waves + power_of_two(-FixedBall<T>::fraction_bits));
  for (std::size_t j = 1; 2 * j < points; ++j) {
    const std::complex<double> sum(sums[j].real.approximate(spectrum.exponent),
                                   -sums[j].imaginary.approximate(spectrum.exponent));
    spectrum.residual.push_back(sum / static_cast<double>(points));
  }
  return spectrum;
}

// Nothing if the roundings come to more than about 2^-bits.
std::optional<Spectrum> spectrum_from_doubles(const std::vector<DoubleBall>& gains, long bits) {
  std::vector<FixedBall<Float128>> centres;
  double most = 0;
  for (const auto& [centre, radius] : gains) {
    if (!(radius < std::ldexp(1.0, -static_cast<int>(bits) - 2))) return std::nullopt;
    most = std::max(most, radius);
    centres.push_back(FixedBall<Float128>::of(Interval<Float128>(Float128(centre))));
  }
  return spectrum_of(centres, Rational(most));
}

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of_either(const OneOf<CircleRule, DiscRule>& rule, std::size_t points) {
  return rule.match<std::unique_ptr<GridTerms<T>>>(
      [&](const CircleRule& circle) { return terms_of<T>(circle, points); },
      [&](const DiscRule& disc) { return terms_of<T>(disc, points); });
}

}  // namespace

const RulePlan& FourierProof::Plan::rule() const {
  return *rule_.match<const RulePlan*>([](const CircleRule& circle) { return &circle.plan; },
                                       [](const DiscRule& disc) { return &disc.plan; });
}

std::unique_ptr<DoubleTerms> FourierProof::Plan::double_terms(std::size_t points) const {
  return rule_.match<std::unique_ptr<DoubleTerms>>(
      [&](const CircleRule& circle) { return double_terms_of(circle, points); },
      [&](const DiscRule& disc) { return double_terms_of(disc, points); });
}

double FourierProof::Plan::cost(bool in_doubles) const {
  const double limbs = with_fixed_precision(bits_ + fourier_guard_bits, []<Multiprecision T>(Precision<T>) {
    return static_cast<double>(FixedBall<T>::limbs);
  });
  const auto terms = static_cast<double>(corrector_.coefficients.size() + (in_doubles ? 60 : 32)) *
                     static_cast<double>(rule().nodes + 1);
  const double product = 8 + 2 * limbs * limbs;
  return static_cast<double>(rule().grid.points) * (terms * (in_doubles ? 0.7 : product) + 200 * product);
}

std::optional<FourierProof::Result> FourierProof::Plan::prove(Job& job) const {
  const StripGrid& grid = rule().grid;
  try {
    std::optional<Spectrum> found;
    if (bits_ <= most_double_bits) {
      found =
          spectrum_from_doubles(gains_in_doubles(*double_terms(grid.points), corrector_, grid.points), bits_);
      job.record(grid.points * rule().nodes, cost(true));
    }
    if (!found) {
      found = with_fixed_precision(bits_ + fourier_guard_bits, [&]<Multiprecision T>(Precision<T>) {
        return spectrum_of(gains_on_grid(*terms_of_either<T>(rule_, grid.points), corrector_, grid.points));
      });
      job.record(grid.points * rule().nodes, cost(false));
    }
    Spectrum& spectrum = *found;
    const Rational aliasing = upper_end(aliasing_error(grid.size, grid.height, grid.points));
    const Rational radius = spectrum.waves + spectrum.rounding + aliasing;
    const Range gain = spectrum.mean + Range{{-radius}, {radius}} + rule().error;
    // An enclosure that is far narrower than was asked for could be past a checker's precision.
    const Rational spare = std::max(power_of_two(-bits_) - width_of(gain), Rational(0)) / 2;
    const Sources sources{spectrum.waves * ratio(5, 2), (2 * aliasing + width_of(rule().error)) * ratio(5, 4)};
    return Result{
        sealed(*model_, gain + Range{{-spare}, {spare}}, sources, {corrector_, grid.points, grid.height}),
        std::move(spectrum.residual), spectrum.exponent, width_of(gain) - 2 * spectrum.waves};
  } catch (const OutOfFixedRange&) {
    return std::nullopt;
  }
}

FourierProof::FourierProof(const Model& model, long finest_bits, Job& job)
    : model_(&model), finest_bits_(finest_bits), disorder_(Disorder::of(model, finest_bits, job)) {}

std::optional<FourierProof::Plan> FourierProof::plan_for(const FourierCorrector& corrector, long bits,
                                                         double most_effort, Job& job) {
  insist(bits >= 0 && bits <= most_bits && corrector.scale_bits >= 0 && corrector.scale_bits <= 2 * most_bits,
         "a precision is out of range");
  if (!corrector.centre) {
    if (!circle_) circle_ = CirclePlanner::of(*model_, finest_bits_, job);
    auto rule = *circle_ ? (*circle_)->rule_for(corrector, bits, most_effort, job) : std::nullopt;
    return rule ? std::optional(Plan(*model_, corrector, *std::move(rule), bits)) : std::nullopt;
  }
  try {
    auto rule = disorder_ ? disc_rule_for(*disorder_, corrector, bits) : std::nullopt;
    return rule ? std::optional(Plan(*model_, corrector, *std::move(rule), bits)) : std::nullopt;
  } catch (const OutOfFixedRange&) {
    return std::nullopt;
  }
}

ProvedEnclosure FourierProof::sealed(const Model& model, const Range& gain, Sources sources,
                                     FourierWitness witness) {
  return {model, Method::corrector, {with_margin(gain)}, std::move(sources), witness_of(std::move(witness))};
}

}  // namespace rotcert::core
