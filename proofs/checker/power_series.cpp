#include "power_series.hpp"

#include "work.hpp"

namespace rotcert::checker {
namespace {

BallPolynomial constant_series(const Ball& value) { return line_of(value, Ball()); }

Ball whole_ball(long value) {
  Ball ball;
  arb_set_si(ball.raw(), value);
  return ball;
}

// 0 unless the value has one sign, and is not 0, at every point.
int strict_sign(const BallPolynomial& a) { return arb_sgn_nonzero(coefficient_of(a, 0).raw()); }

}  // namespace

Ball coefficient_of(const BallPolynomial& polynomial, long degree) {
  Ball ball;
  arb_poly_get_coeff_arb(ball.raw(), polynomial.raw(), degree);
  return ball;
}

BallPolynomial line_of(const Ball& offset, const Ball& slope) {
  BallPolynomial line;
  arb_poly_set_coeff_arb(line.raw(), 0, offset.raw());
  arb_poly_set_coeff_arb(line.raw(), 1, slope.raw());
  return line;
}

std::optional<BallPolynomial> Expander::about(const Ball& points, long length) {
  length_ = length;
  variable_ = line_of(points, whole_ball(1));
  std::erase_if(known_, [](const auto& entry) { return entry.first->variables != 0; });
  Series series = of(formula_);
  return series && _arb_vec_is_finite(series->raw()->coeffs, series->raw()->length) != 0 ? series : Series();
}

Expander::Series Expander::of(const Expr& expr) {
  BallPolynomial sum;
  for (const auto& [monomial, coefficient] : expr.terms()) {
    Ball scale;
    arb_set_fmpq(scale.raw(), coefficient.raw(), bits_);
    BallPolynomial product = constant_series(scale);
    for (const auto& [atom, exponent] : monomial) {
      Series factor = of(atom);
      if (!factor || (exponent < 0 && strict_sign(*factor) == 0)) return std::nullopt;
      spend(work_at(bits_) * static_cast<std::uint64_t>(1 + factor->raw()->length * length_ / 8));
      if (exponent < 0) arb_poly_inv_series(factor->raw(), factor->raw(), length_, bits_);
      arb_poly_pow_ui_trunc_binexp(factor->raw(), factor->raw(), static_cast<ulong>(std::abs(exponent)),
                                   length_, bits_);
      arb_poly_mullow(product.raw(), product.raw(), factor->raw(), length_, bits_);
    }
    arb_poly_add(sum.raw(), sum.raw(), product.raw(), bits_);
  }
  return sum;
}

const Expander::Series& Expander::of(const Atom& atom) {
  if (const auto found = known_.find(atom); found != known_.end()) return found->second;
  return known_.emplace(atom, afresh(atom)).first->second;
}

Expander::Series Expander::afresh(const Atom& atom) {
  if (atom->variables == 0) return constant_series(ball_of(value_of(atom), bits_));
  if (atom->op == Op::variable) return atom->variables == only(fibre_variable) ? variable_ : Series();
  const std::vector<Expr>& all = atom->arguments;
  const Series first = of(all.front());
  if (!first) return std::nullopt;
  if (atom->op == Op::select) {
    if (arb_poly_is_zero(first->raw()) != 0) return of(all[2]);
    return arb_poly_is_one(first->raw()) != 0 ? of(all[1]) : Series();
  }
  const Series last = all.size() == 1 ? first : of(all.back());
  return last ? of_function(atom->op, *first, *last) : Series();
}

// `b` is the last argument. A branch is taken only if it is taken at every point.
Expander::Series Expander::of_function(Op op, const BallPolynomial& a, const BallPolynomial& b) const {
  const int sign = strict_sign(a);
  BallPolynomial result;
  switch (op) {
    case Op::group: return a;
    case Op::sqrt:
    case Op::log:
      if (sign <= 0) break;
      (op == Op::log ? arb_poly_log_series : arb_poly_sqrt_series)(result.raw(), a.raw(), length_, bits_);
      return result;
    case Op::power:
      if (sign <= 0) break;
      arb_poly_pow_series(result.raw(), a.raw(), b.raw(), length_, bits_);
      return result;
    case Op::exp: arb_poly_exp_series(result.raw(), a.raw(), length_, bits_); return result;
    case Op::sine: arb_poly_sin_pi_series(result.raw(), a.raw(), length_, bits_); return result;
    case Op::angle: return of_angle(a, b);
    case Op::abs:
      if (sign == 0) break;
      arb_poly_neg(result.raw(), a.raw());
      return sign > 0 ? a : result;
    case Op::min:
      arb_poly_sub(result.raw(), b.raw(), a.raw(), bits_);
      if (strict_sign(result) == 0) break;
      return strict_sign(result) > 0 ? a : b;
    case Op::step:
      if (sign == 0) break;
      return constant_series(whole_ball(sign > 0 ? 1 : 0));
    case Op::floor:
    case Op::frac: {
      Ball level;
      arb_floor(level.raw(), coefficient_of(a, 0).raw(), bits_);
      if (arb_is_int(level.raw()) == 0) break;
      arb_poly_sub(result.raw(), a.raw(), constant_series(level).raw(), bits_);
      return op == Op::frac ? result : constant_series(level);
    }
    case Op::variable:
    case Op::pi:
    case Op::select: break;
  }
  return std::nullopt;
}

// atan2(y, x) / pi = 1/2 - atan(x / y) / pi for y > 0.
Expander::Series Expander::of_angle(const BallPolynomial& y, const BallPolynomial& x) const {
  if (strict_sign(y) <= 0) return std::nullopt;
  BallPolynomial angle;
  arb_poly_div_series(angle.raw(), x.raw(), y.raw(), length_, bits_);
  arb_poly_atan_series(angle.raw(), angle.raw(), length_, bits_);
  Ball half_turn;
  arb_const_pi(half_turn.raw(), bits_);
  arb_poly_scalar_div(angle.raw(), angle.raw(), half_turn.raw(), bits_);
  arb_poly_sub(angle.raw(), constant_series(ball_of(Expr(Rational(1, 2)), bits_)).raw(), angle.raw(), bits_);
  return angle;
}

}  // namespace rotcert::checker
