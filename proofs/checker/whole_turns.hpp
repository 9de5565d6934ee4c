#pragma once

#include "system.hpp"

namespace rotcert::checker {

/// The lift F of a wrapped map, with `degree-one` and `monotone` demanded of it. `typed` is the formula inside
/// the wrapper and `congruent` its form modulo 1, both in turns. Notes in the system whether F may differ from
/// it.
Expr lift_of_wrapped_map(const Expr& typed, const Congruent& congruent, bool is_domain_in_x_proved,
                         System& system, Hypotheses& hypotheses);

}  // namespace rotcert::checker
