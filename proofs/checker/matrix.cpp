#include "matrix.hpp"

#include "prover.hpp"

namespace rotcert::checker {

Expr standard_start(const Matrix& m) {
  const auto below = [&] {
    return choose(
        less(m.c, 0),
        [&] {
          return apply(Op::angle, {-m.c, -m.a});
        },
        [] { return Expr(); });
  };
  return choose(
      less(0, m.c),
      [&] {
        return apply(Op::angle, {m.c, m.a});
      },
      below);
}

// Lemma 8.1. Mv is turned from the first column by the angle whose sine and cosine are proportional to their
// cross and dot products.
Expr turn_from_start(const Matrix& m) {
  const auto& [a, b, c, d] = m;
  Expr x = Expr::variable(fibre_variable);
  if (is_zero(a - d) && is_zero(b + c)) return x;
  const Expr sine = apply(Op::sine, {x});
  return apply(Op::angle, {determinant(m) * sine, (a * a + c * c) * cosine(x) + (a * b + c * d) * sine});
}

// Lemma 8.3. The derivative has the sign of cross(Mv, M'v) = A cos^2 + B cos sin + C sin^2. That is never
// negative just if A >= 0, C >= 0 and 4AC >= B^2.
Verdict prove_turning(const Matrix& m, Variable variable, int direction, const Box& box) {
  const auto cross = [&](const Expr& top, const Expr& bottom, const Expr& moved_top, const Expr& moved_bottom) {
    return direction * (top * derivative(moved_bottom, variable) - bottom * derivative(moved_top, variable));
  };
  const Expr first = cross(m.a, m.c, m.a, m.c);
  const Expr mixed = cross(m.a, m.c, m.b, m.d) + cross(m.b, m.d, m.a, m.c);
  const Expr last = cross(m.b, m.d, m.b, m.d);
  for (const Expr& subject : {first, last, 4 * first * last - mixed * mixed})
    if (const Verdict verdict = prove({subject}, box); verdict != Verdict::verified) return verdict;
  return Verdict::verified;
}

}  // namespace rotcert::checker
