#pragma once

#include <deque>
#include <mutex>

#include "system/base.hpp"
#include "system/identity.hpp"

namespace rotcert::core {

/// The pieces of an exchange that a tower's floors lie in, from the bottom up: one piece, or two words joined.
struct Word {
  std::uint64_t height = 1;
  /// From the bottom floor to the image of the top one.
  Real shift;
  /// In units of 2^-120. A sum of 2^41 rounded shifts is still right to 2^-78.
  Wide wide_shift = 0;
  std::size_t piece = 0;
  const Word* below = nullptr;
  const Word* above = nullptr;
  Identity identity;

 private:
  friend class Cursor;

  /// For a short word, filled on first use: each floor's piece and its offset from the bottom one.
  struct Table {
    std::vector<double> offsets;
    std::vector<std::uint16_t> pieces;
  };
  void fill(Wide offset, Table& filled) const;

  mutable Table table;
  mutable std::once_flag table_filled;
};

/// Owns words. Tall ones share their parts, so memory grows with the logarithm of the height.
class Words {
 public:
  explicit Words(const Exchange& exchange);

  [[nodiscard]] const Word& letter(std::size_t piece) const { return words_[piece]; }
  const Word& joined(const Word& below, const Word& above);
  const Word& repeated(const Word& word, std::uint64_t times);

 private:
  std::deque<Word> words_;
};

/// The exact offset of a floor from the bottom one.
Real offset_of(const Word& word, std::uint64_t floor);

/// Reads a word's floors in order.
class Cursor {
 public:
  /// No offset is further than this from the exact one: three roundings of numbers under 2, and that of
  /// `wide_shift`.
  static constexpr double offset_error = 0x1p-51 - 0x1p-53;

  Cursor(const Word& word, std::uint64_t floor);

  /// The offsets of the next floors from the bottom one, and their pieces unless that span is empty.
  void read(std::span<double> offsets, std::span<std::uint16_t> pieces = {});

 private:
  void descend(const Word* word, std::uint64_t floor);

  /// The words that are still to come, the next one last.
  std::vector<const Word*> pending_;
  const Word* block_ = nullptr;
  Wide block_offset_ = 0;
  std::size_t next_ = 0;
};

}  // namespace rotcert::core
