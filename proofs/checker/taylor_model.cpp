#include "taylor_model.hpp"

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long most_model_radius_log2 = 1L << 14;

// The sum of |a_j| r^j over j >= 1.
Size majorant(const BallPolynomial& a, const Size& r) {
  Size sum;
  for (long j = arb_poly_degree(a.raw()); j >= 1; --j) sum = (sum + Size(coefficient_of(a, j))) * r;
  return sum;
}

// On |t| <= 1, the terms of f(P(t) - P(0)) from the degree `length` on. Each is at most r^-length times its
// size at any r >= 1, where the majorants bound the sum of all the terms.
Size lost_terms(const BallPolynomial& f, const TaylorModel& x, long length) {
  if (arb_poly_degree(f.raw()) * arb_poly_degree(x.polynomial().raw()) < length) return {};
  Size least = Size::infinite();
  for (long log2 = 0; log2 <= most_model_radius_log2; log2 += 1 + log2 / 8) {
    const Size bound = majorant(f, x.swing(log2)).scaled(-log2 * length);
    if (least < bound) break;
    least = bound;
  }
  return least;
}

// det M / |Mv|^2 for v = (cos pi x, sin pi x), by Lemma 8.1. Each sine occurs once, which keeps balls narrow.
Expr slope_of(const Matrix& m) {
  const Expr twice = 2 * Expr::variable(fibre_variable);
  const Expr first = m.a * m.a + m.c * m.c;
  const Expr second = m.b * m.b + m.d * m.d;
  return determinant(m) / ((first + second) / 2 + (first - second) / 2 * cosine(twice) +
                           (m.a * m.b + m.c * m.d) * apply(Op::sine, {twice}));
}

bool commutes_with_a_turn(const Expr& map) {
  return is_zero(substitute(map, fibre_variable, Expr::variable(fibre_variable) + 1) - map - 1);
}

}  // namespace

TaylorModel::TaylorModel(BallPolynomial balls, Size error)
    : polynomial_(std::move(balls)), error_(std::move(error)) {
  for (long j = 0; j < polynomial_.raw()->length; ++j) {
    mag_struct* radius = arb_radref(polynomial_.raw()->coeffs + j);
    mag_add(error_.raw(), error_.raw(), radius);
    mag_zero(radius);
  }
  _arb_poly_normalise(polynomial_.raw());
}

Size TaylorModel::swing(long radius_log2) const { return majorant(polynomial_, Size(1).scaled(radius_log2)); }

Ball TaylorModel::centre() const {
  Ball value = coefficient_of(polynomial_, 0);
  arb_add_error_mag(value.raw(), error_.raw());
  return value;
}

Ball TaylorModel::range() const {
  Ball values = centre();
  arb_add_error_mag(values.raw(), swing().raw());
  return values;
}

TaylorModel TaylorModel::half(Side side, long bits) const {
  const BallPolynomial inner =
      line_of(ball_of(Expr(Rational(-inward(side), 2)), bits), ball_of(Expr(Rational(1, 2)), bits));
  BallPolynomial part;
  arb_poly_compose(part.raw(), polynomial_.raw(), inner.raw(), bits);
  spend(work_at(bits) * static_cast<std::uint64_t>(1 + part.raw()->length * part.raw()->length));
  return {part, error_};
}

ModelMap::ModelMap(const Expr& map, const std::optional<Matrix>& action, long bits)
    : bits_(bits),
      value_(map, bits),
      expands_slope_(action.has_value()),
      expander_(action ? slope_of(*action) : map, bits),
      is_periodic_(action || commutes_with_a_turn(map)) {}

// The constant term is not used.
std::optional<BallPolynomial> ModelMap::expansion(const Ball& points, long length) {
  auto series = expander_.about(points, expands_slope_ ? length - 1 : length);
  if (series && expands_slope_) arb_poly_integral(series->raw(), series->raw(), bits_);
  return series;
}

// Let c = P(0), |P - c| <= s and |x - P| <= R. Let f be the first n terms of F(c + u). On the range of x, let L
// and M bound the Taylor coefficients of F of the degrees 1 and n. By the mean value inequality and Lagrange,
//     |F(x) - f(P - c)|  <=  L R + M s^n.
std::optional<TaylorModel> ModelMap::image_of(const TaylorModel& x, long length) {
  Ball centre = coefficient_of(x.polynomial(), 0);
  const Size swing = x.swing();
  const Size reach = swing + x.error();
  if (!reach.is_under(0) || !Size(centre).is_under(crude_bits)) return std::nullopt;
  Ball turns;
  arf_floor(arb_midref(turns.raw()), arb_midref(centre.raw()));
  arb_sub(centre.raw(), centre.raw(), turns.raw(), 4 * bits_);
  if (arb_is_exact(centre.raw()) == 0) return std::nullopt;
  Ball points = centre;
  arb_add_error_mag(points.raw(), reach.raw());
  const Interval ends = interval_of(points, bits_);
  if (!is_periodic_ && (sign(ends.lower) < 0 || to_float(1) <= ends.upper)) return std::nullopt;
  const auto everywhere = expansion(points, length + 1);
  auto f = everywhere ? expansion(centre, length) : std::nullopt;
  if (!f) return std::nullopt;

  value_.set(fibre_variable, interval_of(centre, ARF_PREC_EXACT));
  Ball image = ball_of(value_.value().range, bits_);
  if (arb_is_finite(image.raw()) == 0) return std::nullopt;
  arb_add(image.raw(), image.raw(), turns.raw(), bits_);
  arb_poly_set_coeff_arb(f->raw(), 0, image.raw());
  BallPolynomial offset = x.polynomial();
  arb_poly_set_coeff_si(offset.raw(), 0, 0);
  BallPolynomial composed;
  arb_poly_compose_series(composed.raw(), f->raw(), offset.raw(), length, bits_);
  spend(work_at(bits_) * static_cast<std::uint64_t>(length * length));

  Size swing_power;
  mag_pow_ui(swing_power.raw(), swing.raw(), static_cast<ulong>(length));
  const Size carried = Size(coefficient_of(*everywhere, 1)) * x.error();
  const Size remainder = Size(coefficient_of(*everywhere, length)) * swing_power;
  return TaylorModel(composed, carried + remainder + lost_terms(*f, x, length));
}

}  // namespace rotcert::checker
