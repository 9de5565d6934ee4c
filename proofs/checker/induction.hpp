#pragma once

#include "base.hpp"

namespace rotcert::checker {

/// The word of `letter` gains `times` copies of the word of `other`.
struct Stacking {
  std::size_t letter;
  std::size_t other;
  /// Whether the copies come before the old word, or after it.
  bool is_before;
  std::int64_t times = 1;
};

/// The part of the image of the ground floor `from` that lies in the ground floor `to`.
struct Overlap {
  std::size_t from;
  std::size_t to;
  Expr length;
};

/// The moves of Lemma 5.1 at the right end. There is always one tower family that partitions the base, with a
/// tower for each letter that is left.
class Induction {
 public:
  /// The letters lie between the `ends`. Throws a Rejection unless those rise from 0 to 1 through every cut.
  Induction(const Exchange& exchange, const std::vector<Expr>& ends);

  /// Throws a Rejection if there is no move.
  void move();

  /// Done in order, these turn each letter into the word of its tower.
  [[nodiscard]] const std::vector<Stacking>& stackings() const { return stackings_; }
  /// All those of positive length.
  [[nodiscard]] std::vector<Overlap> overlaps() const;

 private:
  void record(const Stacking& stacking);

  std::vector<Expr> lengths_;
  /// The letters that are left, in the order of their ground floors, and in that of the images of those.
  std::vector<std::size_t> grounds_;
  std::vector<std::size_t> images_;
  std::vector<Stacking> stackings_;
};

}  // namespace rotcert::checker
