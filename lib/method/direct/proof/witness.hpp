#pragma once

#include "system/lift_bounds.hpp"

namespace rotcert::core {

/// The closed interval [from, to] of an axis, in grid units. Both ends are even.
struct GridCell {
  std::int64_t from = 0;
  std::int64_t to = 0;
};

/// The cells are all products of one interval from each axis, with the last axis running fastest.
struct DirectWitness {
  std::uint64_t steps = 0;
  std::vector<std::vector<GridCell>> axes;
  /// For each cell, lower <= F^n_w(0) <= upper at almost every w in it.
  std::vector<Bounds<std::int64_t>> counts;
  /// n times these bounds F^n_w(0) outside the cells, by Lemma 2.3.
  LiftBounds lift_bounds;
};

}  // namespace rotcert::core
