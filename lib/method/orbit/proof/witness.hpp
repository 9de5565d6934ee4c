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

/// Theorem 21.1: on [start, end], G^periods(x) - x - turns is at least `lead` on the lower side, and at most
/// its negative on the upper.
struct Passage {
  Round side = Round::down;
  Rational start;
  Rational end;
  std::int64_t turns = 0;
  std::uint64_t periods = 1;
  /// The theorem's r and m.
  std::int64_t neighbour_turns = -1;
  std::uint64_t neighbour_periods = 0;
  Rational lead;
  long bits = 0;
};

struct PassageWitness {
  Passage passage;
  /// For the other side.
  Return other;
};

}  // namespace rotcert::core
