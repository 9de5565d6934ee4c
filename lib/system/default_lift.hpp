#pragma once

#include "system/lift.hpp"

/// A wrapped map or a matrix gets the standard lift by default. That may jump by whole turns as w varies, and
/// its rotation number is then seldom the one that is meant.
namespace rotcert::core {

/// Whether no lift was asked for, and the maps were typed without one.
bool is_left_to_us(const Model& model, const Lift& asked);

/// Whether the lift was left to us, and is not proved to be the continuous one plus a constant. `model` is as
/// built.
bool default_lift_jumps(const Model& model, const Lift& asked);

/// The default lift's rotation number less the continuous one's, as `mean_turns` finds it. Nothing if the lift
/// was not left to us, if the two are one, or if a matrix has no continuous lift to compare with.
std::optional<Value> excess_over_continuous(const Model& model, const Lift& asked, long bits,
                                            const std::function<bool()>& is_late);

/// Says so, and which lift is the usual one.
std::string note_on_jumps(const Model& model);

/// What the reader should know about the lift that was chosen.
std::vector<std::string> notes_on_lift(const Model& model, const Lift& asked);

}  // namespace rotcert::core
