#pragma once

#include "system/fibre.hpp"
#include "system/keys.hpp"

namespace rotcert::core {

/// The fibre of a map that is typed modulo its period, with `inside` the formula inside the wrapper. Its lift
/// equals that formula modulo the period, and equals it at 0. "Jumps by whole turns" in docs/system-files.md
/// says which lift it is, and Lemma 3.3 that a monotone one is unique.
Fibre wrapped_fibre(const Keys& keys, const Entry& map, const Syntax& inside, const Real& period);

}  // namespace rotcert::core
