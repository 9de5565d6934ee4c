#pragma once

#include "job/job.hpp"
#include "method/tower/proof/word.hpp"

namespace rotcert::core {

/// The floors over the open interval (from, to), each of which lies in one piece of the exchange.
struct Tower {
  Real from;
  Real to;
  const Word* word = nullptr;

  [[nodiscard]] std::uint64_t height() const { return word->height; }
};

/// The first-return towers over one interval, in order. Their tops map onto that interval. If there is just
/// one, every point returns to itself.
using Family = std::vector<Tower>;

/// Rauzy-Veech induction, from either end, with long runs of one winner taken at once.
///
/// Invariant, by Lemma 5.1: the floors of all the families' towers are disjoint and fill [0, 1), up to finitely
/// many points.
class Induction {
 public:
  /// `variant` picks the end that each move shortens, so that different variants close in on different points.
  Induction(const Exchange& exchange, std::uint64_t variant);

  /// Shortens the intervals for as long as the heights sum to at most `total_height`.
  void grow(std::uint64_t total_height, Job& job);
  /// No move is left: every orbit is periodic, or a tie between two lengths cannot be decided.
  [[nodiscard]] bool has_ended() const;
  /// Not after a stop inside `grow`, which may leave a move half made.
  [[nodiscard]] std::vector<Family> families() const;
  [[nodiscard]] bool is_of(const Exchange& exchange) const {
    return exchange_.ends == exchange.ends && exchange_.order == exchange.order;
  }
  /// The towers point into these.
  [[nodiscard]] const std::shared_ptr<Words>& words() const { return words_; }

 private:
  struct Letter {
    Real length;
    const Word* word = nullptr;
    double rough_length = 0;
  };

  /// An exchange of an interval: its letters from left to right, before and after.
  struct Component {
    Real origin;
    std::vector<std::size_t> before;
    std::vector<std::size_t> after;
    bool stuck = false;

    [[nodiscard]] bool can_move() const { return before.size() > 1 && !stuck; }
  };

  enum class Move { made, tie, too_tall };

  Move shorten_right(Component& component, std::uint64_t room, Real& removed);
  Move beat(std::vector<std::size_t>& losers_side, std::size_t winner, bool winner_is_above, std::uint64_t room,
            Real& removed);
  void add_irreducible_parts(const Component& component);
  void set_length(std::size_t letter, Real length);

  Exchange exchange_;
  bool is_moving_ = false;
  std::shared_ptr<Words> words_;
  std::vector<Letter> letters_;
  std::vector<Component> components_;
  std::uint64_t total_height_;
  std::uint64_t variant_;
  std::uint64_t moves_ = 0;
};

}  // namespace rotcert::core
