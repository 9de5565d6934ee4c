#pragma once

#include "system/model.hpp"

namespace rotcert::core {

/// True only if, for almost every base point of `box`, each map is continuous in x on the whole line, and
/// jointly in a free parameter on which no switch depends. The lifts are in the box's own coordinates.
bool is_continuous(const Model& model, const Box& box);

}  // namespace rotcert::core
