#pragma once

#include "system/prover.hpp"

namespace rotcert::core {

/// At least |expr| wherever it is defined on the box, and usually under twice the least such bound. Nothing if
/// no bound is found.
std::optional<Rational> largest_size_on(const Expr& expr, const Box& box);

/// Search: whether one of a few samples is negative, which is far quicker to see than a failed proof.
bool is_seen_negative(const Expr& expr, const Box& box);

}  // namespace rotcert::core
