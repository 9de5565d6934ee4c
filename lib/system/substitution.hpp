#pragma once

#include "system/value.hpp"

namespace rotcert::core {

/// The word that takes the place of each letter. Letters count from 0.
using Rules = std::vector<std::vector<std::size_t>>;

/// A primitive substitution that lengthens some letter, and the frequencies of its pairs of successive letters.
class Substitution {
 public:
  struct Pair {
    std::size_t before = 0;
    std::size_t after = 0;
    /// Those that start within the image of `before`, by their numbers. Only the last ends outside it.
    std::vector<std::size_t> children{};
  };

  Substitution(std::vector<std::string> letters, Rules rules);

  [[nodiscard]] const std::vector<std::string>& letters() const { return letters_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  /// All that occur.
  [[nodiscard]] const std::vector<Pair>& pairs() const { return pairs_; }
  /// Nothing unless they have a formula in square roots.
  [[nodiscard]] std::optional<std::vector<Real>> letter_frequencies() const;

  /// The frequency of one letter, as below.
  [[nodiscard]] Value frequency_of(std::size_t letter, long bits) const;

  /// Lemma 23.1. Contains (mean of k)/(mean of h), for functions on pairs with h > 0. It is about 2^-bits wide,
  /// unless the substitution mixes very slowly.
  [[nodiscard]] Value ratio_of_means(std::vector<Integer> k, std::vector<Integer> h, long bits) const;

 private:
  /// The test of Lemma 23.1.
  [[nodiscard]] bool are_frequencies(std::span<const Real> weights, const Real& growth) const;

  std::vector<std::string> letters_;
  Rules rules_;
  std::vector<Pair> pairs_;
  std::optional<std::vector<Real>> frequencies_;
};

}  // namespace rotcert::core
