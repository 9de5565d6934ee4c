#include "matrix_lift.hpp"

#include "size.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

// About the number of interval operations in one composition or one value.
constexpr std::uint64_t operations_per_lift = 32;

// z e(-t).
Complex turned_back(const Complex& z, const Ball& t, long bits) {
  Ball angle;
  arb_mul_si(angle.raw(), t.raw(), -2, bits);
  Complex result;
  arb_sin_cos_pi(acb_imagref(result.raw()), acb_realref(result.raw()), angle.raw(), bits);
  acb_mul(result.raw(), result.raw(), z.raw(), bits);
  return result;
}

// Contains Arg(1 + z) / pi for a z with |z| < 1. That is in [-1/2, 1/2], however wide the ball is.
Ball bend_of(const Complex& z, long bits) {
  Ball real;
  Ball imaginary;
  arb_add_si(real.raw(), acb_realref(z.raw()), 1, bits);
  acb_get_imag(imaginary.raw(), z.raw());
  const Interval from_above = interval::angle(interval_of(real, bits), interval_of(imaginary, bits), bits);
  return ball_of(interval::add(interval::of({1, 2}, bits), interval::negative(from_above), bits), bits);
}

}  // namespace

// 2A = a + d + i (c - b), and 2B = a - d + i (c + b).
MatrixLift::MatrixLift(const Matrix& m, const Expr& start, long bits) : bits_(bits) {
  const auto complex = [&](const Expr& real, const Expr& imaginary) {
    Complex z;
    acb_set_arb_arb(z.raw(), ball_of(real, bits).raw(), ball_of(imaginary, bits).raw());
    return z;
  };
  acb_div(mu_.raw(), complex(m.a - m.d, m.c + m.b).raw(), complex(m.a + m.d, m.c - m.b).raw(), bits);
  arb_sub(theta_.raw(), ball_of(start, bits).raw(), bend_of(mu_, bits).raw(), bits);
}

Ball MatrixLift::operator()(const Ball& x) const {
  spend(operations_per_lift * work_at(bits_));
  Ball image = bend_of(turned_back(mu_, x, bits_), bits_);
  arb_add(image.raw(), image.raw(), x.raw(), bits_);
  arb_add(image.raw(), image.raw(), theta_.raw(), bits_);
  return image;
}

// With nu = mu' e(-theta), the product has A'' = A' A (1 + nu conj(mu)) and B'' = A' A (mu + nu). So
//     mu'' = (mu + nu) / (1 + nu conj(mu)),        theta'' = theta + theta' + Arg(1 + nu conj(mu)) / pi.
// That lift differs from G' after G by a whole number, which is continuous in mu and mu', and 0 where both are.
MatrixLift MatrixLift::then(const MatrixLift& next) const {
  spend(operations_per_lift * work_at(bits_));
  const Complex nu = turned_back(next.mu_, theta_, bits_);
  Complex cross;
  acb_conj(cross.raw(), mu_.raw());
  acb_mul(cross.raw(), cross.raw(), nu.raw(), bits_);
  MatrixLift product = *this;
  arb_add(product.theta_.raw(), theta_.raw(), next.theta_.raw(), bits_);
  arb_add(product.theta_.raw(), product.theta_.raw(), bend_of(cross, bits_).raw(), bits_);
  acb_add_si(cross.raw(), cross.raw(), 1, bits_);
  acb_add(product.mu_.raw(), mu_.raw(), nu.raw(), bits_);
  acb_div(product.mu_.raw(), product.mu_.raw(), cross.raw(), bits_);
  return product;
}

// By squaring, as each composition may lose a few bits.
MatrixLift MatrixLift::repeated(std::int64_t times) const {
  if (times == 1) return *this;
  const MatrixLift half = repeated(times / 2);
  return times % 2 == 0 ? half.then(half) : half.then(half).then(*this);
}

}  // namespace rotcert::checker
