#pragma once

#include "system/box.hpp"

namespace rotcert::core {

/// Simpler expressions, one of which is 0 wherever `expr` is; nothing unless it is one term that has such.
std::optional<std::vector<Expr>> vanishing_factors(const Expr& expr);

/// True only if the points of the box at which `expr` is defined and 0 are a null set. `expr` uses the base's
/// variables alone. The work is taken from `effort`, in atoms evaluated.
bool vanishes_on_null_set(const Expr& expr, const Box& box, long& effort);

}  // namespace rotcert::core
