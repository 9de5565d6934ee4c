#pragma once

#include "system/law.hpp"
#include "system/value.hpp"

namespace rotcert::core {

/// The mean under a continuous law of a function whose values are whole numbers, within `bounds` if there are
/// any. It is about 2^-bits wide, unless the function is too rough for that or `is_late` says to stop. Throws
/// InputError if it is not proved to have a variance.
Value mean_turns(const Expr& function, const Law& law, const std::optional<Bounds<std::int64_t>>& bounds,
                 long bits, const std::function<bool()>& is_late);

}  // namespace rotcert::core
