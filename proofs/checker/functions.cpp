// The identities that make ties exact. Each holds wherever its left side is defined; any other side condition
// is stated beside it.
#include "evaluator.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

bool leads_with_minus(const Expr& a) { return a != 0 && a.terms().begin()->second < 0; }

// For n >= 0, a product of roots of primes. A large factor that trial division leaves over is treated as a
// prime.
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
  if (leads_with_minus(rest)) return -sine(-a);
  if (whole != 0) return sine(rest + phase) * ((whole / 2).is_integer() ? 1 : -1);
  if (rest == 0) {
    if (phase > Rational(1, 2)) return sine(1 - phase);
    const std::map<Rational, Rational> squares{
        {0, 0}, {{1, 6}, {1, 4}}, {{1, 4}, {1, 2}}, {{1, 3}, {3, 4}}, {{1, 2}, 1}};
    if (squares.contains(phase)) return root(squares.at(phase));
  }
  return Expr::atom(Op::sine, {a});
}

// Side condition for dividing by y, and for the reflection in x: y is a positive constant.
std::optional<Expr> angle(const Expr& y, const Expr& x) {
  const auto x_sign = sign_of(x);
  const auto y_sign = sign_of(y);
  if (y_sign == -1 || (y_sign == 0 && x_sign == 0)) throw Undefined("a direction is in the upper half plane");
  if (y_sign == 0 && x_sign) return x_sign > 0 ? 0 : 1;
  if (y_sign != 1) return std::nullopt;
  if (x_sign ? x_sign < 0 : !x.is_constant() && leads_with_minus(x)) return 1 - apply(Op::angle, {y, -x});
  const Expr cotangent = x / y;
  if (!x_sign) return Expr::atom(Op::angle, {1, cotangent});
  const std::map<Rational, Rational> by_square{{0, {1, 2}}, {{1, 3}, {1, 3}}, {1, {1, 4}}, {3, {1, 6}}};
  const auto square = (cotangent * cotangent).as_rational();
  return square && by_square.contains(*square) ? by_square.at(*square) : Expr::atom(Op::angle, {1, cotangent});
}

// floor(a + n) = floor(a) + n and frac(a + n) = frac(a) for a whole n, and floor(frac(a)) = 0.
Expr floor_or_frac(Op op, const Expr& a) {
  if (const auto level = floor_of(a)) return op == Op::floor ? *level : a - *level;
  const Rational whole = a.rational_part().floor();
  const Expr rest = a - whole;
  if (op == Op::frac) return Expr::atom(op, {rest});
  return rest.argument_of(Op::frac) != nullptr ? whole : Expr::atom(op, {rest}) + whole;
}

// Side condition for taking one branch: a is a constant whose sign is proved.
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
    case Op::exp:  // exp(log a) = a needs a > 0, as its left side does.
      if (const Expr* inner = a.argument_of(Op::log)) return *inner;
      return a == 0 ? std::optional<Expr>(1) : std::nullopt;
    case Op::log:
      if (const Expr* inner = a.argument_of(Op::exp)) return *inner;
      return a == 1 ? std::optional<Expr>(0) : std::nullopt;
    // 0^b = 0 needs b > 0, which every exponent of Op::power is.
    case Op::power: return a == 0 || a == 1 ? std::optional(a) : std::nullopt;
    case Op::sine: return sine(a);
    case Op::angle: return angle(a, last);
    case Op::abs: return !a.is_constant() && leads_with_minus(a) ? Expr::atom(op, {-a}) : by_sign(a, a, -a);
    case Op::min: return by_sign(last - a, a, last);
    case Op::step: return by_sign(a, 1, 0);
    case Op::floor:
    case Op::frac: return floor_or_frac(op, a);
    case Op::select: return arguments[1] == last ? last : by_sign(2 * a - 1, arguments[1], last);
    case Op::variable:
    case Op::pi: break;
  }
  return std::nullopt;
}

}  // namespace

Expr apply(Op op, std::vector<Expr> arguments) {
  if ((op == Op::sqrt || op == Op::power || op == Op::log) && arguments[0].is_constant()) {
    require_defined(check_sign(arguments[0], op == Op::log ? Relation::positive : Relation::not_negative),
                    "a root, power or logarithm has its argument in its domain");
  }
  if (auto simple = simplified(op, arguments)) return std::move(*simple);
  return Expr::atom(op, std::move(arguments));
}

// Angles add as complex numbers multiply. None of those is 0, so the sum is whole if their product is real.
bool is_whole_sum_of_angles(const Expr& sum) {
  constexpr std::int64_t most_factors = 32;
  Expr real = cosine(sum.rational_part());
  Expr imaginary = apply(Op::sine, {sum.rational_part()});
  Rational factors;
  for (const auto& [monomial, coefficient] : sum.terms()) {
    if (monomial.empty()) continue;
    const auto& [atom, exponent] = *monomial.begin();
    if (monomial.size() > 1 || exponent != 1 || atom->op != Op::angle || !coefficient.is_integer())
      return false;
    const int direction = coefficient > 0 ? 1 : -1;
    const Expr y = direction * atom->arguments[0];
    const Expr& x = atom->arguments[1];
    for (const Rational last = factors + coefficient * direction; factors < last; factors = factors + 1) {
      if (factors == most_factors) return false;
      imaginary = std::exchange(real, real * x - imaginary * y) * y + imaginary * x;
    }
  }
  return is_zero(imaginary);
}

Expr choose(const Expr& test, const std::function<Expr()>& taken, const std::function<Expr()>& other) {
  if (test.as_rational()) return test == 1 ? taken() : other();
  std::vector<Expr> arguments{test};
  try {
    arguments.push_back(taken());
  } catch (const Undefined&) {
    return other();
  }
  try {
    arguments.push_back(other());
  } catch (const Undefined&) {
    return arguments[1];
  }
  return apply(Op::select, std::move(arguments));
}

}  // namespace rotcert::checker
