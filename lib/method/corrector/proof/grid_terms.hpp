#pragma once

#include "arithmetic/fixed_sine.hpp"
#include "method/corrector/proof/majorant.hpp"

namespace rotcert::core {

/// A mean of f, in terms of another polynomial g:
///     constant + slope * pull + the sum over nodes of weight * g(point).
template <Multiprecision T>
struct Smoothed {
  BoxPolynomial<T> polynomial;
  ComplexBox<T> constant{};
  ComplexBox<T> slope{};
};

/// For some points of a grid. The gain is shift + Re(that mean - f(start)).
template <Multiprecision T>
struct TermBlock {
  std::vector<FixedBall<T>> shifts;
  std::vector<ComplexBall<T>> starts;
  /// Empty if they are all 0.
  std::vector<ComplexBall<T>> pulls;
  /// Node after node. Like the starts, they are at most 1 in size.
  std::vector<ComplexBall<T>> points;
};

/// The gain on a grid, with a rule in place of the mean over w. Members may throw OutOfFixedRange.
template <Multiprecision T>
class GridTerms {
 public:
  GridTerms() = default;
  GridTerms(const GridTerms&) = delete;
  GridTerms& operator=(const GridTerms&) = delete;
  virtual ~GridTerms() = default;

  /// Of the nodes.
  [[nodiscard]] virtual const std::vector<ComplexBall<T>>& weights() const = 0;
  /// Any thread may call it.
  [[nodiscard]] virtual TermBlock<T> block(std::size_t first, std::size_t count) const = 0;
  [[nodiscard]] virtual Smoothed<T> smoothed(const BoxPolynomial<T>& polynomial) const = 0;
  /// Whether g is the G of Lemma 18.2. Otherwise each mode of f has one multiplier.
  [[nodiscard]] virtual bool is_integrated() const = 0;

  /// A number of points for which a block is neither too small nor too large.
  [[nodiscard]] std::size_t block_size() const {
    return std::clamp<std::size_t>((std::size_t{1} << 15U) / (weights().size() + 1), 2, 64);
  }
};

template <Multiprecision T>
ComplexBall<T> to_ball(const ComplexBox<T>& box) {
  return {FixedBall<T>::of(box.real), FixedBall<T>::of(box.imaginary)};
}

/// A rule for the mean over w that suits one corrector, and a grid for what it gives.
struct RulePlan {
  StripGrid grid;
  /// Contains the true gain less the rule's, at every x.
  Range error;
  std::size_t nodes = 0;
};

}  // namespace rotcert::core
