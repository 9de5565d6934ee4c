#pragma once

#include "method/chain/proof/rounded_maps.hpp"
#include "method/chain/proof/witness.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// No value, even after the turns of one step are added, may pass 2^this in size.
inline constexpr int chain_value_bits = 61;

/// A model that has noise, with its maps rounded to N = `marks` marks. A search reads these, and proposes
/// values or marks.
class ChainProof : Unmovable {
 public:
  ChainProof(const Model& model, std::size_t cells, std::size_t marks, Job& job)
      : model_(&model),
        noise_(has_noise(model.base) ? noise_of(model, cells) : cover_of(model, cells)),
        maps_(round_to_marks(noise_, marks, job)) {}

  [[nodiscard]] const Noise& noise() const { return noise_; }
  [[nodiscard]] const RoundedMaps& maps() const { return maps_; }

  /// Theorem 6.1. For any such values, with T the rounded maps of a side,
  ///     min over s, j of  E[V(next state, T(j))] - V(s, j)  <=  rho,
  /// and likewise the maximum on the upper side is at least rho.
  [[nodiscard]] ProvedEnclosure from_values(ChainValues values, Job& job) const;

  /// Theorem 6.4. If the marks move as is claimed, rho = sum of weight[s] counts[s] / m. Nothing otherwise, or
  /// if the weights are needed and are too long to find exactly.
  [[nodiscard]] std::optional<ProvedEnclosure> from_common_marks(CommonMarks marks) const;

 private:
  const Model* model_;
  Noise noise_;
  RoundedMaps maps_;
};

}  // namespace rotcert::core
