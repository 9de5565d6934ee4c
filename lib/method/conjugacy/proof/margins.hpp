#pragma once

#include "arithmetic/rational.hpp"

namespace rotcert::core {

/// The margin lets a checker with other roundings confirm the bound.
inline Rational with_margin(const Rational& bound) { return bound * ratio(5, 4); }

/// Rounded up to a few bits, so that exact arithmetic on it stays short.
inline Rational shortened(const Rational& bound) {
  if (bound <= 0) return bound;
  const long bits = bits_for(bound) + 24;
  return Rational(ceil_of(bound * power_of_two(bits))) * power_of_two(-bits);
}

inline Rational size_of(const Range& range) { return std::max(-range.lower.value, range.upper.value); }

}  // namespace rotcert::core
