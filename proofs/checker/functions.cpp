// The identities that make ties exact.
#include "evaluator.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

// A product of roots of primes. A large factor that trial division leaves over is treated as a prime.
Expr root_of_integer(Rational n) {
  constexpr std::int64_t largest_trial_divisor = 1 << 16;
  Expr root = 1;
  for (std::int64_t p = 2; p <= largest_trial_divisor && n >= p * p; ++p) {
    spend(1 + static_cast<std::uint64_t>(n.bits()) / 1024);
    for (; fmpz_divisible_si(n.numerator(), p) != 0; n = n / p) root = root * Expr::atom(Op::sqrt, {p});
  }
  Rational whole;
  fmpz_sqrt(fmpq_numref(whole.raw()), n.numerator());
  return root * (whole * whole == n ? Expr(whole) : Expr::atom(Op::sqrt, {n}));
}

Expr root(const Rational& value) {
  Rational below;
  fmpz_set(fmpq_numref(below.raw()), value.denominator());
  return root_of_integer(value * below) / root_of_integer(below);
}

// sin(pi a) is odd, changes sign when a grows by 1, and is symmetric about 1/2.
Expr sine(const Expr& a) {
  const Rational whole = a.rational_part().floor();
  const Rational phase = a.rational_part() - whole;
  const Expr rest = a - a.rational_part();
  if (rest != 0 && rest.terms().begin()->second < 0) return -sine(-a);
  if (whole != 0) return sine(rest + phase) * ((whole / 2).is_integer() ? 1 : -1);
  if (rest == 0) {
    if (phase > Rational(1, 2)) return sine(1 - phase);
    const std::map<Rational, Rational> squares{
        {0, 0}, {{1, 6}, {1, 4}}, {{1, 4}, {1, 2}}, {{1, 3}, {3, 4}}, {{1, 2}, 1}};
    if (squares.contains(phase)) return root(squares.at(phase));
  }
  return Expr::atom(Op::sine, {a});
}

std::optional<Expr> angle(const Expr& y, const Expr& x) {
  const auto x_sign = sign_of(x);
  if (y == 0 && x_sign.value_or(0) != 0) return x_sign > 0 ? 0 : 1;
  if (sign_of(y) != 1 || !x_sign) return std::nullopt;
  if (x_sign < 0) return 1 - apply(Op::angle, {y, -x});
  const Expr cotangent = x / y;
  const std::map<Rational, Rational> by_square{{0, {1, 2}}, {{1, 3}, {1, 3}}, {1, {1, 4}}, {3, {1, 6}}};
  const auto square = (cotangent * cotangent).as_rational();
  return square && by_square.contains(*square) ? by_square.at(*square) : Expr::atom(Op::angle, {1, cotangent});
}

Expr floor_or_frac(Op op, const Expr& a) {
  if (const auto level = floor_of(a)) return op == Op::floor ? *level : a - *level;
  const Rational whole = a.rational_part().floor();
  const Expr rest = a - whole;
  if (op == Op::frac) return Expr::atom(op, {rest});
  return rest.argument_of(Op::frac) != nullptr ? whole : Expr::atom(op, {rest}) + whole;
}

std::optional<Expr> by_sign(const Expr& a, const Expr& not_negative, const Expr& negative) {
  const auto sign = sign_of(a);
  return sign ? std::optional(*sign >= 0 ? not_negative : negative) : std::nullopt;
}

std::optional<Expr> simplified(Op op, const std::vector<Expr>& arguments) {
  const Expr& a = arguments.front();
  const Expr& last = arguments.back();
  switch (op) {
    case Op::group: return a;
    case Op::sqrt: return a.as_rational() ? std::optional(root(a.rational_part())) : std::nullopt;
    case Op::exp:
      if (const Expr* inner = a.argument_of(Op::log)) return *inner;
      return a == 0 ? std::optional<Expr>(1) : std::nullopt;
    case Op::log:
      if (const Expr* inner = a.argument_of(Op::exp)) return *inner;
      return a == 1 ? std::optional<Expr>(0) : std::nullopt;
    case Op::power: return a == 0 || a == 1 ? std::optional(a) : std::nullopt;
    case Op::sine: return sine(a);
    case Op::angle: return angle(a, last);
    case Op::abs: return by_sign(a, a, -a);
    case Op::min: return by_sign(last - a, a, last);
    case Op::step: return by_sign(a, 1, 0);
    case Op::floor:
    case Op::frac: return floor_or_frac(op, a);
    case Op::select: return arguments[1] == last ? last : by_sign(2 * a - 1, arguments[1], last);
    default: return std::nullopt;
  }
}

}  // namespace

Expr apply(Op op, std::vector<Expr> arguments) {
  if ((op == Op::sqrt || op == Op::power || op == Op::log) && arguments[0].is_constant()) {
    require(check_sign(arguments[0], op == Op::log ? Relation::positive : Relation::not_negative),
            "a root, power or logarithm has its argument in its domain");
  }
  if (auto simple = simplified(op, arguments)) return std::move(*simple);
  return Expr::atom(op, std::move(arguments));
}

}  // namespace rotcert::checker
