#pragma once

#include "study/envelope/shape.hpp"
#include "system/support.hpp"

namespace rotcert::core {

/// Lemma 20.3 for any lift. It aims at a slack under `tolerance`, with at most `cells` cells of the base.
/// Throws InputError if it finds no finite slack.
Envelopes rise_envelopes(const Expr& lift, const Support& support, const Rational& tolerance,
                         std::size_t cells);

}  // namespace rotcert::core
