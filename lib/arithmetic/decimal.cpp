#include "arithmetic/decimal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "arithmetic/environment.hpp"
#include "io/decimal_text.hpp"
#include "io/limits.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

// Boost's own constructor would read a leading zero as octal.
Integer from_digits(const std::string& digits) {
  Integer value;
  mpz_set_str(value.backend().data(), digits.c_str(), 10);
  return value;
}

std::string with_point(const Integer& scaled, long places) {
  std::string digits = abs(scaled).str();
  const auto tail = static_cast<std::size_t>(places);
  if (digits.size() <= tail) digits.insert(0, tail + 1 - digits.size(), '0');
  digits.insert(digits.size() - tail, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return (scaled < 0 ? "-" : "") + digits;
}

Rational value_of(const std::string& decimal) {
  const auto parsed = parse_decimal(decimal);
  if (!parsed) throw InputError(fmt::format("'{}' is not a decimal number", decimal));
  return parsed->value;
}

constexpr Round outward(Side side) { return side == Side::lower ? Round::down : Round::up; }

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  const std::optional<DecimalText> parts = split_decimal(text);
  if (!parts) return std::nullopt;
  const auto& [sign, whole, fraction, exponent] = *parts;
  const Rational last_place = power_of(10, exponent - static_cast<long>(fraction.size()));
  return Decimal{Rational(sign * from_digits(std::string(whole).append(fraction))) * last_place, last_place};
}

std::string to_decimal(const Rational& value, long places, Round direction) {
  return with_point(rounded(value * power_of(10, places), direction), places);
}

long decimal_exponent(const Rational& value) {
  const auto digits = [](const Integer& whole) { return static_cast<long>(abs(whole).str().size()); };
  const long guess = digits(numerator(value)) - digits(denominator(value));
  return abs(value) >= power_of(10, guess) ? guess : guess - 1;
}

std::string to_scientific(const Rational& value, long digits, Round direction) {
  if (value == 0) return "0";
  const Rational unit = power_of(10, decimal_exponent(value) - digits + 1);
  const Rational shortened = Rational(rounded(value / unit, direction)) * unit;
  const long exponent = decimal_exponent(shortened);
  const std::string mantissa = to_decimal(shortened / power_of(10, exponent), digits, direction);
  return exponent == 0 ? mantissa : fmt::format("{}e{}", mantissa, exponent);
}

long places_for(const Rational& width) { return std::max(0L, 3 - decimal_exponent(width)); }

Enclosure to_enclosure(const Range& range, long places) {
  return {LowerBound(to_decimal(range.lower.value, places, Round::down)),
          UpperBound(to_decimal(range.upper.value, places, Round::up))};
}

Range to_range(const Enclosure& enclosure) {
  return {{value_of(enclosure.lower.decimal())}, {value_of(enclosure.upper.decimal())}};
}

UpperBound to_width(const Rational& width) { return UpperBound(to_scientific(width, 3, Round::up)); }

}  // namespace rotcert::core

namespace rotcert {

template <Side side>
Bound<side>::Bound(std::string decimal) : decimal_(std::move(decimal)) {
  core::value_of(decimal_);
}

template <Side side>
std::string Bound<side>::decimal(unsigned places) const {
  const long most = 2 * core::limits::decimal_exponent;
  return core::to_decimal(core::value_of(decimal_), std::min<long>(places, most), core::outward(side));
}

template <Side side>
double Bound<side>::to_double() const {
  const core::FloatEnvironment environment;
  return core::to_double(core::value_of(decimal_), core::outward(side));
}

template <Side side>
bool Bound<side>::operator==(const Bound& other) const {
  return core::value_of(decimal_) == core::value_of(other.decimal_);
}

template class Bound<Side::lower>;
template class Bound<Side::upper>;

UpperBound Enclosure::width() const { return core::to_width(core::width_of(core::to_range(*this))); }

}  // namespace rotcert
