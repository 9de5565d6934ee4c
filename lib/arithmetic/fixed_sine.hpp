#pragma once

#include <vector>
#include "arithmetic/elementary.hpp"
#include "arithmetic/fixed_ball.hpp"

namespace rotcert::core {

template <Multiprecision T>
struct ComplexBall {
  FixedBall<T> real;
  FixedBall<T> imaginary;

  [[nodiscard]] bool is_zero() const { return real.is_zero() && imaginary.is_zero(); }
  [[nodiscard]] ComplexBall midpoint() const { return {real.midpoint(), imaginary.midpoint()}; }
  [[nodiscard]] ComplexBall widened(Wide units) const {
    return {real.widened(units), imaginary.widened(units)};
  }
  /// Bounds the distance of any point from the midpoint, in units.
  [[nodiscard]] Wide radius() const { return Wide{real.radius()} + imaginary.radius(); }
  [[nodiscard]] ComplexBall reciprocal() const {
    return ComplexBall{real, -imaginary} * (real * real + imaginary * imaginary).reciprocal();
  }

  friend ComplexBall operator*(const ComplexBall& a, const FixedBall<T>& b) {
    return {a.real * b, a.imaginary * b};
  }

  friend ComplexBall operator+(const ComplexBall& a, const ComplexBall& b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend ComplexBall operator-(const ComplexBall& a, const ComplexBall& b) {
    return {a.real - b.real, a.imaginary - b.imaginary};
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b) {
    return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
  }
};

/// exp(2 pi i x), from a table at the multiples of 2^-10 and Taylor's polynomial between them.
template <Multiprecision T>
class UnitCircle {
 public:
  /// Contains the value at every point of `turns`.
  static ComplexBall<T> at(const FixedBall<T>& turns) {
    static const UnitCircle circle;
    return circle.value(turns);
  }

 private:
  using Ball = FixedBall<T>;

  static constexpr int table_bits = 10;
  static constexpr std::size_t table_size = std::size_t{1} << table_bits;

  UnitCircle() : two_pi_(Ball::of(Elementary<T>::pi()).times(2)), sines_(table_size) {
    for (std::size_t i = 0; i <= table_size / 4; ++i)
      sines_[i] = sines_[table_size / 2 - i] =
          Ball::of(Elementary<T>::sine(to_interval<T>(ratio(i, table_size))));
    for (std::size_t i = 1; i < table_size / 2; ++i) sines_[table_size / 2 + i] = -sines_[i];
    // The angle is under 2 pi / 1024 < 2^-7. The first term that is left out, which bounds the remainder, is
    // under one unit.
    Rational coefficient = 1;
    for (long n = 0; abs(coefficient) * power_of_two(Ball::fraction_bits - 7 * n) >= 1; ++n) {
      taylor_.at(n % 2).push_back(Ball::of(point_range(coefficient)));
      coefficient /= n % 2 == 0 ? n + 1 : -(n + 1);
    }
  }

  [[nodiscard]] ComplexBall<T> value(const Ball& turns) const {
    const auto index = static_cast<std::size_t>(turns.modulo().top() >> (Ball::top_bits - table_bits));
    const Ball angle = turns.modulo(table_bits).midpoint() * two_pi_;
    const Ball square = angle * angle;
    const auto horner = [&](const std::vector<Ball>& coefficients) {
      Ball sum = coefficients.back();
      for (std::size_t i = coefficients.size() - 1; i-- > 0;) sum = sum * square + coefficients[i];
      return sum;
    };
    const ComplexBall<T> point =
        ComplexBall<T>{sines_[(index + table_size / 4) % table_size], sines_[index]} *
        ComplexBall<T>{horner(taylor_[0]).widened(1), (horner(taylor_[1]) * angle).widened(1)};
    // Neither part has a slope above 2 pi < 7.
    const Wide spread = Wide{7} * turns.radius();
    return {point.real.widened(spread), point.imaginary.widened(spread)};
  }

  Ball two_pi_;
  std::vector<Ball> sines_;
  /// Of the cosine, and of the sine over the angle, in the angle's square.
  std::array<std::vector<Ball>, 2> taylor_;
};

}  // namespace rotcert::core
