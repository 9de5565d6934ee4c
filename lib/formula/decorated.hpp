#pragma once

#include "arithmetic/interval.hpp"

namespace rotcert::core {

/// The enclosure of an expression over a closed box; see docs/meaning.md. A flag that is false says nothing.
template <Scalar T>
struct Decorated {
  /// Contains the value at each point of the box at which there is one.
  Interval<T> range;
  /// There is one at every point.
  bool defined = true;
  /// No switch changes its branch, and no divisor or argument of a logarithm is 0. So an expression that is
  /// defined almost everywhere on a box with an interior is defined and continuous on all of it.
  bool continuous = true;
  /// There is a value at no point. The range is then the whole line, so that nothing can be concluded from it.
  bool nowhere_defined = false;

  static Decorated undefined() { return {Interval<T>::whole(), false, false, true}; }

  /// The result of an operation that needs this operand.
  [[nodiscard]] Decorated needing(const Decorated& operand) const {
    if (nowhere_defined || operand.nowhere_defined) return undefined();
    return {range, defined && operand.defined, continuous && operand.continuous};
  }
};

template <Scalar T>
Decorated<T> operator+(const Decorated<T>& a, const Decorated<T>& b) {
  if (a.nowhere_defined || b.nowhere_defined) return Decorated<T>::undefined();
  return {a.range + b.range, a.defined && b.defined, a.continuous && b.continuous};
}

template <Scalar T>
Decorated<T> operator*(const Decorated<T>& a, const Decorated<T>& b) {
  if (a.nowhere_defined || b.nowhere_defined) return Decorated<T>::undefined();
  return {a.range * b.range, a.defined && b.defined, a.continuous && b.continuous};
}

}  // namespace rotcert::core
