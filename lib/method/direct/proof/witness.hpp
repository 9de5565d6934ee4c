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

/// The cells over one interval of w1. The j-th of N has w2 + shear (w1 - its middle) in [j/N, (j + 1)/N].
struct SkewColumn {
  GridCell interval;
  std::uint64_t steps = 0;
  std::uint64_t shear = 0;
  std::vector<Bounds<std::int64_t>> counts{};
};

/// Theorem 24.1.
struct SkewWitness {
  /// In grid units.
  std::int64_t band = 0;
  std::uint64_t returns = 0;
  std::size_t rows = 0;
  std::vector<SkewColumn> columns;
  LiftBounds lift_bounds;
};

}  // namespace rotcert::core
