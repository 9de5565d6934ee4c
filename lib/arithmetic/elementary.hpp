#pragma once

#include "arithmetic/interval.hpp"

namespace rotcert::core {

/// Each function's result contains its value at every point of the arguments.
/// One whose argument leaves its domain throws std::domain_error: nothing is clipped in silence.
template <Scalar T>
struct Elementary {
  using I = Interval<T>;

  static I pi();
  static I sqrt(const I& x);
  static I exp(const I& x);
  /// Takes log 0 as minus infinity, but refuses [0, 0].
  static I log(const I& x);
  /// For base >= 0, but not [0, 0].
  static I power(const I& base, const I& exponent);
  /// sin(2 pi x).
  static I sine(const I& x);
  /// atan2(|y|, x) / pi, which lies in [0, 1] and is continuous away from the origin.
  static I angle(const I& y, const I& x);
  /// The chance that a standard normal variable is above x.
  static I normal_tail(const I& x);
  static I floor(const I& x);
  static I frac(const I& x);
  /// 1 where x >= 0, and 0 elsewhere.
  static I step(const I& x);
};

}  // namespace rotcert::core
