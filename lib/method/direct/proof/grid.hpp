#pragma once

#include "kernel/grid_exchange.hpp"
#include "system/base.hpp"

namespace rotcert::core {

/// With the error bounds that Lemma 4.2 needs. Throws InputError if a cut cannot be computed so closely.
GridExchange on_grid(const Exchange& exchange);

}  // namespace rotcert::core
