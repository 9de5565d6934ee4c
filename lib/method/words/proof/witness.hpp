#pragma once

#include "formula/real.hpp"

namespace rotcert::core {

/// Theorem 5.5.
struct WordsWitness {
  /// The ends of the letters' intervals, from 0 to 1.
  std::vector<Real> ends;
  std::uint64_t moves = 0;
  long bits = 0;
  /// For each letter.
  std::vector<Bounds<Rational>> marks;
};

/// A row of marks for each side.
using MarkRows = Bounds<std::vector<Rational>>;

/// Theorem 23.2.
struct SubstitutionWitness {
  std::size_t level = 0;
  long bits = 0;
  /// For each letter.
  std::vector<MarkRows> marks;
};

}  // namespace rotcert::core
