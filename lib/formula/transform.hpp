#pragma once

#include "formula/functions.hpp"

namespace rotcert::core {

Expr substitute(const Expr& expr, Variable variable, const Expr& value);

/// `expr` with each floor, frac or step of the same kind and argument as `target` replaced by the branch on
/// which the floor or the step equals `level`.
Expr resolve_switch(const Expr& expr, const Atom& target, const Integer& level);

/// The derivative, wherever the switches are constant and the other atoms smooth. At a kink of abs, min or max
/// its enclosure over a box holds both slopes, so the mean value inequality holds there too.
Expr derivative(const Expr& expr, Variable variable);

}  // namespace rotcert::core
