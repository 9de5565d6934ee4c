#pragma once

#include "system.hpp"

/// The lift that a certificate names, and how it differs from a system's maps.
namespace rotcert::checker {

/// If the continuous lift is named, makes the system's maps that lift. Only a matrix on a continuous base
/// changes.
void follow_if_continuous(const Field& lift, System& system);

/// F(q) - alpha for the lift, so that its floor is the excess of `map` over it.
Expr height_over_lift(const Field& lift, const System& system, const Expr& map);

/// Replaces each map by the lift. It must differ from the map by one integer throughout the system's box.
void take_lift(const Field& lift, System& system);

}  // namespace rotcert::checker
