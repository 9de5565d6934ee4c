// Theorem 5.2. If the towers are the first-return towers over the families' intervals and fill [0, 1), and the
// counts hold,
//     sum of |cell| lower / (m laps)  <=  rho  <=  sum of |cell| upper / (m laps).
// The law is Lebesgue measure, so |cell| is the length.
#include <deque>

#include "counting.hpp"
#include "moving_interval.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long position_bits = 128;
// For the forecast only: a long cell beside a short one is halved down to that length, in this many passes for
// each bit.
constexpr double passes_per_bit = 2.5;
constexpr double passes_per_cell = 2;

struct Tower {
  std::size_t family;
  Span base;
  std::int64_t height;
  std::int64_t laps;
  /// How far from the base lie the floors on which segments start.
  std::map<std::int64_t, Expr> offsets{};
};

struct Cell {
  const OrbitSegment* segment;
  const Expr* offset;
  Span span;
  Counts counts;
};

// Deques keep their elements in place as they grow.
struct TowerCover {
  const Translation* translation = nullptr;
  const Expr* map = nullptr;
  Interval lift_bounds;
  std::vector<std::pair<EnclosedConstant, EnclosedConstant>> families;
  std::deque<Tower> towers;
  std::deque<OrbitSegment> segments;
  std::vector<Cell> cells;
  Bounds<Expr> sum;
  /// For the forecast: one entry for each cell.
  std::vector<double> work;
};

// Moves the span on to the next of a row of them.
void extend(Span& span, const Expr& to) {
  span.from = std::exchange(span.to, to);
  require(check_sign(span.to - span.from, Relation::positive), "the ends of the strips and cells increase");
}

void read_strip(const Field& segments, const Span& strip, const Marks& marks, const System& system,
                const Goal& goal, TowerCover& cover) {
  Tower& tower = cover.towers.back();
  const std::int64_t steps = tower.height * tower.laps;
  const Rational unit = Rational(1, marks.lower.size()) / tower.laps;
  std::int64_t bottom = 0;
  for (const Field& entry : segments.items()) {
    const std::int64_t top = entry["top"].integer(bottom + 1, steps);
    const OrbitSegment& segment = cover.segments.emplace_back(
        OrbitSegment{cover.translation, cover.map, cover.lift_bounds, top - bottom,
                     bottom == 0 ? marks : cover.segments.back().to,
                     top == steps ? marks : read_marks(entry["marks"], system.parameters, marks.lower.size())});
    const std::vector<Field> counts = entry["counts"].items();
    std::vector<Expr> ends = entry["cuts"].constants(system.parameters, counts.size() - 1);
    ends.push_back(strip.to);
    Span span{first_axis, strip.from, strip.from};
    const double pass = work_of(segment);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const Expr before = span.to - span.from;
      extend(span, ends[i]);
      cover.work.push_back(pass * passes_per_cell);
      if (i > 0) {
        const long shorter_by = smallness(span.to - span.from) - smallness(before);
        cover.work.end()[shorter_by > 0 ? -2 : -1] +=
            pass * passes_per_bit * static_cast<double>(std::abs(shorter_by));
      }
      Cell& cell = cover.cells.emplace_back(Cell{&segment, &tower.offsets[bottom % tower.height], span, {}});
      for (const Side side : both_sides) {
        const std::int64_t count = counts[i].counts()[side];
        cover.sum[side] += (span.to - span.from) * (unit * count);
        if (goal.needs(side)) cell.counts[side] = count;
      }
    }
    bottom = top;
  }
  if (bottom != steps) segments.fail("segments that reach the top of their tower");
}

void read_family(const Field& family, const System& system, const Goal& goal, TowerCover& cover) {
  const Marks marks = read_marks(family["marks"], system.parameters);
  const Expr from = family["from"].constant(system.parameters);
  Span strip{first_axis, from, from};
  for (const Field& tower : family["towers"].items()) {
    const std::int64_t height = tower["height"].integer(1, most_steps);
    // A family's only tower comes down on its own base, so that each point returns to itself.
    const std::int64_t laps = tower["laps"].integer(1, family["towers"].size() == 1 ? most_steps / height : 1);
    cover.towers.push_back({cover.families.size(), {first_axis, strip.to, strip.to}, height, laps});
    for (const Field& entry : tower["strips"].items()) {
      extend(strip, entry["to"].constant(system.parameters));
      read_strip(entry["segments"], strip, marks, system, goal, cover);
    }
    cover.towers.back().base.to = strip.to;
  }
  require(check_order(0, from), "the towers stand in [0, 1]");
  require(check_order(strip.to, 1), "the towers stand in [0, 1]");
  for (const auto& [left, right] : cover.families) {
    require(check_order(apply(Op::min, {right.exact, strip.to}), max(left.exact, from)),
            "the families are disjoint");
  }
  cover.families.emplace_back(EnclosedConstant(from, position_bits), EnclosedConstant(strip.to, position_bits));
}

// Lemma 5.1. No floor but the bottom one meets a family's interval, and the top comes down in the tower's own.
// The exchange is one-to-one, so two floors that met could be followed back until just one of them was a base.
void prove_first_return(Tower& tower, const Exchange& exchange, const TowerCover& cover) {
  const auto insist = [](bool proved) {
    if (!proved) undecided("that the towers are first-return towers: a floor meets a cut, or is out of place");
  };
  MovingInterval moving(exchange, tower.base, position_bits);
  for (std::int64_t floor = 0; floor < tower.height; ++floor) {
    if (const auto wanted = tower.offsets.find(floor); wanted != tower.offsets.end())
      wanted->second = moving.offset();
    for (const auto& [from, to] : cover.families)
      insist(floor == 0 || moving.lies_right_of(to) || moving.lies_left_of(from));
    spend(cover.families.size());
    insist(moving.advance());
  }
  const auto& [from, to] = cover.families[tower.family];
  insist(moving.lies_right_of(from) && moving.lies_left_of(to));
}

}  // namespace

void check_tower(const Field& witness, const System& system, Goal& goal) {
  TowerCover cover;
  cover.translation = lebesgue_translation(system.base);
  if (cover.translation == nullptr || cover.translation->axes.size() != 1)
    malformed("towers need a rotation or an exchange");
  cover.map = &system.maps.front();
  cover.lift_bounds = lift_bounds_of(*cover.map, system);
  for (const Field& family : witness["families"].items()) read_family(family, system, goal, cover);
  Expr covered;
  for (const Tower& tower : cover.towers) covered += (tower.base.to - tower.base.from) * tower.height;
  require(check_equal(covered, 1), "the floors have total length 1");
  const Stage stage(cover.work);
  stage.expect_threads();
  goal.follow_from(cover.sum);

  parallel_for(cover.towers.size(),
               [&](std::size_t i) { prove_first_return(cover.towers[i], cover.translation->axes[0], cover); });
  stage.run_in_parallel([&](std::size_t i) {
    const auto& [segment, offset, span, counts] = cover.cells[i];
    prove_counts(*segment, {{first_axis, span.from + *offset, span.to + *offset}}, counts, goal.bits());
  });
}

}  // namespace rotcert::checker
