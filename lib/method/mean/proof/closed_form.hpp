#pragma once

#include "system/box.hpp"

namespace rotcert::core {

/// The mean by volume of a formula over a box that holds all its variables. Nothing unless it is a sum of
/// products of powers of the variables with either sines or exponentials of affine arguments.
std::optional<Real> closed_form_mean(const Expr& formula, const Box& box);

}  // namespace rotcert::core
