#include "formula/functions.hpp"

#include "formula/real.hpp"

namespace rotcert::core::fn {
namespace {

std::optional<int> constant_sign(const Expr& a) { return a.is_constant() ? Real(a).sign() : std::nullopt; }

// sin(2 pi t) for 0 <= t <= 1/4.
Expr first_quadrant_sine(const Rational& turns) {
  const Rational twentyfourths = turns * 24;
  if (twentyfourths == 0) return 0;
  if (twentyfourths == 2) return ratio(1, 2);
  if (twentyfourths == 3) return root_of(2) / 2;
  if (twentyfourths == 4) return root_of(3) / 2;
  if (twentyfourths == 6) return 1;
  return Expr::atom(Op::sine, {turns});
}

// Splits off the integer in the rational part, which floor and frac see through.
std::pair<Rational, Expr> integer_and_rest(const Expr& a) {
  const Rational whole(floor_of(a.rational_part()));
  return {whole, a - whole};
}

std::optional<Integer> constant_floor(const Expr& a) {
  return a.is_constant() ? Real(a).floor() : std::nullopt;
}

}  // namespace

Expr pi() { return Expr::atom(Op::pi, {}); }

Expr golden() { return (root_of(5) - 1) / 2; }

Expr sqrt(const Expr& a) {
  if (const auto value = a.as_rational(); value && *value >= 0) {
    return root_of(numerator(*value) * denominator(*value)) / Rational(denominator(*value));
  }
  return constant_sign(a) == -1 ? Expr::undefined() : Expr::atom(Op::sqrt, {a});
}

// exp(log a) = a needs a > 0, as the logarithm does.
Expr exp(const Expr& a) {
  if (const Atom* inner = a.as_atom(); inner != nullptr && inner->op == Op::log)
    return inner->arguments.front();
  return a.is_zero() ? Expr(1) : Expr::atom(Op::exp, {a});
}

Expr log(const Expr& a) {
  if (a == 1) return 0;
  if (const Atom* inner = a.as_atom(); inner != nullptr && inner->op == Op::exp)
    return inner->arguments.front();
  return constant_sign(a).value_or(1) <= 0 ? Expr::undefined() : Expr::atom(Op::log, {a});
}

Expr power(const Expr& base, const Expr& exponent) {
  if (base.is_undefined() || exponent.is_undefined() || constant_sign(base) == -1) return Expr::undefined();
  if (base == 1 || exponent.is_zero()) return 1;
  if (const auto sign = base.is_zero() ? constant_sign(exponent) : std::nullopt; sign && *sign != 0)
    return *sign > 0 ? Expr(0) : Expr::undefined();
  return Expr::atom(Op::power, {base, exponent});
}

Expr sine(const Expr& turns) {
  if (turns.is_undefined()) return turns;
  const Rational phase = turns.rational_part();
  const Expr rest = turns - phase;
  if (!rest.is_zero() && rest.terms().front().coefficient < 0) return -sine(-turns);
  const Integer halves = floor_of(2 * phase);
  const Rational reduced = phase - ratio(halves, 2);
  const Expr value = rest.is_zero() ? first_quadrant_sine(std::min(reduced, ratio(1, 2) - reduced))
                                    : Expr::atom(Op::sine, {rest + reduced});
  return halves % 2 == 0 ? value : -value;
}

Expr cosine(const Expr& turns) { return sine(turns + ratio(1, 4)); }

Expr angle(const Expr& y, const Expr& x) {
  const int y_sign = constant_sign(y).value_or(0);
  const int x_sign = constant_sign(x).value_or(0);
  if (y.is_zero() && x.is_zero()) return Expr::undefined();
  if (y.is_zero() && x_sign != 0) return x_sign > 0 ? 0 : 1;
  if (y_sign == 0 || !x.is_constant()) return Expr::atom(Op::angle, {y, x});
  if (x.is_zero()) return ratio(1, 2);
  if (x_sign < 0) return 1 - angle(y, -x);
  const Expr cotangent = x / (y * y_sign);
  if (cotangent == 1) return ratio(1, 4);
  if (cotangent == root_of(3)) return ratio(1, 6);
  if (cotangent == root_of(3) / 3) return ratio(1, 3);
  return Expr::atom(Op::angle, {1, cotangent});
}

Expr atan(const Expr& a) { return pi() * (ratio(1, 2) - angle(1, a)); }

Expr atan2(const Expr& y, const Expr& x) {
  const Expr size = pi() * angle(y, x);
  return select(step(y), size, -size);
}

Expr abs(const Expr& a) {
  const auto sign = constant_sign(a);
  return sign ? a * *sign : Expr::atom(Op::abs, {a});
}

Expr min(const Expr& a, const Expr& b) {
  if (const auto sign = constant_sign(a - b)) return *sign <= 0 ? a : b;
  return Expr::atom(Op::min, {a, b});
}

Expr max(const Expr& a, const Expr& b) {
  if (const auto sign = constant_sign(a - b)) return *sign >= 0 ? a : b;
  return Expr::atom(Op::max, {a, b});
}

Expr floor(const Expr& a) {
  if (const auto whole = constant_floor(a)) return Rational(*whole);
  const auto [whole, rest] = integer_and_rest(a);
  if (const Atom* inner = rest.as_atom(); inner != nullptr && inner->op == Op::frac) return whole;
  return Expr::atom(Op::floor, {rest}) + whole;
}

Expr frac(const Expr& a) {
  if (const auto whole = constant_floor(a)) return a - Rational(*whole);
  return Expr::atom(Op::frac, {integer_and_rest(a).second});
}

Expr step(const Expr& a) {
  if (const auto sign = constant_sign(a)) return *sign >= 0 ? 1 : 0;
  return Expr::atom(Op::step, {a});
}

Expr less(const Expr& a, const Expr& b) { return 1 - step(a - b); }

Expr equal(const Expr& a, const Expr& b) { return step(a - b) * step(b - a); }

Expr select(const Expr& condition, const Expr& then, const Expr& otherwise) {
  if (condition.is_undefined()) return condition;
  if (condition == 1 || then == otherwise) return then;
  if (condition.is_zero()) return otherwise;
  return Expr::atom(Op::select, {condition, then, otherwise});
}

Expr reapply(const Atom& atom, std::span<const Expr> arguments) {
  switch (atom.op) {
    case Op::variable: return Expr(atom.variable);
    case Op::pi: return pi();
    case Op::group: return arguments[0];
    case Op::root:
    case Op::sqrt: return sqrt(arguments[0]);
    case Op::exp: return exp(arguments[0]);
    case Op::log: return log(arguments[0]);
    case Op::power: return power(arguments[0], arguments[1]);
    case Op::sine: return sine(arguments[0]);
    case Op::angle: return angle(arguments[0], arguments[1]);
    case Op::abs: return abs(arguments[0]);
    case Op::min: return min(arguments[0], arguments[1]);
    case Op::max: return max(arguments[0], arguments[1]);
    case Op::floor: return floor(arguments[0]);
    case Op::frac: return frac(arguments[0]);
    case Op::step: return step(arguments[0]);
    case Op::select: return select(arguments[0], arguments[1], arguments[2]);
  }
  throw std::logic_error("unknown operation");
}

}  // namespace rotcert::core::fn
