#pragma once

#include "kernel/ball_layout.hpp"
#include "system/matrix.hpp"

namespace rotcert::core {

/// `lay_out` for a lift, with its sum or its action. `matrix` is null, or the one whose action the lift is.
BallProgram lay_out_lift(const Expr& lift, const Matrix* matrix, BallMemory& memory);

}  // namespace rotcert::core
