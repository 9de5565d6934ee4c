#pragma once

#include "box.hpp"

namespace rotcert::checker {

/// A switch or kink of an expression, whose branch on a box is fixed by the sign of `guard`. The guard is
/// defined wherever the expression is.
struct Branching {
  Expr guard;
  /// For floor or frac, whose argument is guard + level and lies in [level - 1, level + 1).
  std::optional<Rational> level{};
};

/// An innermost one, if there is any.
std::optional<Branching> some_branching(const Expr& expr, const Box& box);

/// Equals the expression at each point of the branching's box where that is defined and the guard has this
/// sign: 1, 0 or -1. It is empty if there is no such point.
std::optional<Expr> branch_of(const Expr& expr, const Branching& branching, int guard_sign);

/// The constants c for which a - c b lacks a product of atoms that both have.
std::vector<Expr> cancelling_ratios(const Expr& a, const Expr& b);

/// The value of floor, frac or step of a, where the floor or step is `level`.
inline Expr switch_at_level(Op op, const Expr& a, const Rational& level) {
  return op == Op::frac ? a - level : level;
}

}  // namespace rotcert::checker
