#pragma once

#include "system/base.hpp"
#include "system/fibre.hpp"
#include "system/keys.hpp"

namespace rotcert::core {

/// Each builds the kind that the table names, and proves its hypotheses.
Base build_base(const Keys& keys);
Fibre build_fibre(const Keys& keys);

}  // namespace rotcert::core
