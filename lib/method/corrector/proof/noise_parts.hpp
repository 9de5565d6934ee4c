#pragma once

#include "job/job.hpp"
#include "system/density.hpp"
#include "system/displacement.hpp"

namespace rotcert::core {

/// An event on which a formula has no jump or kink across a span, unless the event is very unlikely.
struct NoisePart {
  Expr formula;
  /// The coordinates that the formula uses.
  Box box;
  /// That the others are where they must be.
  Range chance;
  /// Which of the model's maps it is about.
  std::size_t map = 0;
};

/// Independent noise, as disjoint events that fill all but the tails.
struct NoiseParts {
  /// `formulas` stand beside the model's maps. What is left out costs the gain about 2^-bits.
  NoiseParts(const Model& model, std::span<const Expr> formulas, long bits, Job& job);

  RootMeanSquare displacement;
  Density density;
  std::vector<NoisePart> parts;
  Upper<Rational> tails{0};
};

/// For a model whose lift is the action of `matrix`, its displacement in the analytic form of Lemma 17.4.
Expr analytic_displacement(const Expr& lift, const Matrix& matrix);

}  // namespace rotcert::core
