#pragma once

#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"
#include "study/orbit/point_maps.hpp"

namespace rotcert::core {

/// Moves brackets along an orbit, with BracketKernel's guarantee at the orbit's very points.
template <Scalar T>
class BracketStepper {
 public:
  explicit BracketStepper(PointMaps& maps);

  /// One step at the orbit's present point, for at most `lane_group` brackets. Returns whether the point is
  /// regular.
  bool step(const ExactOrbit& orbit, std::span<Bracket<T>> brackets);

 private:
  using Kernel = std::conditional_t<std::same_as<T, double>, VectorKernel, PreciseKernel<T>>;

  PointMaps& maps_;
  std::vector<Kernel> kernels_;
  BaseBalls<T> base_;
};

template <Scalar T>
Bracket<T> bracket_round(const Real& value) {
  const Range range = value.enclose(precision_of<T> + 2);
  return {{to_position<T>(range.lower.value, Round::down)}, {to_position<T>(range.upper.value, Round::up)}};
}

}  // namespace rotcert::core
