#pragma once

#include <complex>
#include "kernel/ball_layout.hpp"
#include "method/corrector/proof/grid_terms.hpp"

namespace rotcert::core {

/// A complex number to within a distance.
struct DoubleDisc {
  std::complex<double> centre;
  double radius = 0;
};

inline double size_bound(const std::complex<double>& value) {
  return std::abs(value.real()) + std::abs(value.imag());
}
inline double size_bound(const DoubleDisc& disc) { return size_bound(disc.centre) + disc.radius; }

DoubleDisc to_disc(const ComplexBox<Float128>& box);

/// As TermBlock. A radius that is infinite or not a number says nothing.
struct DoubleBlock {
  std::vector<DoubleBall> shifts;
  std::vector<DoubleDisc> starts;
  std::vector<DoubleDisc> pulls;
  std::vector<DoubleDisc> points;
};

/// As GridTerms, in doubles. They are twenty times as fast, and serve the search and about ten digits of proof.
class DoubleTerms {
 public:
  DoubleTerms() = default;
  DoubleTerms(const DoubleTerms&) = delete;
  DoubleTerms& operator=(const DoubleTerms&) = delete;
  virtual ~DoubleTerms() = default;

  [[nodiscard]] virtual const std::vector<DoubleDisc>& weights() const = 0;
  /// For at most `block_size` points. Any thread may call it.
  [[nodiscard]] virtual DoubleBlock block(std::size_t first, std::size_t count) const = 0;
  [[nodiscard]] virtual Smoothed<Float128> smoothed(const BoxPolynomial<Float128>& polynomial) const = 0;
  [[nodiscard]] virtual bool is_integrated() const = 0;

  [[nodiscard]] std::size_t block_size() const {
    return std::clamp<std::size_t>((std::size_t{1} << 16U) / (weights().size() + 1), 1, most_lanes / 16) * 16;
  }
};

/// Contains the rule's gain at each point of the grid.
std::vector<DoubleBall> gains_in_doubles(const DoubleTerms& terms, const FourierCorrector& corrector,
                                         std::size_t points);

}  // namespace rotcert::core
