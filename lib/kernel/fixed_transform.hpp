#pragma once

#include "arithmetic/fixed_sine.hpp"
#include "job/watch.hpp"

namespace rotcert::core {

/// The discrete Fourier transform of one size, on balls. It is fast if the size is a power of two times a small
/// number.
template <Multiprecision T>
class FixedTransform {
 public:
  using Complex = ComplexBall<T>;

  explicit FixedTransform(std::size_t size) {
    const FixedBall<T> step = FixedBall<T>::of(point_range(ratio(1, size)));
    for (std::size_t k = 0; k < size; ++k) {
      Watch::spend(FixedBall<T>::limbs * FixedBall<T>::limbs / 4);
      // The step's own error would grow with k.
      fractions_.push_back(k % exact_every == 0 ? FixedBall<T>::of(point_range(ratio(k, size)))
                                                : fractions_.back() + step);
      roots_.push_back(2 * k > size ? Complex{roots_[size - k].real, -roots_[size - k].imaginary}
                                    : UnitCircle<T>::at(fractions_.back()));
    }
  }

  [[nodiscard]] std::size_t size() const { return roots_.size(); }
  /// Contains k / size.
  [[nodiscard]] const FixedBall<T>& fraction(std::size_t k) const { return fractions_[k]; }

  /// values[k] contains the sum over j of coefficients[j * stride] exp(2 pi i j k / size). The two do not
  /// overlap.
  void synthesise(std::span<const Complex> coefficients, std::size_t stride, std::span<Complex> values) const {
    const std::size_t count = values.size();
    const std::size_t root_step = size() / count;
    if (count % 2 != 0) return synthesise_directly(coefficients, stride, values);
    const std::size_t half = count / 2;
    if (count >= watched_size) Watch::spend(count * FixedBall<T>::limbs / 8);
    synthesise(coefficients, 2 * stride, values.first(half));
    synthesise(coefficients.subspan(stride), 2 * stride, values.last(half));
    for (std::size_t k = 0; k < half; ++k) {
      const Complex turned = times_root(values[half + k], k * root_step);
      values[half + k] = values[k] - turned;
      values[k] = values[k] + turned;
    }
  }

 private:
  static constexpr std::size_t exact_every = 16;
  static constexpr std::size_t watched_size = 256;

  [[nodiscard]] Complex times_root(const Complex& value, std::size_t root) const {
    if (root == 0) return value;
    return 4 * root == size() ? Complex{-value.imaginary, value.real} : value * roots_[root];
  }

  void synthesise_directly(std::span<const Complex> coefficients, std::size_t stride,
                           std::span<Complex> values) const {
    const std::size_t count = values.size();
    std::ranges::fill(values, coefficients[0]);
    for (std::size_t j = 1; j < count; ++j) {
      const Complex& coefficient = coefficients[j * stride];
      if (coefficient.is_zero()) continue;
      for (std::size_t k = 0; k < count; ++k)
        values[k] = values[k] + times_root(coefficient, j * k % count * (size() / count));
    }
  }

  std::vector<FixedBall<T>> fractions_;
  std::vector<Complex> roots_;
};

}  // namespace rotcert::core
