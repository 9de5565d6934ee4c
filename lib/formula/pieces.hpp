#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

/// An open interval, and an expression that equals the original one wherever that is defined on it, but for
/// finitely many points, at which a switch's argument touches a level without crossing it.
struct Piece {
  Real from;
  Real to;
  Expr expr;
};

/// Splits (from, to) where the switches that depend on `variable` alone change branch, and removes them from
/// each piece's expression. A jump that is not found exactly gets a sliver about 2^-bits wide, whose expression
/// keeps the switch; so does a stretch with too many jumps. The pieces are in order and fill the interval.
/// `poll` may throw to end a long search.
std::vector<Piece> split_at_jumps(const Expr& expr, Variable variable, const Real& from, const Real& to,
                                  long bits, const std::function<void()>& poll = {});

/// The same, but only at the jumps of switches whose arguments are affine. The expressions are then right at
/// every point of their open intervals.
std::vector<Piece> split_at_affine_jumps(const Expr& expr, Variable variable, const Real& from, const Real& to);

bool has_switch_in(const Expr& expr, Variable variable);

/// True only if `expr` is real-analytic on the whole space.
bool is_entire(const Expr& expr);

/// True only if `expr` is real-analytic on the whole space and not constant, so that it takes each value on a
/// set of measure zero.
bool has_null_level_sets(const Expr& expr);

}  // namespace rotcert::core
