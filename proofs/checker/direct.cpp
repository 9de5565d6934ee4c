// Theorem 4.1. If lower <= F^n_w(0) <= upper on each of some disjoint cells, and r <= F_w(0) <= R, then
//     rho  >=  (1/n) sum of |cell| lower + |rest| r,
// and likewise from above. The law is Lebesgue measure, so |cell| is the volume.
#include "counting.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

using Axis = std::vector<Bounds<Rational>>;

Axis read_axis(const Field& cells, std::int64_t grid_bits) {
  const Rational unit = Rational(2).power(-grid_bits);
  Axis axis;
  for (const Field& cell : cells.items(cells.size())) {
    const Bounds<Rational> ends{read_decimal(cell.items(2)[0].text()) * unit,
                                read_decimal(cell.item(1).text()) * unit};
    if (ends.lower < (axis.empty() ? 0 : axis.back().upper) || ends.upper <= ends.lower || ends.upper > 1)
      require(Verdict::refuted, "the cells are disjoint and in order in [0, 1]");
    axis.push_back(ends);
  }
  return axis;
}

// The last axis runs fastest.
Box cell_at(const std::vector<Axis>& axes, std::size_t index) {
  Box box(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; index /= axes[i].size()) {
    const auto& [from, to] = axes[i][index % axes[i].size()];
    box[i] = {first_axis + static_cast<Variable>(i), from, to};
  }
  return box;
}

}  // namespace

void check_direct(const Field& witness, const System& system, Goal& goal) {
  const Translation* translation = lebesgue_translation(system.base);
  if (translation == nullptr) malformed("the direct method needs a rotation or an exchange");
  const Expr& map = system.maps[0];
  const Marks zero{{0}, {0}};
  const OrbitSegment segment{
      translation, &map, lift_bounds_of(map, system), witness["steps"].integer(1, most_steps), zero, zero};
  const Bounds<std::int64_t> at_zero = witness["reach"].counts();
  const Field counts = witness["counts"];
  std::vector<Axis> axes;
  Rational cells = 1;
  for (const Field& axis : witness["axes"].items(translation->axes.size())) {
    axes.push_back(read_axis(axis, witness["grid_bits"].integer(0, 1024)));
    cells = cells * std::ssize(axes.back());
  }
  if (cells != std::ssize(counts)) counts.fail("one pair for each cell");

  // A count that the bounds on F(0) imply (Lemma 2.3) adds nothing to the sum, and needs no proof.
  const auto gain = [&](std::size_t i, Side side) {
    const Rational more = Rational(counts.item(i).counts()[side]) / segment.steps - at_zero[side];
    return more * inward(side) > 0 ? more : 0;
  };
  Bounds<Expr> sum{at_zero.lower, at_zero.upper};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    Expr volume = 1;
    for (const Span& span : cell_at(axes, i)) volume = volume * (span.to - span.from);
    for (const Side side : both_sides) sum[side] += volume * gain(i, side);
  }
  const Stage stage(counts.size(), work_of(segment) * static_cast<double>(counts.size()));
  stage.expect_threads();
  goal.follow_from(sum);
  for (const Side side : both_sides) {
    require(prove_one_step(map, support_of(system.base.law), zero, zero, side, at_zero[side]),
            "F(0) is within the reach");
  }

  stage.run_in_parallel([&](std::size_t i) {
    Counts wanted;
    for (const Side side : both_sides)
      if (goal.needs(side) && gain(i, side) != 0) wanted[side] = counts.item(i).counts()[side];
    prove_counts(segment, cell_at(axes, i), wanted, goal.bits());
  });
}

}  // namespace rotcert::checker
