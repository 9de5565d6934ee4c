#pragma once

#include "arithmetic/rational.hpp"
#include "arithmetic/scalar.hpp"

namespace rotcert::core {

/// Each function returns a T on the side `direction` of the exact result, and that result itself if it is a T
/// (apart from doubles near underflow). None changes the processor's rounding mode, which optimisers ignore.
template <Scalar T>
struct Directed {
  static T add(const T& a, const T& b, Round direction);
  static T multiply(const T& a, const T& b, Round direction);
  static T divide(const T& a, const T& b, Round direction);
  static T sqrt(const T& a, Round direction);
  static T exp(const T& a, Round direction);
  static T log(const T& a, Round direction);
  static T erfc(const T& a, Round direction);
  static T power(const T& base, const T& exponent, Round direction);
  /// sin(2 pi a).
  static T sine(const T& a, Round direction);
  /// atan2(y, x) / pi.
  static T angle(const T& y, const T& x, Round direction);
  static T pi(Round direction);
  static T whole(const T& a, Round direction);
  static T from(const Rational& value, Round direction);
  static double to_double(const T& a, Round direction);
  /// Exact for a finite `a` whose exponent is at most limits::number_bits in size; a smaller one is rounded.
  static Rational to_rational(const T& a, Round direction);
  /// Finite, and small enough for `to_rational`.
  static bool is_moderate(const T& a);
};

}  // namespace rotcert::core
