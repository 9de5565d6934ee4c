#include "method/tower/proof/induction.hpp"

#include <numeric>

#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

// In nominal nanoseconds, for each term of a length.
constexpr double move_cost = 3000;

bool shortens_left(std::uint64_t variant, std::uint64_t move) {
  std::uint64_t bits = variant * 0x9E3779B97F4A7C15U * (2 * move + 1);
  bits = (bits ^ (bits >> 31U)) * 0xBF58476D1CE4E5B9U;
  return (bits >> 63U) != 0;
}

}  // namespace

Induction::Induction(const Exchange& exchange, std::uint64_t variant)
    : exchange_(exchange),
      words_(std::make_shared<Words>(exchange)),
      letters_(exchange.size()),
      total_height_(exchange.size()),
      variant_(variant) {
  Component whole{0, std::vector<std::size_t>(exchange.size()), exchange.order};
  std::iota(whole.before.begin(), whole.before.end(), 0);
  for (const std::size_t piece : whole.before) {
    letters_[piece].word = &words_->letter(piece);
    set_length(piece, exchange.length(piece));
  }
  add_irreducible_parts(whole);
}

void Induction::set_length(std::size_t letter, Real length) {
  letters_[letter].rough_length = length.approximate();
  letters_[letter].length = std::move(length);
}

// The first k letters before and after are the same set just when they fill an interval that maps onto itself.
void Induction::add_irreducible_parts(const Component& component) {
  std::vector<std::size_t> place_after(letters_.size());
  for (std::size_t place = 0; place < component.after.size(); ++place)
    place_after[component.after[place]] = place;
  Component part{component.origin, {}, {}};
  Real end = component.origin;
  std::size_t furthest = 0;
  for (std::size_t place = 0; place < component.before.size(); ++place) {
    part.before.push_back(component.before[place]);
    part.after.push_back(component.after[place]);
    end = end + letters_[component.before[place]].length;
    furthest = std::max(furthest, place_after[component.before[place]]);
    if (furthest == place) components_.push_back(std::exchange(part, {end, {}, {}}));
  }
}

bool Induction::has_ended() const { return std::ranges::none_of(components_, &Component::can_move); }

void Induction::grow(std::uint64_t total_height, Job& job) {
  const auto movable_length = [&](const Component& component) {
    double length = 0;
    for (const std::size_t letter : component.before) length += letters_[letter].rough_length;
    return component.can_move() ? length : -1;
  };
  insist(!std::exchange(is_moving_, true), "an induction was stopped");
  while (!has_ended() && total_height_ < total_height) {
    const auto longest = std::ranges::max_element(components_, {}, movable_length);
    Component& component = *longest;
    // A move at the left end is one at the right end of the mirror image.
    const bool mirrored = shortens_left(variant_, moves_);
    const auto mirror = [&] {
      if (!mirrored) return;
      std::ranges::reverse(component.before);
      std::ranges::reverse(component.after);
    };
    Real removed;
    mirror();
    const Move move = shorten_right(component, total_height - total_height_, removed);
    mirror();
    if (move == Move::too_tall) break;
    ++moves_;
    job.record(0, move_cost * static_cast<double>(1 + removed.expr().terms().size()));
    job.poll();
    if (mirrored) component.origin = component.origin + removed;
    if (move == Move::tie) {
      const Component merged = std::move(component);
      components_.erase(longest);
      add_irreducible_parts(merged);
    }
  }
  is_moving_ = false;
}

// Removes the shorter of the last interval and the last image. Points that landed there now go on for one more
// tower, so the floors of the two towers are regrouped and none is gained or lost.
Induction::Move Induction::shorten_right(Component& component, std::uint64_t room, Real& removed) {
  const std::size_t leaving = component.before.back();
  const std::size_t landing = component.after.back();
  const auto order = compare(letters_[leaving].length, letters_[landing].length);
  if (!order) {
    component.stuck = true;
    return Move::made;
  }
  if (*order > 0) return beat(component.after, leaving, true, room, removed);
  if (*order < 0) return beat(component.before, landing, false, room, removed);
  removed = letters_[leaving].length;
  letters_[landing].word = &words_->joined(*letters_[landing].word, *letters_[leaving].word);
  component.before.pop_back();
  component.after.pop_back();
  *std::ranges::find(component.after, leaving) = landing;
  return Move::tie;
}

// The loser is the last letter of `losers_side`, and moves to just after the winner. If the winner can outlast
// all the letters after it several times over, whole such rounds are taken at once, and the order stays.
Induction::Move Induction::beat(std::vector<std::size_t>& losers_side, std::size_t winner, bool winner_is_above,
                                std::uint64_t room, Real& removed) {
  const auto first_loser = std::ranges::find(losers_side, winner) + 1;
  const Word& winning_word = *letters_[winner].word;
  std::span<const std::size_t> losers(first_loser, losers_side.end());
  // The start makes up for lengths that are too small for doubles.
  double round_length = 0x1p-900;
  for (const std::size_t loser : losers) round_length += letters_[loser].rough_length;
  const std::uint64_t affordable = room / winning_word.height / losers.size();
  const double possible = letters_[winner].rough_length / round_length * 0.999 - 1;
  const auto rounds =
      static_cast<std::uint64_t>(possible > 0 ? std::min(possible, static_cast<double>(affordable)) : 0);
  if (rounds == 0) losers = losers.last(1);
  const std::uint64_t times = std::max<std::uint64_t>(rounds, 1);
  if (winning_word.height > room) return Move::too_tall;

  std::vector<Real> lengths;
  for (const std::size_t loser : losers) lengths.push_back(letters_[loser].length);
  removed = sum(lengths) * Rational(times);
  Real rest = letters_[winner].length - removed;
  insist(rounds == 0 || rest.sign() == 1, "the induction has overshot");
  set_length(winner, std::move(rest));
  const Word& extra = words_->repeated(winning_word, times);
  for (const std::size_t loser : losers) {
    const Word*& word = letters_[loser].word;
    word = winner_is_above ? &words_->joined(*word, extra) : &words_->joined(extra, *word);
    total_height_ += extra.height;
  }
  if (rounds == 0) std::rotate(first_loser, losers_side.end() - 1, losers_side.end());
  return Move::made;
}

std::vector<Family> Induction::families() const {
  insist(!is_moving_, "an induction was stopped");
  std::vector<Family> all;
  for (const Component& component : components_) {
    Family& family = all.emplace_back();
    for (const std::size_t letter : component.before) {
      const Real from = family.empty() ? component.origin : family.back().to;
      family.push_back({from, from + letters_[letter].length, letters_[letter].word});
    }
  }
  return all;
}

}  // namespace rotcert::core
