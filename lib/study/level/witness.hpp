#pragma once

#include "method/proof/bounded.hpp"

namespace rotcert::core {

/// Bounds on the rotation number of the lift at one value of the parameter, plus `shift`.
struct LevelPoint {
  enum class Side { below = -1, equal = 0, above = 1, undecided };

  Real at;
  Rational shift;
  Bounded bounds;
  /// Of the value that is solved for.
  Side side = Side::undecided;
};

/// From the end of the span before it up to `to`, the rotation number is on the side of the point.
struct LevelSpan {
  Real to;
  LevelPoint point;
};

/// The value is taken between two points, which may be one: it is exact there, or Theorem 22.1 applies.
struct Crossing {
  LevelPoint first;
  LevelPoint last;
};

/// What is proved from one end of the range inward.
struct LevelEnd {
  std::vector<LevelSpan> spans;
  std::optional<Crossing> crossing;
};

struct LevelWitness {
  Real from;
  Real to;
  LevelEnd left;
  LevelEnd right;
  /// Contains the value.
  Enclosure value;
};

}  // namespace rotcert::core
