#pragma once

#include "evaluator.hpp"

/// Crude upper bounds, and the passage between exact constants, intervals and balls.
namespace rotcert::checker {

/// The precision of work that needs only a few digits.
inline constexpr long crude_bits = 64;

/// A number in [0, infinity] that stands for an upper bound, so every operation rounds up.
class Size : public Owned<mag_struct> {
 public:
  Size() = default;
  Size(std::int64_t value) { mag_set_ui(raw(), static_cast<ulong>(std::abs(value))); }
  explicit Size(const Float& value) { arf_get_mag(raw(), value.raw()); }
  explicit Size(const Ball& value) { arb_get_mag(raw(), value.raw()); }
  explicit Size(const Complex& value) { acb_get_mag(raw(), value.raw()); }
  explicit Size(const Interval& range) : Size(interval::abs(range).upper) {}

  static Size infinite() { return made(mag_inf); }
  static Size two_pi() { return made(mag_const_pi).scaled(1); }
  /// The result of one of Arb's functions on upper bounds.
  template <std::same_as<Size>... Sizes>
  static Size made(auto* operation, const Sizes&... operands) {
    Size result;
    operation(result.raw(), operands.raw()...);
    return result;
  }

  [[nodiscard]] bool is_finite() const { return mag_is_finite(raw()) != 0; }
  [[nodiscard]] bool is_under(long exponent) const { return mag_cmp_2exp_si(raw(), exponent) < 0; }
  /// Times 2^exponent.
  [[nodiscard]] Size scaled(long exponent) const {
    Size result;
    mag_mul_2exp_si(result.raw(), raw(), exponent);
    return result;
  }
  /// The divisor is positive.
  [[nodiscard]] Size over(std::int64_t divisor) const {
    Size result;
    mag_div_ui(result.raw(), raw(), static_cast<ulong>(divisor));
    return result;
  }
  [[nodiscard]] Float exactly() const {
    Float result;
    arf_set_mag(result.raw(), raw());
    return result;
  }

  Size& operator+=(const Size& other) { return *this = *this + other; }
  friend Size operator+(const Size& a, const Size& b) { return made(mag_add, a, b); }
  /// Infinity stands for no bound at all, so its product with 0 is infinite too.
  friend Size operator*(const Size& a, const Size& b) {
    return a.is_finite() && b.is_finite() ? made(mag_mul, a, b) : infinite();
  }
  friend bool operator<(const Size& a, const Size& b) { return mag_cmp(a.raw(), b.raw()) < 0; }
};

/// An upper bound on a / b. It is infinite unless b is positive.
inline Size quotient(const Size& a, const Float& b) {
  if (sign(b) <= 0) return Size::infinite();
  Size below;
  arf_get_mag_lower(below.raw(), b.raw());
  return Size::made(mag_div, a, below);
}

/// A rational number that is at least `size`, unless that is vast.
inline std::optional<Rational> rational_above(const Size& size) {
  constexpr long least_log2 = -(1L << 16);
  if (!size.is_under(crude_bits)) return std::nullopt;
  return to_rational(std::max(size, Size(1).scaled(least_log2)).exactly());
}

/// Contains every number within `margin` of the range.
inline Interval widened(const Interval& range, const Size& margin) {
  const Interval above{margin.exactly(), margin.exactly()};
  if (!margin.is_finite()) return interval::whole_line();
  return interval::add(range, interval::hull(interval::negative(above), above), 2 * crude_bits);
}

inline Ball ball_of(const Interval& range, long bits) {
  Ball ball;
  arb_set_interval_arf(ball.raw(), range.lower.raw(), range.upper.raw(), bits);
  return ball;
}

inline Ball ball_of(const Expr& constant, long bits) { return ball_of(enclose(constant, bits), bits); }

inline Interval interval_of(const Ball& ball, long bits) {
  if (arb_is_finite(ball.raw()) == 0) return interval::whole_line();
  Interval range;
  arb_get_interval_arf(range.lower.raw(), range.upper.raw(), ball.raw(), bits);
  return range;
}

/// The work of one operation at this precision, in the units of Options::work_limit.
constexpr std::uint64_t work_at(long bits) {
  const auto words = static_cast<std::uint64_t>(bits / 128);
  return 1 + words + words * words / 8;
}

}  // namespace rotcert::checker
