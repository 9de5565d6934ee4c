#pragma once

#include "base.hpp"
#include "size.hpp"

/// The frequencies of the letters of a substitution, and of its pairs (Lemma 23.1).
namespace rotcert::checker {

struct LetterPair {
  std::size_t first = 0;
  std::size_t second = 0;

  auto operator<=>(const LetterPair&) const = default;
};

/// Whether these are the frequencies of the letters.
Verdict check_letter_frequencies(const Substitution& substitution, const std::vector<Expr>& law);

class Frequencies {
 public:
  explicit Frequencies(const Substitution& substitution);

  /// Just those that occur.
  [[nodiscard]] const std::vector<LetterPair>& pairs() const { return pairs_; }
  /// Bounds on nu.k / nu.h, for functions on the pairs with h > 0. They are equal if nu is known in square
  /// roots or k / h is constant, and otherwise good to about `bits`.
  [[nodiscard]] Bounds<Expr> ratio(const std::vector<Expr>& k, const std::vector<Rational>& h, long bits) const;

 private:
  template <std::copyable Scalar>
  [[nodiscard]] std::vector<Scalar> of_pairs(const std::vector<Scalar>& letters) const;

  const Substitution& substitution_;
  std::vector<LetterPair> pairs_;
  std::map<LetterPair, std::size_t> places_;
  /// For each pair, its last child: the one that straddles the two words.
  std::vector<std::size_t> last_child_;
  std::optional<std::vector<Expr>> exact_;
};

}  // namespace rotcert::checker
