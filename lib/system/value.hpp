#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

/// An enclosure of a number, and the number itself where it is known.
struct Value {
  Range range;
  std::optional<Real> exact{};
};

inline Value exactly(const Real& value, long bits) { return {value.enclose(bits), value}; }

inline Value operator+(const Value& a, const Value& b) {
  return {a.range + b.range, a.exact && b.exact ? std::optional(*a.exact + *b.exact) : std::nullopt};
}

inline Value operator-(const Value& a, const Value& b) {
  return {a.range - b.range, a.exact && b.exact ? std::optional(*a.exact - *b.exact) : std::nullopt};
}

inline Value operator*(const Value& value, const Rational& factor) {
  return {value.range * factor, value.exact ? std::optional(*value.exact * factor) : std::nullopt};
}

}  // namespace rotcert::core
