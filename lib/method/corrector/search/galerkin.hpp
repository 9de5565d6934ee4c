#pragma once

#include "method/corrector/proof/double_terms.hpp"
#include "method/corrector/search/linear_algebra.hpp"
#include "method/search/float_transform.hpp"

namespace rotcert::core {

/// The first Fourier coefficients of the gain as a linear function of those of the corrector, in doubles.
class GalerkinSystem {
 public:
  /// `points` is the grid of `terms`, which has more than twice as many as there are modes.
  GalerkinSystem(const DoubleTerms& terms, std::size_t points, std::size_t modes);

  /// The coefficients for which those of the gain vanish.
  [[nodiscard]] Field solution() const { return correction(uncorrected_); }
  /// What to add to a corrector whose gain has these coefficients, from the mode 1 on.
  [[nodiscard]] Field correction(std::span<const Complex> residual) const;

  /// In nominal nanoseconds, and in bytes.
  static double cost(std::size_t points, std::size_t nodes, std::size_t modes);
  static double factoring_cost(std::size_t modes);
  static double memory(std::size_t points, std::size_t nodes, std::size_t modes);

 private:
  std::size_t modes_;
  Field uncorrected_;
  std::optional<DenseFactors> factors_;
};

}  // namespace rotcert::core
