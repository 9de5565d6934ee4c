#pragma once

#include "formula/complex_box.hpp"
#include "method/corrector/proof/witness.hpp"
#include "method/proof/interpolation.hpp"

namespace rotcert::core {

/// The coefficients of a polynomial, from the degree 0 on.
template <Multiprecision T>
using BoxPolynomial = std::vector<ComplexBox<T>>;

template <Multiprecision T>
BoxPolynomial<T> polynomial_of(const FourierCorrector& corrector) {
  const Rational unit = power_of_two(-corrector.scale_bits);
  BoxPolynomial<T> polynomial(1);
  for (const auto& [real, imaginary] : corrector.coefficients)
    polynomial.push_back({to_interval<T>(unit * real), to_interval<T>(unit * imaginary)});
  return polynomial;
}

/// Bounds a polynomial on discs, from the sizes of its coefficients.
class Majorant {
 public:
  explicit Majorant(const BoxPolynomial<Float128>& polynomial);

  /// Its upper end is at least the size of the polynomial wherever |z| <= max(radius, 1). It may be infinite.
  [[nodiscard]] Size on_disc(const Size& radius) const;
  /// The same for the radius exp(2 pi height).
  [[nodiscard]] Size on_strip(const Size& height) const;
  [[nodiscard]] Size size() const { return on_disc(Size(1)); }

 private:
  std::size_t stride_;
  /// Entry b has the coefficients whose degrees round up to b * stride.
  std::vector<Float128> sums_;
};

/// A grid for Lemma 17.3, on whose strip the gain is analytic and at most `size`.
struct StripGrid {
  double height = 0;
  Size size{};
  std::size_t points = 0;
};

/// Of some strips, the one on which an error of 2^-bits needs the fewest points. `size_on` bounds the gain on a
/// strip, or gives nothing.
std::optional<StripGrid> best_strip(std::size_t modes, long bits,
                                    const std::function<std::optional<Size>(double)>& size_on);

/// About the binary logarithm of the upper end. No bound rests on it.
double rough_bits_of(const Size& size);

}  // namespace rotcert::core
