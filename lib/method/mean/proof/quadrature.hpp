#pragma once

#include "job/job.hpp"
#include "system/box.hpp"

namespace rotcert::core {

struct QuadratureGoal {
  /// The width aimed at is 2^-bits.
  long bits = 0;
  /// Of the arithmetic.
  long precision = 0;
  /// In nominal nanoseconds.
  double effort = 0;
};

/// Lemma 15.2. Contains the mean by volume of a formula that is defined almost everywhere on the box, and lies
/// in `known` if that is given. Nothing if no bound is found.
std::optional<Range> mean_by_quadrature(const Expr& formula, const Box& box, const std::optional<Range>& known,
                                        const QuadratureGoal& goal, Job& job);

}  // namespace rotcert::core
