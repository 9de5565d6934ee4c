#pragma once

#include "method/corrector/proof/noise_parts.hpp"
#include "system/additive.hpp"

namespace rotcert::core {

/// The law of t = (energy - potential)/|hopping|, in the form that Lemma 18.2 needs.
struct Disorder {
  /// Nothing unless the model is a Schroedinger operator with constant |hopping| and independent disorder of
  /// that form.
  static std::optional<Disorder> of(const Model& model, long finest_bits, Job& job);

  struct Level {
    Real value;
    Range chance;
  };

  /// t is one of the levels, plus this noise. That has at most one uniform term.
  std::vector<Level> levels;
  AdditiveNoise noise;
  /// Bounds the chance that it is none of them.
  Upper<Rational> lost{0};
  /// The mean by which the model's lifts exceed the standard one.
  Range turns{};
};

}  // namespace rotcert::core
