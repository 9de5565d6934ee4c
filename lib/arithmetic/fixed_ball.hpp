#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include "arithmetic/interval.hpp"

namespace rotcert::core {

/// Thrown where a FixedBall or its radius would be too large.
struct OutOfFixedRange {};

/// A ball of fixed-point numbers, nearly as precise as T and about ten times as fast as Interval<T>. Its
/// midpoint and its radius are whole numbers of units of 2^-fraction_bits.
///
/// Guarantee: each result contains the exact result for all points of the operands.
template <Multiprecision T>
class FixedBall {
 public:
  /// The top limb has this many bits of the fraction.
  static constexpr int top_bits = 40;
  static constexpr std::size_t limbs = (precision_of<T> + 64 - top_bits) / 64;
  static constexpr long fraction_bits = 64 * (limbs - 1) + top_bits;

  FixedBall() = default;

  static FixedBall of_units(const Integer& units, std::uint64_t radius = 0) {
    const mpz_srcptr raw = units.backend().data();
    if (mpz_sizeinbase(raw, 2) > 64 * limbs - 3) throw OutOfFixedRange{};
    FixedBall ball;
    for (std::size_t i = 0; i < limbs; ++i) ball.limbs_[i] = mpz_getlimbn(raw, static_cast<mp_size_t>(i));
    ball.radius_ = radius;
    return (units < 0 ? -ball : ball).checked();
  }

  static FixedBall of(const Range& range) {
    const Rational scale = power_of_two(fraction_bits);
    return between(floor_of(range.lower.value * scale), ceil_of(range.upper.value * scale));
  }

  static FixedBall of(const Interval<T>& interval) {
    if (!(norm(interval) < largest)) throw OutOfFixedRange{};
    const auto units = [](const T& end, mpfr_rnd_t direction) {
      Integer whole;
      const T scaled = ldexp(end, static_cast<int>(fraction_bits));
      mpfr_get_z(whole.backend().data(), scaled.backend().data(), direction);
      return whole;
    };
    return between(units(interval.lower(), MPFR_RNDD), units(interval.upper(), MPFR_RNDU));
  }

  [[nodiscard]] Range range() const {
    const Integer middle = units();
    return Range{{middle - radius_}, {middle + radius_}} * power_of_two(-fraction_bits);
  }

  [[nodiscard]] Interval<T> interval() const {
    const Integer middle = units();
    const auto end = [](const Integer& whole, mpfr_rnd_t direction) {
      T value;
      mpfr_set_z_2exp(value.backend().data(), whole.backend().data(), -fraction_bits, direction);
      return value;
    };
    return {end(middle - radius_, MPFR_RNDD), end(middle + radius_, MPFR_RNDU)};
  }

  /// Every point is within 2 of this, in units of 2^-top_bits.
  [[nodiscard]] std::int64_t top() const { return static_cast<std::int64_t>(limbs_.back()); }
  [[nodiscard]] std::uint64_t radius() const { return radius_; }
  [[nodiscard]] bool is_zero() const { return radius_ == 0 && limbs_ == Limbs{}; }

  /// The two leading limbs of the midpoint times 2^exponent, with three roundings.
  [[nodiscard]] double approximate(long exponent) const {
    if (top() < 0) return -(-*this).approximate(exponent);
    std::size_t high = limbs - 1;
    while (high > 1 && limbs_[high] == 0) --high;
    return std::ldexp(static_cast<double>(limbs_[high]) * 0x1p64 + static_cast<double>(limbs_[high - 1]),
                      static_cast<int>(64 * static_cast<long>(high - 1) - fraction_bits + exponent));
  }

  [[nodiscard]] bool has_lower_midpoint(const FixedBall& other) const {
    if (top() != other.top()) return top() < other.top();
    return std::lexicographical_compare(limbs_.rbegin(), limbs_.rend(), other.limbs_.rbegin(),
                                        other.limbs_.rend());
  }

  [[nodiscard]] FixedBall midpoint() const { return {limbs_, 0}; }
  [[nodiscard]] FixedBall widened(Wide units) const {
    if (units < 0 || units >= limit) throw OutOfFixedRange{};
    return FixedBall(limbs_, radius_ + static_cast<std::uint64_t>(units)).checked();
  }

  /// The ball less a multiple of 2^-bits, such that its midpoint is in [0, 2^-bits). `bits` is under top_bits.
  [[nodiscard]] FixedBall modulo(int bits = 0) const {
    FixedBall rest = *this;
    rest.limbs_.back() &= (std::uint64_t{1} << (top_bits - bits)) - 1;
    return rest;
  }

  FixedBall operator-() const { return FixedBall() - *this; }

  friend FixedBall operator+(const FixedBall& a, const FixedBall& b) {
    FixedBall sum({}, a.radius_ + b.radius_);
    Double carry = 0;
    for (std::size_t i = 0; i < limbs; ++i, carry >>= 64U)
      sum.limbs_[i] = static_cast<std::uint64_t>(carry += Double{a.limbs_[i]} + b.limbs_[i]);
    return sum.checked();
  }

  friend FixedBall operator-(const FixedBall& a, const FixedBall& b) {
    FixedBall difference(a.limbs_, a.radius_ + b.radius_);
    subtract(difference.limbs_, b.limbs_);
    return difference.checked();
  }

  // With midpoints m, n and radii r, s, the product is within (|m| + r) s + |n| r of m n. One unit more makes
  // up for cutting off m n, and one for cutting off that sum.
  friend FixedBall operator*(const FixedBall& a, const FixedBall& b) {
    const Double spread = (Double{a.size()} * b.radius_ + Double{b.size()} * a.radius_) >> top_bits;
    if ((Double{a.size()} * b.size()) >> top_bits >= limit / 2 || spread >= limit / 2) throw OutOfFixedRange{};
    std::array<std::uint64_t, 2 * limbs> full = unsigned_product(a.limbs_, b.limbs_);
    // A negative factor was read as 2^(64 limbs) too large.
    const std::span<std::uint64_t, limbs> high = std::span(full).template last<limbs>();
    subtract(high, b.limbs_, static_cast<std::uint64_t>(a.top() >> 63));
    subtract(high, a.limbs_, static_cast<std::uint64_t>(b.top() >> 63));
    FixedBall product({}, static_cast<std::uint64_t>(spread) + 2);
    for (std::size_t i = 0; i < limbs; ++i)
      product.limbs_[i] = (full[i + limbs - 1] >> top_bits) | (full[i + limbs] << (64 - top_bits));
    return product;
  }

  /// Newton's method gives a guess r. With e = 1 - a r and |e| < 1/2, 1/a is within 2 |r e| of r.
  [[nodiscard]] FixedBall reciprocal() const {
    const double first = 0x1p40 / approximate(0);
    if (!(std::abs(first) < 0x1p60)) throw OutOfFixedRange{};
    FixedBall one;
    FixedBall guess;
    one.limbs_.back() = std::uint64_t{1} << top_bits;
    guess.limbs_.back() = static_cast<std::uint64_t>(static_cast<std::int64_t>(first));
    for (long bits = 20; bits < fraction_bits; bits *= 2)
      guess = (guess + guess * (one - midpoint() * guess)).midpoint();
    const FixedBall miss = one - *this * guess;
    if (miss.size() >= one.limbs_.back() / 2) throw OutOfFixedRange{};
    return guess.widened(2 * (guess * miss).size_in_units());
  }

  /// Exact, for a factor under 2^22 in size.
  [[nodiscard]] FixedBall times(std::int64_t factor) const {
    const auto size = static_cast<std::uint64_t>(std::abs(factor));
    if (Double{this->size()} * size >= limit || Double{radius_} * size >= limit) throw OutOfFixedRange{};
    FixedBall product({}, radius_ * size);
    Double carry = 0;
    for (std::size_t i = 0; i < limbs; ++i, carry >>= 64U)
      product.limbs_[i] = static_cast<std::uint64_t>(carry += Double{limbs_[i]} * size);
    return factor < 0 ? -product : product;
  }

 private:
  __extension__ using Double = unsigned __int128;
  /// In two's complement, the lowest first.
  using Limbs = std::array<std::uint64_t, limbs>;

  /// Bounds the top limb and the radius, so that no sum of two overflows. A radius is thus under one unit of
  /// the top limb.
  static constexpr std::int64_t limit = std::int64_t{1} << 62U;
  static constexpr std::int64_t largest = limit >> (top_bits + 1);
  static_assert(limbs >= 2 && GMP_NUMB_BITS == 64);

  FixedBall(const Limbs& middle, std::uint64_t radius) : limbs_(middle), radius_(radius) {}

  static FixedBall between(const Integer& lower, const Integer& upper) {
    const Integer radius = (upper - lower + 1) / 2;
    if (radius >= limit) throw OutOfFixedRange{};
    return of_units(lower + radius, static_cast<std::uint64_t>(to_int64(radius)));
  }

  // For few limbs a call to GMP would cost more than the product.
  static std::array<std::uint64_t, 2 * limbs> unsigned_product(const Limbs& a, const Limbs& b) {
    std::array<std::uint64_t, 2 * limbs> full{};
    if constexpr (limbs > 4) {
      mpn_mul_n(full.data(), a.data(), b.data(), limbs);
    } else {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < limbs; ++i) {
        Double carry = 0;
#pragma GCC unroll 4
        for (std::size_t j = 0; j < limbs; ++j, carry >>= 64U)
          full[i + j] = static_cast<std::uint64_t>(carry += Double{a[i]} * b[j] + full[i + j]);
        full[i + limbs] = static_cast<std::uint64_t>(carry);
      }
    }
    return full;
  }

  static void subtract(std::span<std::uint64_t, limbs> from, const Limbs& amount,
                       std::uint64_t mask = ~std::uint64_t{0}) {
    Double borrow = 0;
    for (std::size_t i = 0; i < limbs; ++i) {
      const Double rest = Double{from[i]} - (amount[i] & mask) - borrow;
      from[i] = static_cast<std::uint64_t>(rest);
      borrow = rest >> 127U;
    }
  }

  [[nodiscard]] FixedBall checked() const {
    if (top() <= -limit || top() >= limit || radius_ >= limit) throw OutOfFixedRange{};
    return *this;
  }

  /// At least the size of any point, in units of 2^-top_bits.
  [[nodiscard]] std::uint64_t size() const { return static_cast<std::uint64_t>(std::abs(top()) + 2); }

  /// At least the size of any point, in units. Throws unless the ball is near enough to 0 for that.
  [[nodiscard]] Wide size_in_units() const {
    const Limbs size = top() < 0 ? (-*this).limbs_ : limbs_;
    if (std::any_of(size.begin() + 1, size.end(), [](std::uint64_t limb) { return limb != 0; }))
      throw OutOfFixedRange{};
    return Wide{size.front()} + radius_;
  }

  [[nodiscard]] Integer units() const {
    const Limbs size = top() < 0 ? (-*this).limbs_ : limbs_;
    Integer whole;
    mpz_import(whole.backend().data(), limbs, -1, sizeof(std::uint64_t), 0, 0, size.data());
    return top() < 0 ? -whole : whole;
  }

  Limbs limbs_{};
  std::uint64_t radius_ = 0;
};

/// `with_precision`, for a FixedBall with at least this many bits of fraction, or the most that there are.
template <std::invocable<Precision<Float128>> Work>
decltype(auto) with_fixed_precision(long fraction_bits, const Work& work) {
  return with_precision(fraction_bits + 64 - FixedBall<Float128>::top_bits, work);
}

}  // namespace rotcert::core
