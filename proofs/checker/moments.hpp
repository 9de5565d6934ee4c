#pragma once

#include "size.hpp"
#include "system.hpp"

/// Finite variances, from the form of an expression (Lemma 16.2).
namespace rotcert::checker {

/// At least the root of the mean of sup |expr|^2, or infinite. `box` is the support of the law, and the spans
/// of any other variables, over which the supremum is taken.
Size root_mean_square(const Expr& expr, const ProductLaw& law, const Box& box);

/// The S of section 16, for a map of the system. Throws a Rejection if none is found.
Size displacement_norm(const Expr& map, const System& system);

}  // namespace rotcert::checker
