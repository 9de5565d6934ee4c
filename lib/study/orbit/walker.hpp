#pragma once

#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"
#include "study/orbit/path.hpp"

namespace rotcert::core {

/// The maps at single base points. The hypotheses hold almost everywhere, and so by continuity at each point
/// near which no coefficient jumps. At any other point of an orbit they are proved afresh.
class PointMaps {
 public:
  PointMaps(const Description& description, const Model& model) : description_(description), model_(model) {}

  [[nodiscard]] const Model& model() const { return model_; }
  /// In x alone. Null if the point is not known exactly. Throws if a hypothesis fails there.
  const FibreMap* at(const Path& path);
  /// The exact image, if the point is known exactly and the image has a short form.
  std::optional<Real> image(const Path& path, const Real& x);

 private:
  const Description& description_;
  const Model& model_;
  /// By the point, written as a linear form in the variables.
  std::map<Expr, FibreMap, FormOrder> known_;
};

/// Moves brackets along a path, with BracketKernel's guarantee at the path's very points.
template <Scalar T>
class Walker {
 public:
  explicit Walker(PointMaps& maps);

  /// One step at the path's present point, for at most `lane_group` brackets.
  void step(const Path& path, std::span<Bracket<T>> brackets);

 private:
  using Kernel = std::conditional_t<std::same_as<T, double>, VectorKernel, PreciseKernel<T>>;

  PointMaps& maps_;
  std::vector<Kernel> kernels_;
  Floors<T> floors_;
};

template <Scalar T>
Bracket<T> bracket_round(const Real& value) {
  const Range range = value.enclose(precision_of<T> + 2);
  return {{to_position<T>(range.lower.value, Round::down)}, {to_position<T>(range.upper.value, Round::up)}};
}

}  // namespace rotcert::core
