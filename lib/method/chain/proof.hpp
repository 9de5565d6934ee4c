#pragma once

#include "method/attempt.hpp"
#include "method/chain/noise.hpp"

namespace rotcert::core {

/// For each side, the value V(s, j) of each state s and mark j, at s N + j, in units of 2^-scale_bits. It does
/// not decrease in j, and goes on by V(s, j + N) = V(s, j) + 1.
struct ChainWitness final : Witness {
  std::size_t marks = 0;
  /// 0 on a finite base and for additive noise.
  std::size_t cells = 0;
  std::optional<Bounds<std::size_t>> window;
  int scale_bits = 0;
  Bounds<std::vector<std::int64_t>> values;

  [[nodiscard]] nlohmann::ordered_json to_json() const override;
};

/// No value, even after the turns of one step are added, may pass this size.
inline constexpr int chain_value_bits = 61;

/// For any such values, with T the rounded maps of a side,
///     min over s, j of  E[V(next state, T(j))] - V(s, j)  <=  rho,
/// and likewise the maximum on the upper side is at least rho.
Attempt prove_chain(const Noise& noise, const RoundedMaps& maps, std::shared_ptr<ChainWitness> witness,
                    Job& job);

}  // namespace rotcert::core
