#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "arithmetic/rational.hpp"
#include "rotcert/enclosure.hpp"

namespace rotcert::core {

struct Decimal {
  Rational value;
  /// One unit in the last digit typed.
  Rational last_place;
};

/// The exact value of text such as -1.25e-3 or Fortran's 1.0D-3, or nothing if it is no such number.
/// Throws InputError past the limit on exponents.
std::optional<Decimal> parse_decimal(std::string_view text);

/// Positional notation with at most `places` digits after the point.
std::string to_decimal(const Rational& value, long places, Round direction);
/// Scientific notation with at most `digits` digits.
std::string to_scientific(const Rational& value, long digits, Round direction);
/// The e with 10^e <= |value| < 10^(e+1). `value` is not 0.
long decimal_exponent(const Rational& value);
/// So many places that rounding both ends adds at most 1/500 of `width`, which is positive.
long places_for(const Rational& width);

/// Contains `range`.
Enclosure to_enclosure(const Range& range, long places);
Range to_range(const Enclosure& enclosure);
/// At least `width`, with three digits.
UpperBound to_width(const Rational& width);

}  // namespace rotcert::core
