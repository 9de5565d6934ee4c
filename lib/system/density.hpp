#pragma once

#include "system/law.hpp"

namespace rotcert::core {

/// A continuous law as a density on a box, for taking means. A Cauchy variable becomes the tangent of a uniform
/// coordinate. A normal one keeps its own, and loses tails whose chance is about 2^-tail_bits.
class Density {
 public:
  Density(const Law& law, long tail_bits);

  /// The same formula in the coordinates of the box.
  [[nodiscard]] Expr in_coordinates(Expr formula) const;
  /// The spans of the coordinates that a formula uses.
  [[nodiscard]] Box box_of(const Expr& formula) const;
  /// Bounds the chance that some coordinate of `box` is outside its whole span.
  [[nodiscard]] Upper<Rational> tails_of(const Box& box) const;

  /// Null if the coordinate is uniform.
  [[nodiscard]] const Normal* normal_of(Variable variable) const;
  /// Of one coordinate, as a formula in it.
  [[nodiscard]] Expr formula_of(Variable variable) const;
  /// The chance of a part of a span, if that has a formula.
  [[nodiscard]] std::optional<Real> exact_chance_of(const Span& part) const;
  /// Contains the chance of a box within the spans, and is about 2^-bits wide.
  [[nodiscard]] Range chance_of(const Box& part, long bits) const;

 private:
  struct Axis {
    Span span;
    Expr coordinate;
    std::optional<Normal> normal{};
  };

  [[nodiscard]] const Axis& axis_of(Variable variable) const;

  /// The span of a normal variable has this many deviations on each side.
  long deviations_;
  std::vector<Axis> axes_;
};

}  // namespace rotcert::core
