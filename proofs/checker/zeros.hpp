#pragma once

#include "box.hpp"

namespace rotcert::checker {

/// Wherever the expression is defined, so are these; and it is 0 just where one of them is.
std::vector<Expr> vanishing_factors(const Expr& expr);

/// True only if the expression is not 0 where it is defined, but for a null set of the almost-all variables of
/// the box. That set does not depend on the other variables.
bool is_rarely_zero(const Expr& expr, const Box& box);

}  // namespace rotcert::checker
