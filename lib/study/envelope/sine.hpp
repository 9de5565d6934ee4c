#pragma once

#include "study/envelope/shape.hpp"
#include "system/support.hpp"

namespace rotcert::core {

/// Lemma 20.2: the exact envelopes, if the lift is x plus one sine and a drive.
std::optional<Envelopes> sine_envelopes(const Expr& lift, const Support& support);

}  // namespace rotcert::core
