#pragma once

#include "formula/steps.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// The angle of each axis, in [0, 1). Empty unless the base is a rotation with Lebesgue measure.
std::vector<Real> rotation_angles_of(const Base& base);

/// The maps that one orbit of a rational axis meets, in its order.
struct OrbitMaps {
  std::vector<FibreMap> maps;
  /// Beside them, if they are the actions of matrices that are step functions too; otherwise empty.
  std::vector<Matrix> matrices;
};

/// An axis of a rotation with the angle p/q, along which the lift may be a step function.
class RationalAxis {
 public:
  /// Nothing unless the angle is rational with at most limits::pieces points on an orbit, and the lift has a
  /// switch in that variable. Jumps that are not known exactly are enclosed to 2^-bits.
  static std::optional<RationalAxis> of(const Model& model, std::size_t axis, long bits);

  [[nodiscard]] std::size_t period() const { return period_; }
  /// The s for which step t of an orbit from (0, 1/q) lies in (s/q, (s + 1)/q).
  [[nodiscard]] std::size_t interval_at(std::size_t step) const { return step * turns_ % period_; }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return lift_.pieces(); }

  /// For 0 <= from < to <= 1/q: the maps along almost every orbit from (from, to), if they are proved to be the
  /// same.
  [[nodiscard]] std::optional<OrbitMaps> maps_from(const Real& from, const Real& to) const;

 private:
  RationalAxis(const Model& model, Variable variable, const Rational& angle, long bits);

  std::size_t turns_;
  std::size_t period_;
  LiftBounds lift_bounds_;
  Steps lift_;
  std::vector<Steps> entries_;
};

}  // namespace rotcert::core
