#pragma once

#include "system/substitution.hpp"

namespace rotcert::core {

/// The letters of the image of one letter at some level, in turn.
class WordWalk {
 public:
  /// Starts `position` letters in, which is under 2^62 and within the word.
  WordWalk(const Rules& rules, std::size_t letter, std::size_t level, std::uint64_t position = 0);

  [[nodiscard]] std::size_t letter() const { return path_.back().letter; }
  /// Returns false, and stays, at the last letter.
  bool advance();

  /// The lengths of the images at the next level, cut off at 2^62.
  static std::vector<std::uint64_t> next_lengths(const Rules& rules, std::span<const std::uint64_t> lengths);

 private:
  /// A letter, and the place in its rule that the next one has.
  struct Node {
    std::size_t letter = 0;
    std::size_t place = 0;
  };

  const Rules* rules_;
  std::vector<Node> path_;
};

}  // namespace rotcert::core
