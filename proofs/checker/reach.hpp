#pragma once

#include "system.hpp"

namespace rotcert::checker {

/// Contains F_w(x) for almost every w of a continuous base and every x in [0, 1). It serves on cells at or near
/// a point where a coefficient is undefined, whose enclosures may be of no use however short they are. For a
/// map with no such point it is the whole line.
Interval reach_of(const System& system);

}  // namespace rotcert::checker
