#include "series.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_scale_bits = 1 << 15;
constexpr std::int64_t highest_frequency = 1 << 30;
constexpr std::int64_t longest_axis = 1 << 24;
constexpr double most_points = 1 << 28;
constexpr std::size_t most_sheets = 2000;
// For the size of the values, and for the growth of the radii in a transform.
constexpr long transform_guard_bits = 40;
constexpr long limb_bits = 64;

void read_coefficient(arb_ptr result, const Field& field, long scale_bits, long bits) {
  const Rational value = read_decimal(field.text());
  spend(work_at(value.bits()));
  if (!value.is_integer()) field.fail("a whole number");
  arb_set_round_fmpz(result, value.numerator(), bits);
  arb_mul_2exp_si(result, result, -scale_bits);
}

Polynomial read_polynomial(const Field& field, std::size_t dimension, long scale_bits, long bits) {
  Polynomial polynomial;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const std::vector<Field> items = field.item(i).items(dimension + 2);
    Harmonic& term = polynomial.emplace_back();
    for (std::size_t axis = 0; axis < dimension; ++axis)
      term.frequencies[axis] = items[axis].integer(-highest_frequency, highest_frequency);
    read_coefficient(acb_realref(term.coefficient.raw()), items[dimension], scale_bits, bits);
    read_coefficient(acb_imagref(term.coefficient.raw()), items[dimension + 1], scale_bits, bits);
  }
  return polynomial;
}

// The sum of the sizes of the coefficients, for each |j| along an axis.
std::map<std::int64_t, Size> spectrum_of(const Polynomial& polynomial, std::size_t axis) {
  spend(2 * polynomial.size());
  std::map<std::int64_t, Size> spectrum;
  for (const Harmonic& term : polynomial) spectrum[std::abs(term.frequencies[axis])] += Size(term.coefficient);
  return spectrum;
}

}  // namespace

std::int64_t grid_size_from(std::int64_t n) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  for (std::int64_t size : {1, 3, 5}) {
    while (size < n) size *= 2;
    least = std::min(least, size);
  }
  return least;
}

double points_of(const Grid& grid) {
  double points = 1;
  for (const std::int64_t size : grid) points *= static_cast<double>(size);
  return points;
}

bool is_moderate(const Grid& grid) {
  return points_of(grid) <= most_points &&
         std::ranges::all_of(grid, [](std::int64_t n) { return n <= longest_axis; });
}

Series read_series(const Field& field, const Scope& scope, std::size_t dimension, std::size_t entries,
                   long claim_bits) {
  Series series;
  const long scale_bits = field["scale_bits"].integer(0, most_scale_bits);
  const long needed = std::max(scale_bits, std::min<long>(claim_bits, most_scale_bits)) + transform_guard_bits;
  series.bits = std::max(2L, (needed + limb_bits - 1) / limb_bits) * limb_bits;
  for (const Field& size : field["grid"].items(dimension))
    series.grid.push_back(grid_size_from(size.integer(1, longest_axis)));
  if (!is_moderate(series.grid)) undecided("with so large a grid");
  for (const Expr& strip : field["strips"].constants(scope, dimension)) {
    if (sign_of(strip) != 1) field["strips"].fail("positive numbers");
    series.strips.emplace_back(enclose(strip, crude_bits));
  }
  const Field sheets = field["sheets"];
  if (sheets.size() > most_sheets) sheets.fail("at most " + std::to_string(most_sheets));
  for (const Field& sheet : sheets.items()) {
    std::vector<Polynomial>& polynomials = series.sheets.emplace_back();
    for (const Field& entry : sheet.items(entries))
      polynomials.push_back(read_polynomial(entry, dimension, scale_bits, series.bits));
  }
  return series;
}

Polynomial derivative(const Polynomial& polynomial, std::size_t axis, long bits) {
  spend(4 * work_at(bits) * polynomial.size());
  Complex turn;
  arb_const_pi(acb_imagref(turn.raw()), bits);
  Polynomial result = polynomial;
  for (auto& [frequencies, coefficient] : result) {
    acb_mul(coefficient.raw(), coefficient.raw(), turn.raw(), bits);
    acb_mul_si(coefficient.raw(), coefficient.raw(), 2 * frequencies[axis], bits);
  }
  return result;
}

Size derivative_bound(const Polynomial& polynomial, std::size_t axis, int order) {
  Size sum;
  for (auto [frequency, size] : spectrum_of(polynomial, axis)) {
    for (int i = 0; i < order; ++i) size = size * Size::two_pi() * frequency;
    sum += size;
  }
  return sum;
}

// Re(c e(j.y)) continues to |c| cos(phase + i s) with |s| <= 2 pi |j| height. That is at most |c| cosh s in
// size, and its imaginary part at most |c| sinh |s|.
StripBounds bounds_on_strip(const Polynomial& polynomial, std::size_t axis, const Size& height) {
  StripBounds bounds;
  for (const auto& [frequency, size] : spectrum_of(polynomial, axis)) {
    const Size reach = Size::two_pi() * frequency * height;
    bounds.size += size * Size::made(mag_cosh, reach);
    bounds.imaginary_part += size * Size::made(mag_sinh, reach);
  }
  return bounds;
}

}  // namespace rotcert::checker
