#pragma once

#include "study/sheet/filling.hpp"
#include "study/sweep/grid.hpp"

namespace rotcert::core {

Swept sweep_with(const System& system, const SweepOptions& options, const Dispatch& dispatch);

}  // namespace rotcert::core
