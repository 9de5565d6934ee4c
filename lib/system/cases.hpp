#pragma once

#include "system/box.hpp"

namespace rotcert::core {

/// One branch of an expression.
struct Case {
  Expr expr;
  /// It is not negative where this branch is taken.
  Expr guard;
};

/// Takes out one innermost floor, frac, step, abs, min or max. At each point of the box where `expr` is
/// defined, it equals one of the cases. Empty if there is nothing to take out, or only floors with many levels.
std::vector<Case> cases_of(const Expr& expr, const Box& box);

/// Whether `holds` accepts `expr`, or else each of its cases, or theirs, for a few switches deep.
bool holds_by_cases(const Expr& expr, const Box& box, const std::function<bool(const Case&)>& holds);

}  // namespace rotcert::core
