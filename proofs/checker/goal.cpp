#include "goal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "bulk.hpp"
#include "orders.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t few_parts = 256;
constexpr std::size_t most_parts = 1U << 16U;
constexpr std::size_t most_grid_boxes = 1U << 24U;
constexpr long mean_bits = 62;
// A split keeps at most three quarters of a span, so three rounds on each axis gain a bit at least.
constexpr long rounds_per_bit = 3;
constexpr long spare_bits = 48;

// None of q, alpha and the F(0) of bounded maps is beyond 2^turns_log2, so no excess is beyond four times that.
Interval of_bounded_maps(const Interval& levels) {
  return interval::within(levels, {to_float(-4, turns_log2), to_float(4, turns_log2)});
}

// Contains the mean of an excess, uniformly over dyadic ranges. They are halved in turn, up to `depth` times.
Interval grid_mean(Evaluator& excess, std::vector<std::pair<Variable, Interval>> ranges, std::size_t depth,
                   std::size_t& boxes) {
  ++boxes;
  for (const auto& [variable, range] : ranges) excess.set(variable, range);
  Interval levels = of_bounded_maps(excess.value().range);
  if (depth == 0 || interval::is_point(levels)) return levels;
  std::rotate(ranges.begin(), ranges.begin() + 1, ranges.end());
  Interval sum;
  for (const Interval& half : interval::halves(ranges.back().second)) {
    ranges.back().second = half;
    sum = interval::add(sum, grid_mean(excess, ranges, depth - 1, boxes), mean_bits);
  }
  return interval::multiply(sum, interval::of({1, 2}, mean_bits), mean_bits);
}

}  // namespace

// The excess is within |q| + |alpha| + 1 of the displacement at q.
Goal::Goal(Claim claim, long bits, const Expr& excess, ProductLaw law, const std::optional<Size>& displacement)
    : claim_(std::move(claim)),
      bits_(bits),
      law_(std::move(law)),
      norm_(displacement.value_or(0) + Size(4).scaled(turns_log2)),
      is_bounded_(!displacement) {
  const Variables normal = normal_variables(law_);
  const Expr function =
      (excess.variables() & normal) == 0 ? excess : unfolded(resolve(excess, support_of(law_)), normal);
  const Bulk bulk = bulk_of(law_, function.variables() | ~normal, norm_, bits_ + spare_bits + 2);
  if ((function.variables() & normal) != 0) {
    const Rational tails = share_without_range(bulk.tails);
    mean_ = {0 - tails, tails};
  }
  include(function, bulk.box);
  // Each further bit of an unbounded excess may bring more jumps, so those wait until they are needed.
  const Rational negligible = Rational(2).power(is_bounded_ ? -bits - spare_bits : -deciding_bits());
  const Search search;
  while (open_.size() <= few_parts && sign_of(mean_.upper - mean_.lower - negligible) == 1 && refine()) {
  }
}

Interval Goal::possible(const Interval& levels) const { return is_bounded_ ? of_bounded_maps(levels) : levels; }

// Lemma 16.3.
Rational Goal::share_without_range(const Size& chance) const {
  return to_rational((norm_ * Size::made(mag_sqrt, chance)).exactly());
}

void Goal::include(const Expr& function, const Box& box) {
  const Expr resolved = resolve(function, box);
  include({resolved, box}, possible(essential_range(resolved, box)));
}

void Goal::include(Part part, const Interval& mean) {
  const Bounds<Expr> chance = chance_of(law_, part.box, 2 * (bits_ + spare_bits));
  const bool has_range = is_under(interval::abs(mean).upper, mean_bits);
  for (const Side side : both_sides) {
    if (has_range) {
      part.share[side] = to_rational(mean[side]) * chance[sign(mean[side]) >= 0 ? side : opposite(side)];
    } else {
      part.share[side] =
          -inward(side) * share_without_range(Size(enclose(chance.upper, 2 * (bits_ + spare_bits))));
    }
    mean_[side] += part.share[side];
  }
  if (!has_range || !interval::is_point(mean)) open_.push_back(std::move(part));
}

// Jumps along a curve keep ever more parts open, where exact splits are slow. So this scales to a unit cube.
// The coordinates must be uniform, and the excess bounded.
void Goal::deepen(Part part) {
  Expr scaled = part.function;
  std::vector<std::pair<Variable, Interval>> cube;
  for (const Span& span : part.box) {
    if (!scaled.depends_on(span.variable)) continue;
    scaled = rescaled(scaled, span.variable, span.from, span.to - span.from);
    cube.emplace_back(span.variable, Interval{Float(), to_float(1)});
  }
  Evaluator excess(scaled, mean_bits);
  part.depth += 2;
  const Interval mean = grid_mean(excess, cube, part.depth, grid_boxes_);
  include(std::move(part), mean);
}

void Goal::split(const Part& part) {
  std::size_t axis = rounds_ % part.box.size();
  while (!part.function.depends_on(part.box[axis].variable)) axis = (axis + 1) % part.box.size();
  const std::vector<Piece> pieces = split_at_jumps(part.function, part.box[axis]);
  if (pieces.size() == 1) {
    for (const Box& half : halves(part.box, axis)) include(pieces[0].expr, half);
    return;
  }
  Box box = part.box;
  for (const Piece& piece : pieces) {
    box[axis] = piece.span;
    include(piece.expr, box);
  }
}

// Narrows every open part. Returns false if the budget is spent.
bool Goal::refine() {
  const auto most_rounds = static_cast<std::size_t>(rounds_per_bit * (bits_ + spare_bits));
  if (open_.empty() || open_.size() > most_parts || grid_boxes_ > most_grid_boxes ||
      ++rounds_ > most_rounds * open_[0].box.size()) {
    return false;
  }
  const std::uint64_t work_before = work_done();
  const std::size_t boxes_before = grid_boxes_;
  const bool are_many = open_.size() > few_parts;
  for (const Part& part : std::exchange(open_, {})) {
    if (part.function.is_constant()) undecided("which lift is meant");
    for (const Side side : both_sides) mean_[side] += -part.share[side];
    const Variables variables = part.function.variables();
    const bool suits_grid =
        !std::has_single_bit(variables) && (variables & normal_variables(law_)) == 0 &&
        (is_bounded_ || is_under(interval::abs(range_over(part.function, part.box)).upper, turns_log2));
    are_many&& suits_grid ? deepen(part) : split(part);
  }
  round_work_ = static_cast<double>(work_done() - work_before);
  round_boxes_ = grid_boxes_ - boxes_before;
  return true;
}

// In d variables the jumps lie on surfaces. A round of grids then gains 2/d bits, and multiplies the boxes by
// 4^(1 - 1/d). In one variable a round gains a bit, at the same cost as the last.
bool Goal::refine_towards(long bits, const Search& search) {
  Variables variables = 0;
  for (const Part& part : open_) variables |= part.function.variables();
  const double d = std::max(std::popcount(variables), 1);
  const double growth = std::pow(4, 1 - 1 / d);
  const Interval width = enclose(mean_.upper - mean_.lower, bits + mean_bits);
  const double missing =
      sign(width.lower) > 0 ? static_cast<double>(bits - smallness(to_rational(width.lower))) : 0;
  const double rounds = std::max(std::ceil(missing / std::min(2 / d, 1.0)), 1.0);
  double factor = d == 1 ? rounds : growth * (std::pow(growth, std::min(rounds, 64.0)) - 1) / (growth - 1);
  if (d > 1) {
    const auto boxes = static_cast<double>(std::max(round_boxes_, open_.size()) + 1);
    factor = std::min(factor, growth * most_grid_boxes / boxes);
  }
  search.expect_further(factor * round_work_);
  return refine();
}

void Goal::sharpen() {
  const Rational small = Rational(2).power(-deciding_bits() - 7);
  const Search search;
  while (sign_of(mean_.upper - mean_.lower - small) == 1 && refine_towards(deciding_bits() + 7, search)) {
  }
}

long Goal::deciding_bits() const {
  if (!claim_.lower || !claim_.upper) return bits_;
  const Expr width = *claim_.upper - *claim_.lower;
  return sign_of(width) == 1 ? smallness(width) : bits_;
}

// About how many bits of the mean decide this side, if it lies in the middle of its enclosure.
long Goal::bits_for_side(Side side, const Expr& bound) const {
  if (!claim_[side]) return 0;
  const Interval room = enclose(2 * (bound - *claim_[side]) - mean_.lower - mean_.upper, bits_ + spare_bits);
  return interval::contains_zero(room) ? bits_ : smallness(to_rational(interval::abs(room).lower));
}

Verdict Goal::judge(Side side, const Expr& bound, const Expr* next) {
  const std::optional<Expr>& claimed = claim_[side];
  if (!claimed) return Verdict::verified;
  const auto given = [&](const Expr& mean) { return check_order(0, inward(side) * (bound - mean - *claimed)); };
  const Search search;
  while (given(mean_[opposite(side)]) != Verdict::verified) {
    if (const Verdict at_best = given(mean_[side]); at_best != Verdict::verified) return at_best;
    if (!refine_towards(
            std::max(bits_for_side(side, bound), next != nullptr ? bits_for_side(opposite(side), *next) : 0),
            search))
      return Verdict::undecided;
  }
  return Verdict::verified;
}

void Goal::follow_from(const Bounds<Expr>& rho) {
  for (const Side side : both_sides)
    require(judge(side, rho[side], side == Side::lower ? &rho.upper : nullptr),
            "the witness's sum gives the " + name_of(side) + " bound claimed");
}

}  // namespace rotcert::checker
