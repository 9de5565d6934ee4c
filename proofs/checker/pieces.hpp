#pragma once

#include "box.hpp"

/// Cutting a box of the base at the jumps and kinks whose places can be named exactly.
namespace rotcert::checker {

/// The expression equals `expr` at almost every point of `box` at which it is defined.
struct Patch {
  Box box;
  Expr expr;
};

/// The patches fill the box and do not overlap. Switches and kinks in its variables are removed where possible.
std::vector<Patch> patches_of(const Expr& expr, const Box& box);

/// A formula without the span's variable, that equals the expression for almost all of its values in the span.
std::optional<Expr> constant_along(const Expr& expr, const Span& span);

}  // namespace rotcert::checker
