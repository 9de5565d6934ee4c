#include "method/corrector/proof/majorant.hpp"
#include <cmath>
#include <numbers>

namespace rotcert::core {
namespace {

constexpr std::size_t most_groups = 64;
constexpr double most_grid_points = 0x1p20;
constexpr int thinnest_strip_bits = 18;

}  // namespace

Majorant::Majorant(const BoxPolynomial<Float128>& polynomial) : stride_(polynomial.size() / most_groups + 1) {
  for (std::size_t j = 0; j < polynomial.size(); ++j) {
    sums_.resize((j + stride_ - 1) / stride_ + 1);
    sums_.back() = (sums_.back() + modulus(polynomial[j])).upper();
  }
}

Size Majorant::on_disc(const Size& radius) const {
  using D = Directed<Float128>;
  const Float128 step = D::power(std::max(radius.upper(), Float128(1)), Float128(stride_), Round::up);
  Float128 total = 0;
  std::for_each(sums_.rbegin(), sums_.rend(), [&](const Float128& size) {
    total = D::add(total == 0 ? total : D::multiply(total, step, Round::up), size, Round::up);
  });
  return {0, total};
}

Size Majorant::on_strip(const Size& height) const {
  const Size exponent = Float128(2) * Elementary<Float128>::pi() * height;
  return on_disc({0, Directed<Float128>::exp(exponent.upper(), Round::up)});
}

double rough_bits_of(const Size& size) {
  if (!is_bounded(size)) return 1e9;
  return size.upper() > 0 ? static_cast<double>(ilogb(size.upper())) + 1 : -1e9;
}

std::optional<StripGrid> best_strip(std::size_t modes, long bits,
                                    const std::function<std::optional<Size>(double)>& size_on) {
  std::optional<StripGrid> best;
  // On a wider strip the modes grow by more than the bits that are to be gained.
  const double widest = std::min(0.5, static_cast<double>(bits + 8) / static_cast<double>(2 * modes + 1));
  double fewest = most_grid_points;
  for (int level = -std::ilogb(widest); level <= thinnest_strip_bits; ++level) {
    const double height = std::ldexp(1.0, -level);
    const auto points_for = [&](double size_bits) {
      return (size_bits + static_cast<double>(bits + level + 1)) * std::numbers::ln2 /
             (std::numbers::pi * height);
    };
    if (points_for(-4) >= fewest) break;
    const std::optional<Size> size = size_on(height);
    if (!size || points_for(rough_bits_of(*size)) >= fewest) continue;
    fewest = points_for(rough_bits_of(*size));
    best = {height, *size, fast_size(std::max(fewest, static_cast<double>(2 * modes + 4)))};
  }
  return best;
}

}  // namespace rotcert::core
