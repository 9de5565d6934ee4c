#pragma once

#include "formula/functions.hpp"

namespace rotcert::core {

/// Right if `expr` is defined at the value. It is the limit there only if `expr` is continuous up to it.
/// A divisor that becomes a constant and is not proved to differ from 0 makes its part Expr::undefined().
Expr substitute(const Expr& expr, Variable variable, const Expr& value);

/// The floor or the step whose value tells which branch a switch is on.
Expr level_of(const Atom& switch_atom);

/// `expr` with each floor, frac or step of the same kind and argument as `target` replaced by the branch on
/// which the floor or the step equals `level`. Right where that branch is taken.
Expr resolve_switch(const Expr& expr, const Atom& target, const Integer& level);

/// Right where `target` equals `value`.
Expr replace_atom(const Expr& expr, const Atom& target, const Expr& value);

/// A simpler formula for the derivative of one atom.
struct KnownSlope {
  Expr atom;
  Expr slope;
};

/// Along a segment in `variable` on which `expr` is defined, the result is defined and equals the derivative at
/// almost every point. That holds for every x and parameter, and almost every value of the other variables.
/// It says nothing at a single point, nor about jumps; where `expr` is continuous, it gives the mean value
/// inequality.
Expr derivative(const Expr& expr, Variable variable, std::span<const KnownSlope> known = {});

}  // namespace rotcert::core
