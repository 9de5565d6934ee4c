#include "method/corrector/search/galerkin.hpp"
#include "job/parallel_for.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t modes_in_batch = 32;

// Without the checks for infinity that std::complex makes.
Complex product_of(const Complex& a, const Complex& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// Where nothing is known of a point, its weight is tiny.
Complex known_part(const DoubleDisc& disc) { return disc.radius < 0x1p-12 ? disc.centre : 0; }

// The mean of zeta'^j - zeta^j at one point of the grid, for one mode j after another.
struct Moments {
  Field points;
  /// Times the weights.
  Field powers;
  Complex start;
  Complex pull = 0;
  Complex start_power = 1;
  /// For an integrated rule: G for the present mode, and its rise to the next.
  Complex integral = 0;
  Complex rise = 0;

  Complex next(std::size_t mode, const Complex& factor, bool is_integrated) {
    Complex sum = 0;
    for (std::size_t node = 0; node < points.size(); ++node)
      sum += powers[node] = product_of(powers[node], points[node]);
    // Subnormal numbers are slow.
    if (mode % 16 == 0)
      std::ranges::replace_if(
          powers, [](const Complex& power) { return std::norm(power) < 0x1p-200; }, Complex());
    start_power = product_of(start_power, start);
    if (!is_integrated) return product_of(factor, sum) - start_power;
    integral += rise;
    rise += sum / static_cast<double>(mode);
    return static_cast<double>(mode) * pull + product_of(factor, integral) - start_power;
  }
};

// The multiplier of each mode; for an integrated rule, the factor before G.
Field factors_of(const DoubleTerms& terms, std::size_t modes) {
  const ComplexBox<Float128> one{Interval<Float128>(1)};
  if (terms.is_integrated())
    return Field(modes + 1, to_disc(terms.smoothed({{}, {}, one}).polynomial[1]).centre);
  Field factors;
  for (const ComplexBox<Float128>& factor : terms.smoothed(BoxPolynomial<Float128>(modes + 1, one)).polynomial)
    factors.push_back(to_disc(factor).centre);
  return factors;
}

void to_fourier_coefficients(Field& values) {
  transform_in_place(values, {static_cast<int>(values.size())}, 1, -1);
  for (Complex& value : values) value /= static_cast<double>(values.size());
}

}  // namespace

GalerkinSystem::GalerkinSystem(const DoubleTerms& terms, std::size_t points, std::size_t modes)
    : modes_(modes) {
  std::vector<Moments> moments(points);
  Field shifts(points);
  Field weights;
  for (const DoubleDisc& weight : terms.weights()) weights.push_back(weight.centre);
  const std::size_t size = terms.block_size();
  const std::size_t blocks = (points + size - 1) / size;
  parallel_for(blocks, [&](std::size_t task) {
    const std::size_t count = std::min(size, points - task * size);
    const DoubleBlock block = terms.block(task * size, count);
    for (std::size_t m = 0; m < count; ++m) {
      Moments& own = moments[task * size + m] = {{}, weights, known_part(block.starts[m])};
      if (!block.pulls.empty()) own.pull = known_part(block.pulls[m]);
      own.points.reserve(weights.size());
      for (std::size_t node = 0; node < weights.size(); ++node)
        own.points.push_back(known_part(block.points[node * count + m]));
      shifts[task * size + m] = block.shifts[m].centre;
    }
  });
  to_fourier_coefficients(shifts);
  uncorrected_.assign(shifts.begin() + 1, shifts.end());

  const Field factors = factors_of(terms, modes);
  const bool is_integrated = terms.is_integrated();
  std::vector<double> entries(4 * modes * modes);
  std::vector<Field> columns(modes_in_batch, Field(points));
  for (std::size_t first = 1; first <= modes; first += modes_in_batch) {
    const std::size_t count = std::min(modes_in_batch, modes + 1 - first);
    parallel_for(blocks, [&](std::size_t task) {
      for (std::size_t m = task * size; m < std::min(points, (task + 1) * size); ++m) {
        Watch::spend(weights.size() / 16 + 1);
        for (std::size_t i = 0; i < count; ++i)
          columns[i][m] = moments[m].next(first + i, factors[first + i], is_integrated);
      }
    });
    // The mode k of Re(c g) is half of c g_k + conj(c g_-k).
    parallel_for(count, [&](std::size_t i) {
      to_fourier_coefficients(columns[i]);
      const std::size_t column = (first + i - 1) * 4 * modes;
      for (std::size_t k = 1; k <= modes; ++k) {
        const Complex for_real = (columns[i][k] + std::conj(columns[i][points - k])) / 2.0;
        const Complex for_imaginary = (columns[i][k] - std::conj(columns[i][points - k])) * Complex(0, 0.5);
        const std::size_t at = column + 2 * (k - 1);
        std::tie(entries[at], entries[at + 1]) = std::pair(for_real.real(), for_real.imag());
        std::tie(entries[at + 2 * modes], entries[at + 2 * modes + 1]) =
            std::pair(for_imaginary.real(), for_imaginary.imag());
      }
    });
  }
  // Entries that are lost in the rounding anyway would make subnormal products, which are very slow.
  std::ranges::replace_if(
      entries, [](double entry) { return std::abs(entry) < 0x1p-70; }, 0.0);
  factors_.emplace(std::move(entries), 2 * modes);
}

Field GalerkinSystem::correction(std::span<const Complex> residual) const {
  std::vector<double> right_side(2 * modes_);
  for (std::size_t k = 0; k < std::min(modes_, residual.size()); ++k) {
    right_side[2 * k] = -residual[k].real();
    right_side[2 * k + 1] = -residual[k].imag();
  }
  const std::vector<double> solution = factors_.value().solve(right_side);
  Field coefficients;
  for (std::size_t j = 0; j < modes_; ++j) coefficients.emplace_back(solution[2 * j], solution[2 * j + 1]);
  return coefficients;
}

double GalerkinSystem::cost(std::size_t points, std::size_t nodes, std::size_t modes) {
  const auto n = static_cast<double>(modes);
  return static_cast<double>(points) * (static_cast<double>(nodes) * (60 + 1.5 * n) + 2000 + 15 * n) +
         factoring_cost(modes);
}

double GalerkinSystem::factoring_cost(std::size_t modes) {
  return 0.6 * std::pow(static_cast<double>(modes), 3);
}

double GalerkinSystem::memory(std::size_t points, std::size_t nodes, std::size_t modes) {
  return static_cast<double>(points) * (32 * static_cast<double>(nodes) + 800) +
         32 * static_cast<double>(modes * modes);
}

}  // namespace rotcert::core
