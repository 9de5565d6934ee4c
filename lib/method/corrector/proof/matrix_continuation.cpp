#include "method/corrector/proof/matrix_continuation.hpp"
#include "formula/algebra.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

// Twice the constant of pi dF/dw, and twice its factors before the cosine and the sine of 2 pi F. They come
// from the derivative of the matrix times its inverse.
std::array<Expr, 3> speeds_of(const Matrix& matrix, Variable variable) {
  const auto& [a, b, c, d] = matrix;
  const auto slope = [&](const Expr& entry) { return derivative(entry, variable); };
  const Expr above = slope(b) * a - slope(a) * b;
  const Expr below = slope(c) * d - slope(d) * c;
  const Expr across = slope(d) * a - slope(c) * b - slope(a) * d + slope(b) * c;
  const Expr determinant = matrix.determinant();
  return {(below - above) / determinant, (below + above) / determinant, across / determinant};
}

}  // namespace

std::optional<Continuation::Bound> MatrixContinuation::on_strip(const Box& box, double height) const {
  using E = Elementary<Float128>;
  const auto& [a, b, c, d] = matrix_;
  const Decorated<Float128> flatness =
      enclosure_on(4 * matrix_.determinant() / ((a + d) * (a + d) + (c - b) * (c - b)), box);
  const Decorated<Float128> start = enclosure_on(start_, box);
  if (!(flatness.range.lower() > 0) || !is_bounded(start.range)) return std::nullopt;
  const Interval<Float128> one(1);
  const Interval<Float128> k = E::sqrt(one - std::min(flatness.range.lower(), Float128(1)));
  const Interval<Float128> radius = E::exp(Float128(2) * E::pi() * Float128(height));
  const Interval<Float128> gap = one - k * radius;
  if (!(gap.lower() > 0)) return std::nullopt;
  return Continuation::Bound{{to_doubles(abs(start.range) + one - E::log(gap) / E::pi()).upper()},
                             {to_doubles(E::log((radius - k) / gap) / (Float128(2) * E::pi())).upper()}};
}

std::optional<Continuation::Bound> MatrixContinuation::on_rectangle(const Box& box,
                                                                    const Continuation::Boxes& boxes,
                                                                    Variable variable, Job& job) {
  using I = Interval<double>;
  job.record(0, 2e5);
  const Decorated<Float128> start = enclosure_on(start_, box);
  if (!speeds_.contains(variable)) {
    const std::array<Expr, 3> speeds = speeds_of(matrix_, variable);
    // The entries themselves must be analytic too, and the determinant not 0.
    speeds_.try_emplace(variable, std::array{speeds[0], speeds[1], speeds[2], matrix_.a, matrix_.b, matrix_.c,
                                             matrix_.d, 1 / matrix_.determinant()});
  }
  ComplexEvaluator<double>& speeds = speeds_.at(variable);
  if (!start.defined || !start.continuous || !is_bounded(start.range) || !speeds.size_on(boxes))
    return std::nullopt;
  const I two_pi = 2.0 * Elementary<double>::pi();
  const auto speed_at = [&](double height) {
    const I growth = Elementary<double>::exp(two_pi * height);
    return (modulus(speeds.output(0)) +
            (modulus(speeds.output(1)) + modulus(speeds.output(2))) * (growth + 1.0 / growth) / 2.0) /
           two_pi;
  };
  const ComplexBox<double>& rectangle = boxes.at(index_of(variable));
  const auto reached = [&](double height) { return (speed_at(height) * norm(rectangle.imaginary)).upper(); };
  double height = 0;
  for (int round = 0; round < 6 && height < 1; ++round) height = 1.02 * reached(height) + 0x1p-60;
  if (!(height < 1 && reached(height) < height)) return std::nullopt;
  const I size = I(norm(to_doubles(start.range))) + 1.0 + height + speed_at(0) * width(rectangle.real);
  return Continuation::Bound{{size.upper()}, {height}};
}

}  // namespace rotcert::core
