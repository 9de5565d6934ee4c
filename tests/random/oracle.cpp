#include "oracle.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/arb.hpp"

namespace rotcert::test {
namespace {

using core::Syntax;
using Exact = Value::Exact;
using Kind = Value::Kind;

constexpr slong bits = 384;
constexpr std::size_t longest_exact_bits = 4000;

Value undefined() { return Value(Kind::undefined); }
Value undecided() { return Value(Kind::undecided); }

void assign(arb_ptr ball, const Fraction& value) {
  fmpq_t copy;
  fmpq_init(copy);
  fmpz_set_mpz(fmpq_numref(copy), value.get_num_mpz_t());
  fmpz_set_mpz(fmpq_denref(copy), value.get_den_mpz_t());
  arb_set_fmpq(ball, copy, bits);
  fmpq_clear(copy);
}

template <class Function, class... Arguments>
Value by_arb(Function function, const Arguments&... arguments) {
  const auto ball = std::make_shared<Arb>();
  function(*ball, *arguments.ball..., bits);
  Value value(arb_is_finite(*ball) != 0 ? Kind::number : Kind::undecided);
  value.ball = ball;
  return value;
}

Value exactly(const Fraction& rational, const Fraction& pi_multiple) {
  if (pi_multiple == 0) return rational;
  Value value = by_arb(arb_add, Value(rational), by_arb(arb_mul, Value(pi_multiple), by_arb(arb_const_pi)));
  value.exact = Exact{rational, pi_multiple};
  return value;
}

std::optional<Fraction> multiple_of_pi(const Value& a) {
  if (!a.exact || a.exact->rational != 0) return std::nullopt;
  return a.exact->pi_multiple;
}

// The sine of a rational multiple of pi is rational only at these multiples of pi/6.
Value sine(const Value& a) {
  const auto multiple = multiple_of_pi(a);
  if (multiple && whole_part(6 * *multiple) == 6 * *multiple) {
    static const std::map<long, int> doubled{{0, 0}, {1, 1},  {3, 2},  {5, 1},
                                             {6, 0}, {7, -1}, {9, -2}, {11, -1}};
    const Fraction sixths = 6 * *multiple - 12 * whole_part(*multiple / 2);
    if (const auto found = doubled.find(sixths.get_num().get_si()); found != doubled.end())
      return fraction(found->second, 2);
  }
  return by_arb(arb_sin, a);
}

Value cosine(const Value& a) { return sine(a + exactly(0, fraction(1, 2))); }

Value whole_power(const Value& base, long exponent) {
  Value product = 1;
  for (long i = 0; i < std::abs(exponent); ++i) product = product * base;
  return exponent < 0 ? 1 / product : product;
}

std::optional<Fraction> rational_root(const Fraction& value, unsigned long degree) {
  Fraction root;
  if (mpz_root(root.get_num_mpz_t(), value.get_num_mpz_t(), degree) == 0) return std::nullopt;
  if (mpz_root(root.get_den_mpz_t(), value.get_den_mpz_t(), degree) == 0) return std::nullopt;
  return root;
}

Value constant_power(const Value& base, const Value& exponent) {
  const auto ratio = exponent.as_fraction();
  if (ratio && ratio->get_den() == 1) return whole_power(base, ratio->get_num().get_si());
  const auto sign = base.sign();
  if (!sign) return undecided();
  if (*sign < 0) return undefined();
  if (*sign == 0) return exponent.sign() == 1 ? Value(0) : undefined();
  if (const auto rational = base.as_fraction(); rational && ratio) {
    if (const auto root = rational_root(*rational, ratio->get_den().get_ui()))
      return whole_power(*root, ratio->get_num().get_si());
  }
  return by_arb(arb_pow, base, exponent);
}

Value logarithm(const Value& a) {
  const auto sign = a.sign();
  if (!sign) return undecided();
  if (*sign <= 0) return undefined();
  return (a - 1).sign() == 0 ? Value(0) : by_arb(arb_log, a);
}

Value larger(const Value& a, const Value& b) {
  if (const auto sign = (a - b).sign()) return *sign > 0 ? a : b;
  return by_arb(arb_max, a, b);
}

Value called(const std::string& function, const std::vector<Value>& arguments) {
  const Value& a = arguments.front();
  const Value& b = arguments.back();
  if (arguments.size() > 2) throw std::logic_error("the oracle's functions take at most two arguments");
  if (function == "sqrt") return constant_power(a, fraction(1, 2));
  if (function == "exp") return a.sign() == 0 ? Value(1) : by_arb(arb_exp, a);
  if (function == "log") return logarithm(a);
  if (function == "sin") return sine(a);
  if (function == "cos") return cosine(a);
  if (function == "tan") return sine(a) / cosine(a);
  if (function == "atan") return a.sign() == 0 ? a : by_arb(arb_atan, a);
  if (function == "abs") return larger(a, 0 - a);
  if (function == "max") return larger(a, b);
  if (function == "min") return 0 - larger(0 - a, 0 - b);
  if (function == "floor") return floor_of(a);
  if (function == "frac") return a - floor_of(a);
  if (function == "mod") return a - b * floor_of(a / b);
  throw std::logic_error("the oracle does not know " + function);
}

Value compared(const std::string& relation, const Value& a, const Value& b) {
  const auto sign = (a - b).sign();
  if (!sign) return undecided();
  if (relation == "!=") return *sign != 0 ? 1 : 0;
  return relation.find(std::string_view("<=>").at(*sign + 1)) != std::string::npos ? 1 : 0;
}

Value number_of(const std::string& text) {
  const std::size_t mark = text.find_first_of("eE");
  std::string digits = text.substr(0, mark);
  long exponent = mark == std::string::npos ? 0 : std::stol(text.substr(mark + 1));
  if (const std::size_t point = digits.find('.'); point != std::string::npos)
    exponent -= static_cast<long>(digits.erase(point, 1).size() - point);
  const Value whole = Fraction(digits, 10);
  return exponent == 0 ? whole : whole * whole_power(10, exponent);
}

Value named(const std::string& name, const Point& point) {
  if (name == "pi") return exactly(0, 1);
  if (name == "golden") return (constant_power(5, fraction(1, 2)) - 1) / 2;
  return point.at(name);
}

bool varies(const Syntax& syntax, const Point& point) {
  if (syntax.kind == Syntax::Kind::name) return point.contains(syntax.text);
  return std::ranges::any_of(syntax.children, [&](const Syntax& child) { return varies(child, point); });
}

Value value_of(const Syntax& syntax, const Point& point) {
  if (syntax.kind == Syntax::Kind::call && syntax.text == "if") {
    const Value condition = value_of(syntax.children[0], point);
    if (const auto sign = condition.sign()) return value_of(syntax.children[*sign != 0 ? 1 : 2], point);
    return condition.is_undefined() ? undefined() : undecided();
  }
  std::vector<Value> parts;
  Kind worst = Kind::number;
  for (const Syntax& child : syntax.children)
    worst = std::max(worst, parts.emplace_back(value_of(child, point)).kind);
  if (worst != Kind::number) return Value(worst);
  switch (syntax.kind) {
    case Syntax::Kind::number: return number_of(syntax.text);
    case Syntax::Kind::name: return named(syntax.text, point);
    case Syntax::Kind::call: return called(syntax.text, parts);
    case Syntax::Kind::negation: return 0 - parts[0];
    case Syntax::Kind::divisor: return 1 / parts[0];
    case Syntax::Kind::comparison: return compared(syntax.text, parts[0], parts[1]);
    case Syntax::Kind::power:
      if (!varies(syntax.children[1], point)) return constant_power(parts[0], parts[1]);
      // The domain is wider if the exponent is a constant in disguise, which a point cannot tell.
      return parts[0].sign() == 1 ? by_arb(arb_pow, parts[0], parts[1]) : undecided();
    case Syntax::Kind::sum:
    case Syntax::Kind::product: break;
  }
  Value total = parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i)
    total = syntax.kind == Syntax::Kind::sum ? total + parts[i] : total * parts[i];
  return total;
}

}  // namespace

Value::Value(const Fraction& number) {
  const auto rounded = std::make_shared<Arb>();
  assign(*rounded, number);
  ball = rounded;
  if (mpz_sizeinbase(number.get_den_mpz_t(), 2) <= longest_exact_bits) exact = Exact{number};
}

std::optional<Fraction> Value::as_fraction() const {
  if (!exact || exact->pi_multiple != 0) return std::nullopt;
  return exact->rational;
}

std::optional<int> Value::sign() const {
  if (!is_number()) return std::nullopt;
  if (exact && exact->pi_multiple == 0) return sgn(exact->rational);
  if (arb_contains_zero(*ball) != 0) return std::nullopt;
  return arb_is_positive(*ball) != 0 ? 1 : -1;
}

std::string Value::text() const {
  if (!is_number()) return is_undefined() ? "undefined" : "undecided";
  if (const auto rational = as_fraction()) return rational->get_str();
  const std::unique_ptr<char, void (*)(void*)> digits(arb_get_str(*ball, 20, 0), flint_free);
  return digits.get();
}

Value operator+(const Value& a, const Value& b) {
  if (!a.is_number() || !b.is_number()) return Value(std::max(a.kind, b.kind));
  if (!a.exact || !b.exact) return by_arb(arb_add, a, b);
  return exactly(a.exact->rational + b.exact->rational, a.exact->pi_multiple + b.exact->pi_multiple);
}

Value operator-(const Value& a, const Value& b) { return a + -1 * b; }

Value operator*(const Value& a, const Value& b) {
  if (!a.is_number() || !b.is_number()) return Value(std::max(a.kind, b.kind));
  if (a.sign() == 0 || b.sign() == 0) return 0;
  if (!a.exact || !b.exact) return by_arb(arb_mul, a, b);
  const Exact& left = *a.exact;
  const Exact& right = *b.exact;
  if (left.pi_multiple != 0 && right.pi_multiple != 0) return by_arb(arb_mul, a, b);
  return exactly(left.rational * right.rational,
                 left.rational * right.pi_multiple + left.pi_multiple * right.rational);
}

Value operator/(const Value& a, const Value& b) {
  if (a.is_undefined() || b.is_undefined() || b.sign() == 0) return undefined();
  if (!b.sign()) return undecided();
  const auto divisor = b.as_fraction();
  return a * (divisor ? Value(Fraction(1 / *divisor)) : by_arb(arb_inv, b));
}

Value floor_of(const Value& a) {
  if (!a.is_number()) return a;
  if (const auto rational = a.as_fraction()) return whole_part(*rational);
  const Value whole = by_arb(arb_floor, a);
  if (!whole.is_number() || arb_is_exact(*whole.ball) == 0) return undecided();
  const arf_srcptr centre = arb_midref(static_cast<arb_srcptr>(*whole.ball));
  if (arf_cmpabs_2exp_si(centre, 60) > 0) return undecided();
  return Fraction(arf_get_si(centre, ARF_RND_FLOOR));
}

Value Oracle::at(const Point& point) const { return value_of(syntax_, point); }

}  // namespace rotcert::test
