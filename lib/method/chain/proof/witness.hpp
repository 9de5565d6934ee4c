#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

/// For each side, the value V(s, j) of each state s and mark j, at s N + j, in units of 2^-scale_bits. It does
/// not decrease in j, and goes on by V(s, j + N) = V(s, j) + 1.
struct ChainValues {
  int scale_bits = 0;
  Bounds<std::vector<std::int64_t>> sides;
};

struct ChainWitness {
  std::size_t marks = 0;
  /// 0 on a finite base and for additive noise.
  std::size_t cells = 0;
  std::optional<Bounds<std::size_t>> noise_marks;
  ChainValues values;
};

/// Two rows of m marks, as indices of the N marks j / N. The claim is that every map of state s takes the lower
/// row at least counts[s] marks on, and the upper row at most that far.
struct CommonMarks {
  Bounds<std::vector<std::int64_t>> rows;
  /// One for each state of a finite base, and one in all on a continuous base.
  std::vector<std::int64_t> counts{};
};

struct CommonMarksWitness {
  /// N.
  std::size_t grid = 0;
  CommonMarks marks;
  /// Of the states; empty if all counts are equal.
  std::vector<Real> weights;
};

}  // namespace rotcert::core
