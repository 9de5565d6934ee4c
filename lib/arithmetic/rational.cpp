#include "arithmetic/rational.hpp"

#include <mpfr.h>

#include <algorithm>
#include <stdexcept>

namespace rotcert::core {

Rational ratio(const Integer& numerator, const Integer& denominator) {
  return Rational(numerator) / Rational(denominator);
}

Integer floor_of(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.backend().data(), mpq_numref(value.backend().data()), mpq_denref(value.backend().data()));
  return result;
}

Integer ceil_of(const Rational& value) { return -floor_of(-value); }

Integer rounded(const Rational& value, Round direction) {
  return direction == Round::down ? floor_of(value) : ceil_of(value);
}

bool is_integer(const Rational& value) { return mpz_cmp_ui(mpq_denref(value.backend().data()), 1) == 0; }

Rational power_of(const Rational& base, long exponent) {
  const auto size = static_cast<unsigned>(std::abs(exponent));
  const Integer above = pow(numerator(base), size);
  const Integer below = pow(denominator(base), size);
  return exponent >= 0 ? ratio(above, below) : ratio(below, above);
}

Rational power_of_two(long exponent) {
  const Rational size(Integer(1) << std::abs(exponent));
  return exponent >= 0 ? size : 1 / size;
}

long bit_size(const Rational& value) {
  return static_cast<long>(std::max(mpz_sizeinbase(mpq_numref(value.backend().data()), 2),
                                    mpz_sizeinbase(mpq_denref(value.backend().data()), 2)));
}

long bits_for(const Rational& width) {
  return std::max(0L, bit_size(Rational(denominator(width))) - bit_size(Rational(numerator(width))) + 1);
}

std::int64_t to_int64(const Integer& value) {
  static_assert(sizeof(long) == sizeof(std::int64_t));
  if (mpz_fits_slong_p(value.backend().data()) == 0) throw std::overflow_error("a count exceeds 64 bits");
  return mpz_get_si(value.backend().data());
}

double to_double(const Rational& value, Round direction) {
  const mpfr_rnd_t mode = direction == Round::down ? MPFR_RNDD : MPFR_RNDU;
  MPFR_DECL_INIT(nearby, 53);
  mpfr_set_q(nearby, value.backend().data(), mode);
  return mpfr_get_d(nearby, mode);
}

Rational simplest_between(const Rational& low, const Rational& high) {
  if (low <= 0 && high >= 0) return 0;
  if (high < 0) return -simplest_between(-high, -low);
  Rational first_integer(ceil_of(low));
  if (first_integer <= high) return first_integer;
  const Rational whole = first_integer - 1;
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

Range point_range(const Rational& value) { return {{value}, {value}}; }

Rational width_of(const Range& range) { return range.upper.value - range.lower.value; }

Rational midpoint_of(const Range& range) { return (range.upper.value + range.lower.value) / 2; }

Range operator+(const Range& a, const Range& b) {
  return {{a.lower.value + b.lower.value}, {a.upper.value + b.upper.value}};
}

Range operator-(const Range& a, const Range& b) {
  return {{a.lower.value - b.upper.value}, {a.upper.value - b.lower.value}};
}

Range operator*(const Range& range, const Rational& factor) {
  if (factor < 0) return {{range.upper.value * factor}, {range.lower.value * factor}};
  return {{range.lower.value * factor}, {range.upper.value * factor}};
}

Range operator*(const Range& a, const Range& b) {
  const Range first = a * b.lower.value;
  const Range second = a * b.upper.value;
  return {{std::min(first.lower.value, second.lower.value)}, {std::max(first.upper.value, second.upper.value)}};
}

}  // namespace rotcert::core
