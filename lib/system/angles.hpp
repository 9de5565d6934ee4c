#pragma once

#include "system/hypotheses.hpp"

namespace rotcert::core {

/// Lemma 3.4. atan2, with no switch if its arguments are proved to keep off the cut.
Expr principal_angle(const AngleCall& call, Hypotheses& hypotheses);

struct FollowedAngle {
  /// It equals atan2 modulo 2 pi, and is continuous in x wherever the arguments are.
  Expr angle;
  bool may_jump_with_base = false;
};

/// The derivative in x of the one function of x in a followed angle, from the arguments as they were before
/// they were turned back. That has far tighter enclosures. `known` serves for the arguments.
std::optional<KnownSlope> slope_within(const Expr& angle, const AngleCall& call,
                                       std::span<const KnownSlope> known);

/// Lemma 3.4. Samples suggest how to turn the arguments back; what is used of that is proved.
std::optional<FollowedAngle> followed_angle(const AngleCall& call, Hypotheses& hypotheses);

}  // namespace rotcert::core
