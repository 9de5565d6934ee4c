// Theorem 16.1, for broken lines. If, for every state s and every x in [0, 1),
//     E[V(s', F(x))] - V(s, x)  >=  a,
// then no orbit's average falls below a. With "at most", that is the upper bound.
#include "bulk.hpp"
#include "goal.hpp"
#include "jumps.hpp"
#include "moments.hpp"
#include "sweep.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_line_scale_bits = 62;
constexpr std::size_t most_line_values = 1U << 25U;
constexpr std::size_t most_regions = 1U << 14U;
constexpr long most_line_bits = 64;
constexpr long line_guard_bits = 20;
constexpr long threshold_bits = 128;
constexpr std::size_t tasks_in_region = 64;
constexpr std::size_t fewest_intervals_in_task = 64;
constexpr double least_interval_work = 16;

// The open interval between two places, or one place if they are the same. Each map that may be chosen has one
// formula there.
struct Region {
  Span span;
  std::vector<Expr> formulas{};
};

// They fill [0, 1).
std::vector<Region> regions_of(const std::vector<Expr>& maps) {
  std::vector<Region> regions{{whole_fibre()}};
  for (const Expr& map : maps) {
    for (const Region& region : std::exchange(regions, {})) {
      for (const Piece& piece : split_at_jumps(map, region.span)) {
        if (regions.size() == most_regions) undecided("with so many jumps in x");
        regions.emplace_back(Region{piece.span, region.formulas}).formulas.push_back(piece.expr);
      }
    }
  }
  for (std::size_t i = 0, count = regions.size(); i < count; ++i) {
    Region point{regions[i].span};
    point.span.to = point.span.from;
    for (const Expr& map : maps) point.formulas.push_back(substitute(map, fibre_variable, point.span.from));
    regions.push_back(std::move(point));
  }
  return regions;
}

// The whole ticks on each side of a place in [0, 1].
Bounds<Ticks> ticks_around(const Expr& place) {
  const Interval range = enclose(place * one_turn, threshold_bits);
  return {std::max<Ticks>(arf_get_si(range.lower.raw(), ARF_RND_FLOOR), 0),
          std::min<Ticks>(arf_get_si(range.upper.raw(), ARF_RND_CEIL), one_turn)};
}

// Two places and the knots between them.
std::vector<Ticks> places_between(Ticks from, Ticks to, const Knots& knots) {
  std::vector<Ticks> places{from};
  for (std::size_t k = knots.before(std::min(from, one_turn - 1)) + 1; knots[k] < to; ++k)
    places.push_back(knots[k]);
  places.push_back(to);
  return places;
}

void prove_in_parallel(const GainProblem& problem, const std::vector<Ticks>& places) {
  const std::size_t intervals = places.size() - 1;
  const std::size_t stride = std::max(intervals / tasks_in_region, fewest_intervals_in_task);
  parallel_for((intervals + stride - 1) / stride, [&](std::size_t task) {
    const auto place = [&](std::size_t k) {
      return places.begin() + static_cast<std::ptrdiff_t>(std::min(k, intervals));
    };
    prove_gain(problem, {place(task * stride), place((task + 1) * stride) + 1});
  });
}

struct LineCheck {
  const System& system;
  const std::vector<Knots>& knots;
  std::vector<BrokenLine> lines;
  std::vector<Threshold> thresholds;
  long bits;

  void prove_from(std::size_t state, const Draws& draws) const {
    std::vector<Expr> maps;
    Variables variables = 0;
    Size norm;
    for (const Chosen& map : draws.maps) {
      maps.push_back(unfolded(system.maps[map.index], normal_variables(draws.law)));
      variables |= maps.back().variables();
      // This bounds the root mean square for each map, and so for the choice among them.
      norm = std::max(norm, displacement_norm(system.maps[map.index], system));
    }
    const Bulk bulk = bulk_of(draws.law, variables, norm, bits);
    GainProblem problem{&lines[state],
                        {},
                        {},
                        range_of(widened({}, bulk.tails)).upper,
                        range_of(widened({}, norm)).upper,
                        {},
                        thresholds,
                        std::ldexp(1.0, -static_cast<int>(bits))};
    for (const auto& [next, chance] : draws.next_states) {
      const Interval range = enclose(chance, threshold_bits);
      problem.next.push_back({&lines[next], range_of(range), range});
    }
    const std::vector<Region> regions = regions_of(maps);
    const auto places_in = [&](const Span& span) {
      return places_between(ticks_around(span.from).lower, ticks_around(span.to).upper, knots[state]);
    };
    std::vector<double> work;
    work.reserve(regions.size());
    for (const Region& region : regions)
      work.push_back(least_interval_work * static_cast<double>(places_in(region.span).size()));
    Stage(work).run_in_order([&](std::size_t index) {
      const Region& region = regions[index];
      problem.parts.clear();
      problem.finite_maps.clear();
      for (std::size_t i = 0; i < maps.size(); ++i) {
        const Expr& chance = draws.maps[i].chance;
        for (const Patch& patch : patches_of(region.formulas[i], bulk.box)) {
          const CubePatch cube = on_unit_cube(patch, draws.law, threshold_bits);
          if (problem.parts.emplace_back(cube, chance).dimension() == 0)
            problem.finite_maps.push_back(
                {cube.expr, interval::multiply(cube.chance, enclose(chance, threshold_bits), threshold_bits)});
        }
      }
      if (problem.finite_maps.size() < problem.parts.size() || (variables & normal_variables(draws.law)) != 0)
        problem.finite_maps.clear();
      problem.inside = {ticks_around(region.span.from).upper, ticks_around(region.span.to).lower};
      prove_in_parallel(problem, places_in(region.span));
    });
  }
};

Threshold threshold_of(const Goal& goal, Side side) {
  return {side, range_of(enclose(goal.enough(side), threshold_bits))[opposite(side)],
          range_of(enclose(goal.necessary(side), threshold_bits))[side]};
}

}  // namespace

void check_line(const Field& witness, const System& system, Goal& goal) {
  const std::vector<Draws> states = draws_of(system.base);
  const auto scale_bits = static_cast<int>(witness["scale_bits"].integer(0, most_line_scale_bits));
  std::vector<Knots> knots;
  std::vector<double> sizes;
  std::size_t intervals = 0;
  for (const Field& depths : witness["depths"].items(states.size())) {
    if ((intervals += depths.size()) > most_line_values) depths.fail("fewer intervals");
    knots.emplace_back(depths);
    sizes.push_back(least_interval_work * static_cast<double>(depths.size()));
  }
  goal.sharpen();
  const bool is_shared = witness["upper"].is_null();
  const std::size_t sweeps = !is_shared && goal.needs(Side::lower) && goal.needs(Side::upper) ? 2 : 1;
  const Stage stage(sweeps,
                    least_interval_work * static_cast<double>(sweeps * intervals * states[0].maps.size()));
  for (const Side rows : both_sides) {
    LineCheck check{system, knots, {}, {}, std::min(goal.deciding_bits(), most_line_bits) + line_guard_bits};
    for (const Side side : both_sides)
      if (goal.needs(side) && rows == (is_shared ? Side::lower : side))
        check.thresholds.push_back(threshold_of(goal, side));
    if (check.thresholds.empty()) continue;
    for (const Field& row : witness[name_of(rows)].items(states.size()))
      check.lines.emplace_back(knots[check.lines.size()], row, scale_bits);
    stage.run(0, [&] {
      Stage(sizes).run_in_order([&](std::size_t state) { check.prove_from(state, states[state]); });
    });
  }
}

}  // namespace rotcert::checker
