#pragma once

#include "formula/algebra.hpp"

/// Builders of expressions that know the functions' exact values and symmetries. Each rule holds wherever the
/// function and its arguments are defined. A constant that is outside the domain gives Expr::undefined().
namespace rotcert::core::fn {

Expr pi();
Expr golden();
Expr sqrt(const Expr& a);
Expr exp(const Expr& a);
Expr log(const Expr& a);
/// For a constant exponent and base >= 0; base > 0 unless the exponent is positive.
Expr power(const Expr& base, const Expr& exponent);
/// sin(2 pi turns).
Expr sine(const Expr& turns);
/// cos(2 pi turns).
Expr cosine(const Expr& turns);
/// atan2(|y|, x) / pi, away from the origin.
Expr angle(const Expr& y, const Expr& x);
Expr atan(const Expr& a);
/// The angle of (x, y) in (-pi, pi], away from the origin.
Expr atan2(const Expr& y, const Expr& x);
Expr abs(const Expr& a);
Expr min(const Expr& a, const Expr& b);
Expr max(const Expr& a, const Expr& b);
Expr floor(const Expr& a);
Expr frac(const Expr& a);
/// 1 where a >= 0, else 0.
Expr step(const Expr& a);
/// 1 where a < b, else 0.
Expr less(const Expr& a, const Expr& b);
/// 1 where a = b, else 0.
Expr equal(const Expr& a, const Expr& b);
/// `condition` takes only the values 0 and 1.
Expr select(const Expr& condition, const Expr& then, const Expr& otherwise);

/// The function of `atom`, applied to other arguments.
Expr reapply(const Atom& atom, std::span<const Expr> arguments);

}  // namespace rotcert::core::fn
