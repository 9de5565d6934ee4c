#pragma once

#include "system/law.hpp"
#include "system/value.hpp"

namespace rotcert::core {

/// The mean under a continuous law of a function whose values are whole numbers within `bounds`. It is about
/// 2^-bits wide, unless the function is too rough for that or `is_late` says to stop.
Value mean_turns(const Expr& function, const Law& law, Bounds<std::int64_t> bounds, long bits,
                 const std::function<bool()>& is_late);

}  // namespace rotcert::core
