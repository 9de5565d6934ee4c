#pragma once

#include "arithmetic/rational.hpp"

namespace rotcert::core {

/// Let G be the map of one whole period of the base.
/// Then G^periods(start) >= start + turns on the lower side, and <= on the upper. Either bounds the rotation
/// number of G by turns / periods.
struct Return {
  Rational start;
  std::int64_t turns = 0;
  std::uint64_t periods = 1;
  /// The precision that showed it; 0 for exact arithmetic.
  long bits = 0;

  [[nodiscard]] Rational fraction() const { return ratio(turns, periods); }
};

struct OrbitWitness {
  Bounds<Return> returns;
};

}  // namespace rotcert::core
