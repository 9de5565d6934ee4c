// Theorem 24.1. Let each of some disjoint cells in a band make its L-th return to it at the step h, with
// a <= F^h_w(0) there, and let r <= F_w(0) everywhere. Then
//     rho  >=  r + sum of |cell| (a - h r) / L,
// and likewise from above.
#include "moving_interval.hpp"
#include "sheared_cell.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_rows = std::int64_t{1} << 31U;
constexpr long return_bits = 126;

struct SkewColumn {
  Rational from;
  Rational to;
  std::int64_t steps;
  std::int64_t shear;
  Field counts;
};

// Each image must lie wholly inside the band or wholly outside. Every step returns to a band that is the torus.
Verdict check_returns(const Exchange& rotation, const SkewColumn& column, const Rational& band,
                      std::int64_t returns) {
  if (band == 1) return column.steps == returns ? Verdict::verified : Verdict::refuted;
  const EnclosedConstant edge(band, return_bits);
  MovingInterval position(rotation, {first_axis, column.from, column.to}, return_bits);
  bool is_inside = false;
  for (std::int64_t step = 0; step < column.steps; ++step) {
    if (!position.advance()) return Verdict::undecided;
    is_inside = position.lies_left_of(edge);
    if (!is_inside && !position.lies_right_of(edge)) return Verdict::undecided;
    if (is_inside) --returns;
  }
  return is_inside && returns == 0 ? Verdict::verified : Verdict::refuted;
}

}  // namespace

void check_skew(const Field& witness, const System& system, Goal& goal) {
  const SkewShift* skew = skew_shift_of(system.base);
  if (skew == nullptr) malformed("this kind of witness needs a skew shift");
  const Rational unit = Rational(2).power(-witness["grid_bits"].integer(0, 1024));
  const auto length = [&](const Field& field) { return read_decimal(field.text()) * unit; };
  const Rational band = length(witness["band"]);
  if (band <= 0 || band > 1) witness["band"].fail("a positive width of at most 1");
  const std::int64_t returns = witness["returns"].integer(1, most_steps);
  const auto rows = static_cast<std::size_t>(witness["rows"].integer(1, most_rows));
  const Bounds<std::int64_t> reach = witness["reach"].counts();
  std::vector<SkewColumn> columns;
  for (const Field& field : witness["columns"].items(witness["columns"].size())) {
    SkewColumn column{length(field["from"]), length(field["to"]), field["steps"].integer(1, most_steps),
                      field["shear"].integer(-most_steps, most_steps), field["counts"]};
    if (column.from < (columns.empty() ? 0 : columns.back().to) || column.to <= column.from || column.to > band)
      require(Verdict::refuted, "the columns are disjoint and in order in the band");
    if (column.counts.size() != rows) column.counts.fail("one pair for each row");
    columns.push_back(std::move(column));
  }

  // A count that the bounds on F(0) imply (Lemma 2.3) adds nothing to the sum, and needs no proof.
  const auto gain = [&](const SkewColumn& column, std::size_t row, Side side) {
    const Rational more = column.counts.item(row).counts()[side] - Rational(column.steps) * reach[side];
    return goal.needs(side) && more * inward(side) > 0 ? more : 0;
  };
  const Rational height(1, rows);
  Bounds<Expr> sum{reach.lower, reach.upper};
  double steps = 0;
  for (const SkewColumn& column : columns) {
    for (const Side side : both_sides) {
      Rational total;
      for (std::size_t row = 0; row < rows; ++row) total = total + gain(column, row, side);
      sum[side] += total * (column.to - column.from) * height / returns;
      if (goal.needs(side)) steps += static_cast<double>(column.steps) * static_cast<double>(rows);
    }
  }
  goal.follow_from(sum);
  const Expr& map = system.maps[0];
  const Marks zero{{0}, {0}};
  for (const Side side : both_sides)
    require(prove_one_step(map, support_of(system.base.law), zero, zero, side, reach[side]),
            "F(0) is within the reach");

  const SkewCounter counter(map, skew->rotation.shifts[0], lift_bounds_of(map, system));
  Stage(columns.size() * rows, steps * counter.work()).run_in_parallel([&](std::size_t i) {
    const SkewColumn& column = columns[i / rows];
    const std::size_t row = i % rows;
    const std::string place = "column " + std::to_string(i / rows);
    if (row == 0) require(check_returns(skew->rotation, column, band, returns), place + " returns at its step");
    Counts wanted;
    for (const Side side : both_sides)
      if (gain(column, row, side) != 0) wanted[side] = column.counts.item(row).counts()[side];
    const ShearedCell cell{(column.from + column.to) / 2, (column.to - column.from) / 2,
                           height * static_cast<std::int64_t>(row) + height / 2, height / 2, column.shear};
    require(counter.prove(cell, column.steps, wanted),
            "the counts of row " + std::to_string(row) + " hold in " + place);
  });
}

}  // namespace rotcert::checker
