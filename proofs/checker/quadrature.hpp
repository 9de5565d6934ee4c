#pragma once

#include "size.hpp"

namespace rotcert::checker {

struct GaussNode {
  Ball place;
  Ball weight;
};

/// Gauss's rule on [-1, 1], with weights that sum to 1.
std::vector<GaussNode> gauss_rule(long count, long bits);

/// Contains the mean of an expression over the unit cube of its variables. It must be defined almost everywhere
/// there, and lie in `known`. The result is about 2^-bits wide, unless that takes too much work.
Interval mean_on_cube(const Expr& function, const Interval& known, long bits);

}  // namespace rotcert::checker
