#pragma once

#include "kernel/bracket.hpp"

namespace rotcert::core {

/// A count of marks passed, from below and from above.
using Count = Bounds<std::int64_t>;

constexpr std::int64_t gap_of(const Count& count) { return count.upper.value - count.lower.value; }

/// Two rows of m points of the line, one for each side of the proof. Each row is in order, spans at most one
/// turn, and goes on for ever by z[j + m] = z[j] + 1. Any such marks are sound; good ones lie just outside
/// attractors.
class Marks {
 public:
  /// The single mark 0.
  Marks() : pairs_(1) {}
  /// Throws std::logic_error if a row is not in order, or is far from 0.
  explicit Marks(std::vector<Bracket<double>> pairs);

  [[nodiscard]] static bool are_in_order(std::span<const Bracket<double>> pairs);
  [[nodiscard]] std::size_t size() const { return pairs_.size(); }
  [[nodiscard]] const std::vector<Bracket<double>>& pairs() const { return pairs_; }

  /// The k of Lemma 2.1. With one bracket for each mark: the largest k with lower[j] >= z[j + k] for all j in
  /// the lower row, and the least k with upper[j] <= z[j + k] for all j in the upper row.
  [[nodiscard]] Count count(std::span<const Bracket<double>> brackets) const;

 private:
  std::vector<Bracket<double>> pairs_;
};

}  // namespace rotcert::core
