#pragma once

#include "system/law.hpp"

namespace rotcert::core {

/// The S of (2) in section 16 of the manual: the mean of the square of the greatest size over x in [0, 1] is at
/// most S^2.
struct RootMeanSquare {
  Upper<double> size;
  /// Whether S bounds the formula itself, for almost every w.
  bool is_uniform = false;

  /// Lemma 16.3. Bounds the size of the formula's mean over any event of at most this chance.
  [[nodiscard]] Upper<Rational> on_event(const Upper<Rational>& chance) const;
};

/// Lemma 16.2, for a formula that is defined almost everywhere. Nothing if no bound is found.
std::optional<RootMeanSquare> root_mean_square(const Expr& formula, const Law& law);

}  // namespace rotcert::core
