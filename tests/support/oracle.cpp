#include "support/oracle.hpp"

#include <mpfr.h>

#include <map>

#include "arithmetic/decimal.hpp"
#include "formula/syntax.hpp"
#include "support/arb.hpp"

namespace rotcert::test {
namespace {

using core::Rational;
using core::Syntax;
using Kind = Syntax::Kind;

constexpr slong bits = 6000;

Arb from(const Rational& value) {
  Arb above;
  Arb below;
  arb_set_str(above, numerator(value).str().c_str(), 4 * bits);
  arb_set_str(below, denominator(value).str().c_str(), 4 * bits);
  arb_div(above, above, below, bits);
  return above;
}

Rational to_rational(arf_srcptr value) {
  MPFR_DECL_INIT(wide, bits + 64);
  arf_get_mpfr(wide, value, MPFR_RNDN);
  Rational exact;
  mpfr_get_q(exact.backend().data(), wide);
  return exact;
}

void call(const std::string& name, Arb& out, std::vector<Arb>& in) {
  static const std::map<std::string, void (*)(arb_ptr, arb_srcptr, slong)> unary{
      {"sqrt", arb_sqrt}, {"exp", arb_exp},   {"log", arb_log},      {"sin", arb_sin},
      {"cos", arb_cos},   {"tan", arb_tan},   {"atan", arb_atan},    {"floor", arb_floor},
      {"asin", arb_asin}, {"acos", arb_acos}, {"sinh", arb_sinh},    {"cosh", arb_cosh},
      {"tanh", arb_tanh}, {"ceil", arb_ceil}, {"sinpi", arb_sin_pi}, {"cospi", arb_cos_pi}};
  if (unary.contains(name)) return unary.at(name)(out, in[0], bits);
  if (name == "atan2") return arb_atan2(out, in[0], in[1], bits);
  if (name == "sign") return arb_sgn(out, in[0]);
  if (name == "abs") return arb_abs(out, in[0]);
  if (name == "min") return arb_min(out, in[0], in[1], bits);
  if (name == "max") return arb_max(out, in[0], in[1], bits);
  if (name == "if") {
    return arb_is_exact(in[0]) != 0 ? arb_set(out, in[arb_is_zero(in[0]) != 0 ? 2 : 1])
                                    : arb_indeterminate(out);
  }
  const Arb modulus = name == "mod" ? in[1] : Arb(1);
  arb_div(out, in[0], modulus, bits);
  arb_floor(out, out, bits);
  arb_mul(out, out, modulus, bits);
  arb_sub(out, in[0], out, bits);
}

Arb value_of(const Syntax& syntax, const Rational& x, const Rational& w) {
  if (syntax.kind == Kind::number) return from(core::parse_decimal(syntax.text).value().value);
  if (syntax.kind == Kind::name && syntax.text != "pi") return from(syntax.text == "x" ? x : w);
  std::vector<Arb> in;
  for (const Syntax& child : syntax.children) in.push_back(value_of(child, x, w));
  Arb out(syntax.kind == Kind::product ? 1 : 0);
  for (const Arb& part : in) (syntax.kind == Kind::product ? arb_mul : arb_add)(out, out, part, bits);
  if (syntax.kind == Kind::name) arb_const_pi(out, bits);
  if (syntax.kind == Kind::negation) arb_neg(out, in[0]);
  if (syntax.kind == Kind::divisor) arb_inv(out, in[0], bits);
  if (syntax.kind == Kind::power) arb_pow(out, in[0], in[1], bits);
  if (syntax.kind == Kind::call) call(syntax.text, out, in);
  if (syntax.kind == Kind::comparison) {
    arb_set_si(out, (arb_lt(in[0], in[1]) != 0) == syntax.text.starts_with('<') ? 1 : 0);
    if (arb_overlaps(in[0], in[1]) != 0) arb_indeterminate(out);
  }
  return out;
}

}  // namespace

std::optional<core::Range> oracle(const std::string& formula, const Rational& x, const Rational& w) {
  const Arb value = value_of(core::parse_formula(formula), x, w);
  const arb_srcptr ball = value;
  if (arb_is_finite(ball) == 0 || mag_cmp_2exp_si(arb_radref(ball), -4500) > 0) return std::nullopt;
  const Rational centre = to_rational(arb_midref(ball));
  const Rational radius = mag_is_zero(arb_radref(ball)) != 0 ? Rational(0) : core::power_of_two(-4500);
  return core::Range{{centre - radius}, {centre + radius}};
}

const std::vector<std::string>& assorted_formulas() {
  static const std::vector<std::string> formulas{"w + 0.1",
                                                 "w*0.3",
                                                 "0.7*w + 1/3",
                                                 "w^2",
                                                 "1/w",
                                                 "(w - 0.3)^5/(1 + w^2)",
                                                 "sqrt(abs(w))",
                                                 "exp(w)",
                                                 "log(abs(w))",
                                                 "abs(w)^(4/3)",
                                                 "(1 + w^2)^w",
                                                 "sin(2*pi*w)",
                                                 "cos(w)",
                                                 "tan(w/3)",
                                                 "atan(w)",
                                                 "atan(1/w)",
                                                 "atan2(sin(3*w), w - 0.4)",
                                                 "asin(w/sqrt(1 + w^2))",
                                                 "acos(0.9*sin(w))",
                                                 "sinh(w/2) + 2*cosh(w/3)",
                                                 "tanh(w)",
                                                 "sinpi(w) + 2*cospi(w/3)",
                                                 "sign(w - 0.3)*ceil(2*w)",
                                                 "min(w, 0.3)",
                                                 "max(w^2, 1 - w)",
                                                 "floor(3*w)",
                                                 "frac(5*w^2)",
                                                 "mod(w, 0.7)",
                                                 "if(w < 0.3, sin(w), -w)",
                                                 "(w + sqrt(2))*(w/3 - pi)/(1 + sqrt(3))",
                                                 "-sin(-w - 7*pi/2)*cos(pi*(w + 5/3))"};
  return formulas;
}

}  // namespace rotcert::test
