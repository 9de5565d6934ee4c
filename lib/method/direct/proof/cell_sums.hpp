#pragma once

#include "arithmetic/rational.hpp"
#include "kernel/bracket.hpp"

namespace rotcert::core {

/// Integrals over some cells.
struct CellSums {
  /// Brackets enter in units of 2^-32, rounded outward.
  static constexpr int fraction_bits = 32;

  Integer volume;
  Bounds<Integer> counts;
  Bounds<Integer> brackets;

  void add(const Integer& size, const Bracket<double>& bracket) {
    const auto& [lower, upper] = bracket;
    volume += size;
    counts.lower.value += size * lower.value.turns;
    counts.upper.value += size * ceil_of(upper.value);
    const auto units = [](const Position<double>& position) {
      return (Integer(position.turns) << fraction_bits) +
             static_cast<std::int64_t>(position.fraction * (std::int64_t{1} << fraction_bits));
    };
    brackets.lower.value += size * units(lower.value);
    brackets.upper.value += size * (units(upper.value) + (upper.value.fraction > 0 ? 1 : 0));
  }

  void add(const CellSums& other) {
    volume += other.volume;
    counts.lower.value += other.counts.lower.value;
    counts.upper.value += other.counts.upper.value;
    brackets.lower.value += other.brackets.lower.value;
    brackets.upper.value += other.brackets.upper.value;
  }
};

inline Range scaled(const Bounds<Integer>& sum, const Rational& scale) {
  return Range{{sum.lower.value}, {sum.upper.value}} * scale;
}

}  // namespace rotcert::core
