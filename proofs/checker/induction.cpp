#include "induction.hpp"

#include <algorithm>

#include "size.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

int sign_of_excess(const Expr& length, const Expr& other) {
  const std::optional<int> sign = sign_of(length - other);
  if (!sign) undecided("which of two intervals of the exchange is longer");
  return *sign;
}

void put_last_after(std::vector<std::size_t>& order, std::size_t letter) {
  std::rotate(std::ranges::find(order, letter) + 1, order.end() - 1, order.end());
}

}  // namespace

Induction::Induction(const Exchange& exchange, const std::vector<Expr>& ends) {
  require(both(check_equal(ends.front(), 0), check_equal(ends.back(), 1)), "the letters run from 0 to 1");
  for (std::size_t i = 1; i < ends.size(); ++i) {
    lengths_.push_back(ends[i] - ends[i - 1]);
    require(check_sign(lengths_.back(), Relation::positive), "the ends of the letters rise");
  }
  std::vector<Expr> image_starts;
  std::size_t piece = 0;
  for (std::size_t letter = 0; letter < lengths_.size(); ++letter) {
    while (sign_of_excess(ends[letter], exchange.ends.at(piece + 1)) >= 0) ++piece;
    require(check_order(ends[letter + 1], exchange.ends[piece + 1]), "each cut is an end of a letter");
    image_starts.push_back(ends[letter] + exchange.shifts[piece]);
    grounds_.push_back(letter);
  }
  images_ = grounds_;
  std::ranges::sort(images_, [&](std::size_t a, std::size_t b) {
    return sign_of_excess(image_starts[a], image_starts[b]) < 0;
  });
}

// The shorter of the last ground floor and the last image is cut off, and what stood over it is stacked on the
// tower that came down there.
void Induction::move() {
  const std::size_t ground = grounds_.back();
  const std::size_t image = images_.back();
  require(ground == image ? Verdict::refuted : Verdict::verified,
          "at each move the last ground floor and the last image are of different letters");
  spend(lengths_[ground].terms().size() * work_at(lengths_[ground].rational_part().bits()));
  const int excess = sign_of_excess(lengths_[ground], lengths_[image]);
  if (excess < 0) {
    lengths_[image] += -lengths_[ground];
    record({ground, image, true});
    put_last_after(grounds_, image);
    return;
  }
  lengths_[ground] += -lengths_[image];
  record({image, ground, false});
  put_last_after(images_, ground);
  if (excess == 0) {
    grounds_.pop_back();
    std::erase(images_, ground);
  }
}

// A run of stackings of one word on one side leaves that word alone, so their order does not matter.
void Induction::record(const Stacking& stacking) {
  for (std::size_t count = stackings_.size(); count > 0; --count) {
    Stacking& old = stackings_[count - 1];
    if (old.other != stacking.other || old.is_before != stacking.is_before) break;
    if (old.letter == stacking.letter) {
      ++old.times;
      return;
    }
  }
  stackings_.push_back(stacking);
}

// Both orders fill one interval. Each step takes the overlap at the right end off both.
std::vector<Overlap> Induction::overlaps() const {
  std::vector<Overlap> found;
  std::vector<Expr> of_ground = lengths_;
  std::vector<Expr> of_image = lengths_;
  auto ground = grounds_.rbegin();
  auto image = images_.rbegin();
  while (ground != grounds_.rend() && image != images_.rend()) {
    const int excess = sign_of_excess(of_ground[*ground], of_image[*image]);
    const Expr length = excess < 0 ? of_ground[*ground] : of_image[*image];
    found.push_back({*image, *ground, length});
    of_ground[*ground] += -length;
    of_image[*image] += -length;
    if (excess <= 0) ++ground;
    if (excess >= 0) ++image;
  }
  return found;
}

}  // namespace rotcert::checker
