#pragma once

#include "system.hpp"

/// Formulas for the envelopes of a lift that need not be monotone (section 20).
namespace rotcert::checker {

/// Formulas on [0, 1) of lifts that are defined, monotone and of degree one for almost every w of a box. There
///     outer.lower <= F- <= inner.lower        and        inner.upper <= F+ <= outer.upper.
struct Envelopes {
  Bounds<Expr> inner;
  Bounds<Expr> outer;
  /// Otherwise the inner maps are the envelopes themselves.
  bool has_slack = false;
};

/// The greater of the two on the upper side, and the less on the lower.
inline Expr outermost(Side side, const Expr& a, const Expr& b) {
  return side == Side::upper ? max(a, b) : apply(Op::min, {a, b});
}

/// Each throws a Rejection unless the map has the shape.
Envelopes envelopes_of_sine(const Expr& map, const Box& box);
Envelopes envelopes_of_plan(const Field& plan, const Expr& map, const System& system);
/// For a plan that has "rises" and "slack", and perhaps "falls".
Envelopes envelopes_of_rises(const Field& plan, const Expr& map, const Scope& scope, const Box& cell);

}  // namespace rotcert::checker
