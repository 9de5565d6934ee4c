#include "goal.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t few_parts = 256;
constexpr std::size_t most_parts = 1U << 20U;
// A cut keeps at most three quarters of a span, so three rounds on each axis gain a bit at least.
constexpr long rounds_per_bit = 3;
constexpr long spare_bits = 48;

Expr volume_of(const Box& box) {
  Expr volume = 1;
  for (const Span& span : box) volume = volume * (span.to - span.from);
  return volume;
}

}  // namespace

Goal::Goal(Claim claim, long bits, const Expr& excess, const Box& box)
    : claim_(std::move(claim)), bits_(bits), volume_(volume_of(box)) {
  include(excess, box);
  const Rational negligible = Rational(2).power(-bits - spare_bits);
  while (open_.size() <= few_parts && sign_of(mean_.upper - mean_.lower - negligible) == 1 && refine()) {
  }
}

void Goal::include(const Expr& function, const Box& box) {
  Part part{resolve(function, box), box};
  // None of F(0), q and alpha is beyond 2^turns_log2.
  const Interval possible{to_float(-4, turns_log2), to_float(4, turns_log2)};
  const Interval levels = interval::within(range_over(part.function, box), possible);
  for (const Side side : both_sides) {
    part.share[side] = to_rational(levels[side]) * volume_of(box) / volume_;
    mean_[side] += part.share[side];
  }
  if (!interval::is_point(levels)) open_.push_back(std::move(part));
}

// Cuts every open part along one of its variables. Returns false if the budget is spent.
bool Goal::refine() {
  const auto most_rounds = static_cast<std::size_t>(rounds_per_bit * (bits_ + spare_bits));
  if (open_.empty() || open_.size() > most_parts || ++rounds_ > most_rounds * open_[0].box.size()) return false;
  for (const auto& [function, box, share] : std::exchange(open_, {})) {
    if (function.is_constant()) undecided("which lift is meant");
    for (const Side side : both_sides) mean_[side] += -share[side];
    std::size_t axis = rounds_ % box.size();
    while (!function.depends_on(box[axis].variable)) axis = (axis + 1) % box.size();
    const std::vector<Piece> pieces = cut_at_jumps(function, box[axis]);
    if (pieces.size() == 1) {
      for (const Box& half : halves(box, axis)) include(pieces[0].expr, half);
      continue;
    }
    Box part = box;
    for (const Piece& piece : pieces) {
      part[axis] = piece.span;
      include(piece.expr, part);
    }
  }
  return true;
}

void Goal::follow_from(const Bounds<Expr>& rho) {
  for (const Side side : both_sides) {
    if (!needs(side)) continue;
    const auto given = [&](const Expr& mean) {
      return check_order(0, inward(side) * (rho[side] - mean - *claim_[side]));
    };
    const std::string statement = "the witness's sum gives the " + name_of(side) + " bound claimed";
    while (given(mean_[opposite(side)]) != Verdict::verified) {
      require(given(mean_[side]), statement);
      if (!refine()) require(Verdict::undecided, statement);
    }
  }
}

Expr height_over_lift(const Field& lift, const System& system, const Expr& map) {
  if (!lift.is_text()) {
    const auto read = [&](const std::string& key) {
      Expr value = lift[key].constant(system.parameters);
      require(check_order(apply(Op::abs, {value}), std::int64_t{1} << turns_log2),
              key + " is at most 2^21 in size");
      return value;
    };
    return lift_at(map, read("q")) - read("alpha");
  }
  if (lift.text() != "given" && lift.text() != "standard") lift.fail("\"given\", \"standard\" or an object");
  return system.is_standard || (lift.text() == "given" && system.has_given_lift) ? 0 : lift_at(map, 0);
}

}  // namespace rotcert::checker
