#include "decorated.hpp"

namespace rotcert::checker::decorated {
namespace {

void inherit(Decorated& result, const Decorated& operand) {
  result.is_defined = result.is_defined && operand.is_defined;
  result.is_continuous = result.is_continuous && operand.is_continuous;
}

Decorated from_both(Interval range, const Decorated& a, const Decorated& b) {
  return {std::move(range), a.is_defined && b.is_defined, a.is_continuous && b.is_continuous};
}

// Only the test and the branches that may be taken count.
Decorated select(const Decorated& test, const Decorated& taken, const Decorated& other) {
  if (sign(test.range.lower) > 0) return from_both(taken.range, test, taken);
  if (test.range.upper < to_float(1)) return from_both(other.range, test, other);
  Decorated result = from_both(interval::hull(taken.range, other.range), taken, other);
  inherit(result, test);
  return result;
}

// With the flags of the function itself on these ranges. `b` is the last operand.
Decorated image(Op op, const Interval& a, const Interval& b, long bits) {
  switch (op) {
    case Op::sqrt: return {interval::sqrt(a, bits), sign(a.lower) >= 0, true};
    case Op::power: return {interval::real_power(a, b, bits), sign(a.lower) >= 0, true};
    case Op::log: return {interval::log(a, bits), sign(a.lower) > 0, sign(a.lower) > 0};
    case Op::angle: {
      const bool avoids_origin = sign(a.lower) > 0 || !interval::contains_zero(b);
      return {interval::angle(a, b, bits), avoids_origin && sign(a.lower) >= 0, avoids_origin};
    }
    case Op::exp: return regular(interval::exp(a, bits));
    case Op::sine: return regular(interval::sine(a, bits));
    case Op::abs: return regular(interval::abs(a));
    case Op::min: return regular(interval::min(a, b));
    case Op::floor: return {interval::floor(a), true, !may_jump(op, a)};
    case Op::frac: return {interval::frac(a, bits), true, !may_jump(op, a)};
    case Op::step: return {interval::step(a), true, !may_jump(op, a)};
    case Op::variable:
    case Op::pi:
    case Op::group:
    case Op::select: break;
  }
  return {interval::whole_line()};
}

}  // namespace

Decorated add(const Decorated& a, const Decorated& b, long bits) {
  return from_both(interval::add(a.range, b.range, bits), a, b);
}

Decorated multiply(const Decorated& a, const Decorated& b, long bits) {
  return from_both(interval::multiply(a.range, b.range, bits), a, b);
}

Decorated power(const Decorated& a, long exponent, long bits) {
  const bool has_no_pole = exponent >= 0 || !interval::contains_zero(a.range);
  return {interval::power(a.range, exponent, bits), a.is_defined && has_no_pole,
          a.is_continuous && has_no_pole};
}

Decorated apply(Op op, const Operands& operands, long bits) {
  if (op == Op::pi) return regular(interval::pi(bits));
  if (op == Op::select) return select(*operands[0], *operands[1], *operands[2]);
  const Decorated& first = *operands[0];
  const Decorated& last = operands[1] != nullptr ? *operands[1] : first;
  Decorated result = image(op, first.range, last.range, bits);
  inherit(result, first);
  inherit(result, last);
  return result;
}

bool may_jump(Op op, const Interval& a) {
  return op == Op::step ? sign(a.lower) < 0 && sign(a.upper) >= 0 : !interval::is_point(interval::floor(a));
}

}  // namespace rotcert::checker::decorated
