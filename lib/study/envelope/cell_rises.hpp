#pragma once

#include "formula/pieces.hpp"
#include "study/envelope/shape.hpp"
#include "system/support.hpp"

namespace rotcert::core {

/// A lift, less a term that is free of x, in pieces between its known jumps and kinks.
struct PiecewiseLift {
  explicit PiecewiseLift(const Expr& lift);

  /// At the start of a piece; after the last piece, at 1.
  [[nodiscard]] Expr value_at(std::size_t start) const;

  Expr drive;
  Expr wave;
  std::vector<Piece> pieces;
};

/// Stretches and a slack that meet the conditions of Lemma 20.3 for almost every w of a cell, which is a part
/// of the support's box. It aims at a slack under `tolerance`. Nothing if no finite slack is found.
std::optional<RisePlan> rises_on(const PiecewiseLift& lift, const Support& support, const Box& cell,
                                 const Rational& tolerance);

}  // namespace rotcert::core
