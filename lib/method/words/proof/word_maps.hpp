#pragma once

#include "system/matrix.hpp"
#include "system/substitution.hpp"

namespace rotcert::core {

/// A constant matrix of positive determinant, and the value at 0 of a lift of its action.
struct LiftedMatrix {
  Matrix matrix;
  Expr start;
};

/// Lemma 5.6 at one precision: the lifts along words, each of which is kept as one matrix.
class WordMaps {
 public:
  static std::unique_ptr<WordMaps> of(std::span<const LiftedMatrix> letters, long bits);
  WordMaps() = default;
  WordMaps(const WordMaps&) = delete;
  WordMaps& operator=(const WordMaps&) = delete;
  virtual ~WordMaps() = default;

  /// The word of `changed` becomes that of `first` and then that of `second`.
  virtual void join(std::size_t changed, std::size_t first, std::size_t second) = 0;
  /// Each word becomes those of the letters of its rule, in turn.
  virtual void substitute(const Rules& rules) = 0;
  /// Contains the image of x under the word's lift. Nothing if no bound is found.
  [[nodiscard]] virtual std::optional<Range> image(std::size_t word, const Rational& x) const = 0;
};

}  // namespace rotcert::core
