#pragma once

#include <variant>

#include "system/prover.hpp"

namespace rotcert::core {

/// The L and H of Lemma 2.3: lower <= F_w(x) <= upper for almost every w and every x in [0, 1].
using LiftBounds = Bounds<std::int64_t>;

/// Contains a formula almost everywhere on `box`, at every x if that has a span. If no bound is found under
/// limits::turns_per_step, a point near which there is none.
std::variant<Range, std::vector<Coordinate>> bound_of(const Expr& formula, const Box& box);

/// For a lift that is non-decreasing, of degree one, and defined almost everywhere on `box`. If no bound is
/// found under limits::turns_per_step, a point near which there is none.
std::variant<LiftBounds, std::vector<Coordinate>> lift_bounds_of(const Expr& lift, const Box& box);

}  // namespace rotcert::core
