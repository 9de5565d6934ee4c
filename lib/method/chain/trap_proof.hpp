#pragma once

#include "method/attempt.hpp"
#include "method/chain/noise.hpp"

namespace rotcert::core {

/// Two rows of m marks, as indices of the N marks j / N, in order. Every map of state s takes the lower row at
/// least counts[s] marks on, and the upper row at most that far.
struct TrapWitness final : Witness {
  std::size_t grid = 0;
  Bounds<std::vector<std::int64_t>> marks;
  /// One for each state of a finite base, and one in all on a continuous base.
  std::vector<std::int64_t> counts;
  /// Of the states; empty if all counts are equal.
  std::vector<Real> law;

  [[nodiscard]] nlohmann::ordered_json to_json() const override;
};

/// A bound, in marks, on the image of any mark under one map, additive noise included.
std::int64_t image_of(const RoundedMaps& maps, Round side, std::size_t map, std::int64_t mark);

/// If the witness says what is true of these maps: rho = sum of law[s] counts[s] / m, by the counting lemma.
/// Nothing otherwise, or if the law is needed and is too large to find exactly.
std::optional<Attempt> prove_trap(const Base& base, const RoundedMaps& maps, TrapWitness witness);

}  // namespace rotcert::core
