#include "formula/real.hpp"

#include "formula/evaluate.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

// Encloses at rising precision, from `bits` on, until `suffices`. Returns the last enclosure that was bounded.
std::optional<Range> tighten(const Expr& constant, long bits,
                             const std::function<bool(const Range&)>& suffices) {
  if (const auto value = constant.as_rational()) return point_range(*value);
  std::optional<Range> range;
  for (bits = std::min(bits, most_bits); bits <= most_bits; bits = next_precision(bits)) {
    range =
        with_precision(bits, [&]<Scalar T>(Precision<T>) { return to_range(Evaluate<T>::constant(constant)); });
    if (range && suffices(*range)) break;
  }
  return range;
}

std::optional<int> sign_of(const Range& range) {
  if (range.lower.value > 0) return 1;
  if (range.upper.value < 0) return -1;
  if (range.lower.value == range.upper.value) return 0;
  return std::nullopt;
}

}  // namespace

Real::Real(Expr constant) : expr_(std::move(constant)) {
  if (!expr_.is_constant()) throw std::logic_error("a real number cannot depend on a variable");
}

Range Real::enclose(long bits) const {
  const Rational enough = power_of_two(-bits);
  const auto range = tighten(expr_, bits + 2, [&](const Range& found) { return width_of(found) <= enough; });
  if (!range) throw InputError("a number is undefined or too large");
  return *range;
}

Bounds<double> Real::to_doubles() const {
  const auto range = tighten(expr_, 0, [](const Range& found) {
    return width_of(found) * power_of_two(60) <= abs(found.lower.value);
  });
  if (!range) throw InputError("a number is undefined or too large");
  return {{to_double(range->lower.value, Round::down)}, {to_double(range->upper.value, Round::up)}};
}

std::optional<int> Real::sign() const {
  if (const auto value = as_rational()) return value->sign();
  const Interval<double> rough = Evaluate<double>::constant(expr_);
  if (!zero_in(rough)) return rough.lower() > 0 ? 1 : -1;
  const auto range = tighten(expr_, 0, [](const Range& found) { return sign_of(found).has_value(); });
  if (!range) return std::nullopt;
  return !sign_of(*range) && cancels_out(expr_) ? 0 : sign_of(*range);
}

std::optional<Integer> Real::floor() const {
  const auto decided = [](const Range& found) {
    return floor_of(found.lower.value) == floor_of(found.upper.value);
  };
  const auto range = tighten(expr_, 0, decided);
  if (!range) return std::nullopt;
  const Integer whole = floor_of(range->upper.value);
  return decided(*range) || cancels_out(expr_ - Rational(whole)) ? std::optional(whole) : std::nullopt;
}

Real sum(std::span<const Real> parts) {
  std::vector<Term> terms;
  for (const Real& part : parts)
    terms.insert(terms.end(), part.expr().terms().begin(), part.expr().terms().end());
  return Real(Expr(std::move(terms)));
}

std::optional<int> compare(const Real& a, const Real& b) { return (a - b).sign(); }

bool is_surely_less(const Real& a, const Real& b) { return compare(a, b).value_or(0) < 0; }

bool is_surely_at_most(const Real& a, const Real& b) { return compare(a, b).value_or(1) <= 0; }

Rational dyadic_between(const Real& a, const Real& b, double share) {
  const auto length =
      tighten((b - a).expr(), 0, [](const Range& found) { return width_of(found) * 1024 < found.lower.value; });
  if (!length || length->lower.value <= 0) throw std::logic_error("an interval has no proved interior");
  const long bits = bits_for(length->lower.value) + 10;
  const Rational target = a.enclose(bits).lower.value + length->lower.value * Rational(share);
  return Rational(floor_of(target * power_of_two(bits))) * power_of_two(-bits);
}

}  // namespace rotcert::core
