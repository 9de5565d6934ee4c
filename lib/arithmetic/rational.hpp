#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <cstdint>

#include "arithmetic/bound.hpp"

namespace rotcert::core {

using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

__extension__ using Wide = __int128;

/// A closed interval with exact ends.
using Range = Bounds<Rational>;

Rational ratio(const Integer& numerator, const Integer& denominator);
Integer floor_of(const Rational& value);
Integer ceil_of(const Rational& value);
Integer rounded(const Rational& value, Round direction);
bool is_integer(const Rational& value);
Rational power_of(const Rational& base, long exponent);
Rational power_of_two(long exponent);
/// The bits in the longer of the numerator and the denominator.
long bit_size(const Rational& value);
/// A b >= 0 with 2^-b <= `width`, at most two above the least such. `width` is positive.
long bits_for(const Rational& width);
/// Throws std::overflow_error if the value does not fit.
std::int64_t to_int64(const Integer& value);
double to_double(const Rational& value, Round direction);
/// The fraction of least denominator in [low, high].
Rational simplest_between(const Rational& low, const Rational& high);

Range point_range(const Rational& value);
Rational width_of(const Range& range);
Rational midpoint_of(const Range& range);
Range operator+(const Range& a, const Range& b);
Range operator-(const Range& a, const Range& b);
Range operator*(const Range& range, const Rational& factor);
Range operator*(const Range& a, const Range& b);

}  // namespace rotcert::core
