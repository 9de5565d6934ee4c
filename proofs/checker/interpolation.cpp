#include "interpolation.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr int most_grids = 4;
constexpr double few_points = 1 << 12;
// A grid grows to no more than this many times the points advised, unless it has few.
constexpr double most_growth = 64;

// Lemma 13.1, with a smaller constant. Its proof bounds the two nearest cardinal functions by 1, and the others
// in pairs by 1/(N sin(pi j/N)) for j = 1, ..., N/2. That falls as j grows, so those with j > 1
// sum to at most its integral from 1 to N/2, which is log(cot(pi/(2N)))/pi. So
//     Lambda  <=  2 + 2/(N sin(pi/N)) + (2/pi) log(2N/pi),    as cot(t) <= 1/t.
// For N <= 2 the cardinal functions are not negative, and sum to 1.
Size lebesgue_constant(std::int64_t size) {
  if (size <= 2) return 1;
  Ball half_turn;
  Ball nearest;
  Ball rest;
  arb_const_pi(half_turn.raw(), crude_bits);
  arb_sin_pi_fmpq(nearest.raw(), Rational(1, static_cast<std::uint64_t>(size)).raw(), crude_bits);
  arb_mul_si(nearest.raw(), nearest.raw(), size, crude_bits);
  arb_inv(nearest.raw(), nearest.raw(), crude_bits);
  arb_ui_div(rest.raw(), static_cast<ulong>(2 * size), half_turn.raw(), crude_bits);
  arb_log(rest.raw(), rest.raw(), crude_bits);
  arb_div(rest.raw(), rest.raw(), half_turn.raw(), crude_bits);
  return 2 * (1 + Size(nearest) + Size(rest));
}

// Lemma 13.1: T = 4 M exp(-pi r N) / (1 - exp(-2 pi r)).
Size aliasing_bound(const Size& height, const Size& bound, std::int64_t size) {
  Ball rate;
  Ball decay;
  Ball ratio;
  arb_const_pi(rate.raw(), crude_bits);
  arb_mul_arf(rate.raw(), rate.raw(), height.exactly().raw(), crude_bits);
  arb_mul_si(decay.raw(), rate.raw(), -size, crude_bits);
  arb_exp(decay.raw(), decay.raw(), crude_bits);
  arb_mul_si(ratio.raw(), rate.raw(), -2, crude_bits);
  arb_expm1(ratio.raw(), ratio.raw(), crude_bits);
  arb_div(ratio.raw(), decay.raw(), ratio.raw(), crude_bits);
  return arb_is_finite(ratio.raw()) != 0 ? 4 * bound * Size(ratio) : Size::infinite();
}

}  // namespace

// With c the middle of the range and h its half width, |f - c| <= h + (gain - 1) h + tail.
Interval Leeway::everywhere(const Interval& range) const {
  const Size half = Size(interval::width(range)).scaled(-1);
  return widened(range, Size::made(mag_sub, gain, Size(1)) * half + tail);
}

Strips::Strips(Majorant majorant, std::vector<Size> advice)
    : majorant_(std::move(majorant)), advice_(std::move(advice)), known_(advice_.size()) {}

bool Strips::explore() {
  // For each effort, the heights to try, in 256ths of the advice.
  static const std::vector<std::vector<std::int64_t>> shares{
      {256}, {1024, 512, 384, 320, 288, 256, 240, 224, 192, 160, 128, 64, 16, 4, 1}, {256, 224, 128}};
  if (effort_ == std::ssize(shares)) return false;
  const std::vector<std::int64_t>& round = shares[static_cast<std::size_t>(effort_)];
  std::vector<std::pair<Size, Size>> found(advice_.size() * round.size());
  parallel_for(found.size(), [&](std::size_t i) {
    const std::size_t axis = i / round.size();
    const Size height = (advice_[axis] * round[i % round.size()]).scaled(-8);
    found[i] = {height, majorant_(axis, height, effort_)};
  });
  for (std::size_t i = 0; i < found.size(); ++i) known_[i / round.size()].push_back(found[i]);
  ++effort_;
  return true;
}

// The terms Lambda_1 ... Lambda_(i - 1) T_i of Lemma 13.1. `gain` becomes the product of all the Lambda_i.
std::vector<Size> Strips::tails(const Grid& grid, Size& gain) const {
  std::vector<Size> terms;
  gain = 1;
  for (std::size_t axis = 0; axis < grid.size(); ++axis) {
    Size least = Size::infinite();
    for (const auto& [height, bound] : known_[axis])
      least = std::min(least, aliasing_bound(height, bound, grid[axis]));
    terms.push_back(gain * least);
    gain = gain * lebesgue_constant(grid[axis]);
  }
  return terms;
}

Leeway Strips::leeway(const Grid& grid) const {
  Leeway result;
  for (const Size& term : tails(grid, result.gain)) result.tail += term;
  return result;
}

Grid Strips::finer(Grid grid) const {
  Size gain;
  const std::vector<Size> terms = tails(grid, gain);
  std::int64_t& size =
      grid[static_cast<std::size_t>(std::max_element(terms.begin(), terms.end()) - terms.begin())];
  size = grid_size_from(size + 1);
  return grid;
}

bool find_grid(Grid grid, Strips strips, const std::function<void(const Grid&)>& sample,
               const std::function<bool(const Leeway&)>& suffices) {
  const double most = most_growth * std::max(points_of(grid), few_points);
  strips.explore();
  for (int attempt = 0; attempt < most_grids; ++attempt) {
    sample(grid);
    if (suffices(strips.leeway(grid))) return true;
    if (grid.empty()) return false;
    // If no tail would be small enough, a finer grid can help only through Lemma 13.3.
    if (!suffices({strips.leeway(grid).gain, 0})) {
      if (points_of(grid) > few_points) return false;
      for (std::int64_t& size : grid) size *= 2;
      continue;
    }
    while (strips.explore())
      if (suffices(strips.leeway(grid))) return true;
    // The values on the next grid are likely to be like those on this one.
    for (bool is_promising = false; !is_promising;) {
      grid = strips.finer(grid);
      if (points_of(grid) > most || !is_moderate(grid)) return false;
      const Leeway next = strips.leeway(grid);
      is_promising = suffices({next.gain, next.tail.scaled(4)});
    }
  }
  return false;
}

Size sag_between(const Grid& grid, const std::function<Size(std::size_t axis)>& curvature) {
  Size sum;
  for (std::size_t axis = 0; axis < grid.size(); ++axis)
    sum += curvature(axis).over(8 * grid[axis] * grid[axis]);
  return sum;
}

}  // namespace rotcert::checker
