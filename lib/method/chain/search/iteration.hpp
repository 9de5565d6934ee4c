#pragma once

#include "method/chain/proof/rounded_maps.hpp"

namespace rotcert::core {

/// Values whose expected gain in one step is nearly the same everywhere, for one side.
class ValueIteration {
 public:
  explicit ValueIteration(Round side) : side_(side) {}

  /// Carries the values over to more marks, and to states that are each cut in equal parts.
  void resize(std::size_t states, std::size_t marks);
  /// Takes `sweeps` steps. With `averaged` it ends on their mean, which helps where the chain does not mix.
  void iterate(const Noise& noise, const RoundedMaps& maps, std::size_t sweeps, bool averaged, Job& job);

  /// The least and the greatest gain, in turns. Not proved.
  [[nodiscard]] double least_gain() const { return least_gain_; }
  [[nodiscard]] double most_gain() const { return most_gain_; }
  [[nodiscard]] double largest_value() const;
  /// In order, as ChainValues needs them.
  [[nodiscard]] std::vector<std::int64_t> rounded_values(int scale_bits) const;

  /// The nominal nanoseconds of one sweep.
  [[nodiscard]] static double sweep_cost(const Noise& noise, std::size_t marks);

 private:
  void sweep(const Noise& noise, const RoundedMaps& maps, std::span<const std::vector<double>> chances,
             std::vector<double>& next, Job& job);
  void level_states(const Noise& noise, std::span<const std::vector<double>> chances);

  Round side_;
  std::size_t states_ = 1;
  std::size_t marks_ = 1;
  std::vector<double> values_{0};
  /// With additive noise, the values averaged over it.
  std::vector<double> means_;
  std::vector<double> state_gains_;
  double least_gain_ = 0;
  double most_gain_ = 0;
};

}  // namespace rotcert::core
