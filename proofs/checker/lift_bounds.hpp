#pragma once

#include "system.hpp"

namespace rotcert::checker {

/// Contains the value of a lift over the system's base, for almost every w and every x in [0, 1). It serves
/// where no enclosure would: near a point where a coefficient is undefined, and where F_w(0) is a whole number.
Interval lift_bounds_of(const Expr& map, const System& system);

}  // namespace rotcert::checker
