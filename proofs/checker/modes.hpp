#pragma once

#include "complex.hpp"

namespace rotcert::checker {

/// A polynomial in one complex variable.
class Modes {
 public:
  /// From the power 0. The list is not empty.
  explicit Modes(const std::vector<Number>& coefficients);

  [[nodiscard]] std::vector<Number> coefficients(long bits) const;
  /// Contains its value at every point of the ball.
  [[nodiscard]] Number at(const Number& z) const;
  /// At least its size on the disc of this radius.
  [[nodiscard]] Size bound_on(const Size& radius) const;
  /// The work of at().
  [[nodiscard]] std::uint64_t cost(long bits) const { return work_at(bits) * (16 + coefficients_.size()); }

 private:
  std::vector<Complex> coefficients_;
  std::vector<Size> sizes_;
};

/// At least |e(x)| where |Im x| <= height.
inline Size radius_at(const Size& height) { return Size::made(mag_exp, Size::two_pi() * height); }

}  // namespace rotcert::checker
