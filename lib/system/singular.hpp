#pragma once

#include "system/box.hpp"

namespace rotcert::core {

/// Contains `expr` at almost every base point of the box, for every x and parameter at which it is defined.
/// Unlike a plain enclosure it can be bounded where 0/0 or 0 log 0 lies at an end of one of the base's spans,
/// and it shows the sign beside a multiple zero there.
Interval<Float128> range_off_ends(const Expr& expr, const Box& box);

/// Where to split a span: at a zero of a divisor or of a logarithm's argument if one is found exactly, so that
/// it becomes an end, and otherwise near the middle.
Real split_point_for(const Expr& expr, const Span& span);

}  // namespace rotcert::core
