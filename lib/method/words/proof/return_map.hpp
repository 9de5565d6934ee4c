#pragma once

#include "system/base.hpp"

namespace rotcert::core {

/// The return map of an exchange to ever shorter intervals [0, l), by the moves of Lemma 5.1 at the right end.
/// Each ground floor is named by a letter, which is at first a piece.
class ReturnMap {
 public:
  explicit ReturnMap(const Exchange& exchange);

  /// The tower of `changed` is now that of `first` and then that of `second`.
  struct Move {
    std::size_t changed = 0;
    std::size_t first = 0;
    std::size_t second = 0;
  };
  /// Nothing, and no change, if the last interval returns to itself or two lengths cannot be compared.
  std::optional<Move> move();

  /// The points that come down from the tower of `before` and go up that of `after`.
  struct Junction {
    std::size_t before = 0;
    std::size_t after = 0;
    Real length;
  };
  /// They partition the interval. Nothing if two ends cannot be compared.
  [[nodiscard]] std::optional<std::vector<Junction>> junctions() const;
  [[nodiscard]] Real length() const;

 private:
  std::vector<Real> lengths_;
  /// The letters as they lie, and as their images do.
  std::vector<std::size_t> grounds_;
  std::vector<std::size_t> images_;
};

}  // namespace rotcert::core
