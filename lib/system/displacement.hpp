#pragma once

#include "system/hypotheses.hpp"
#include "system/model.hpp"
#include "system/moments.hpp"

namespace rotcert::core {

/// The lift with its lift bounds. Under noise a finite variance may stand in for them. Throws InputError if
/// neither is proved.
FibreMap map_with_bounds(const Expr& lift, const Base& base, const Hypotheses& hypotheses, const Place& place);

/// The S of section 16 of the manual, for the displacement of each map. Throws InputError if there is none.
RootMeanSquare displacement_of(const Model& model);

}  // namespace rotcert::core
