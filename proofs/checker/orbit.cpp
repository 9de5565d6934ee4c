// Theorem 7.1. If G is the map of one period of L steps, G^periods(start) >= start + turns gives
//     rho  >=  turns / (periods L).
// With <=, it gives the upper bound.
#include "counting.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long most_orbit_bits = 1L << 14;
constexpr long orbit_guard_bits = 9;

struct Return {
  Expr start;
  std::int64_t turns = 0;
  std::int64_t periods = 1;
  /// 0 for a tie, which only exact arithmetic decides.
  long bits = 0;
};

std::optional<Rational> bound_of_orbit(const std::vector<Expr>& cycle, const std::vector<Interval>& lift_bounds,
                                       const Return& orbit, Side side, long bits) {
  std::vector<Evaluator> maps;
  maps.reserve(cycle.size());
  for (const Expr& map : cycle) maps.emplace_back(map, bits);
  OrbitBound point(orbit.start, side, bits);
  for (std::int64_t period = 0; period < orbit.periods; ++period) {
    for (std::size_t state = 0; state < maps.size(); ++state)
      if (!point.advance(maps[state], lift_bounds[state])) return std::nullopt;
  }
  return point.value();
}

Verdict prove_return(const std::vector<Expr>& cycle, const std::vector<Interval>& lift_bounds,
                     const Return& orbit, Side side) {
  const auto given = [&](const Expr& end) {
    return check_order(0, inward(side) * (end - orbit.start - orbit.turns));
  };
  if (orbit.bits == 0) {
    Expr point = orbit.start;
    for (std::int64_t period = 0; period < orbit.periods; ++period)
      for (const Expr& map : cycle) point = lift_at(map, point);
    return given(point);
  }
  for (const long factor : {1, 2, 4}) {
    const long bits = factor * (orbit.bits + orbit_guard_bits);
    const auto safe = bound_of_orbit(cycle, lift_bounds, orbit, side, bits);
    if (safe && given(*safe) == Verdict::verified) return Verdict::verified;
    const auto hopeful = bound_of_orbit(cycle, lift_bounds, orbit, opposite(side), bits);
    if (hopeful && given(*hopeful) == Verdict::refuted) return Verdict::refuted;
  }
  return Verdict::undecided;
}

// The one map that the system applies at every step, whatever its base does.
std::vector<Expr> constant_map(const System& system) {
  for (const Expr& map : system.maps) {
    if ((map.variables() & ~only(fibre_variable)) != 0 || !is_zero(map - system.maps[0]))
      malformed("an orbit needs a periodic base, or a map that does not depend on w");
  }
  return {system.maps[0]};
}

std::vector<Expr> maps_of_one_period(const System& system) {
  return system.base.dynamics.match([&](const Cycle&) { return system.maps; },
                                    [&](const Translation&) { return constant_map(system); },
                                    [&](const Independent&) { return constant_map(system); },
                                    [&](const Markov&) { return constant_map(system); },
                                    [&](const Expanding&) { return constant_map(system); });
}

}  // namespace

void check_orbit(const Field& witness, const System& system, Goal& goal) {
  const std::vector<Expr> cycle = maps_of_one_period(system);
  Bounds<Return> returns;
  Bounds<Expr> fractions;
  double work = 0;
  for (const Side side : both_sides) {
    const Field field = witness[name_of(side)];
    const Return& orbit = returns[side] = {
        field["start"].constant(system.parameters), field["turns"].integer(-largest_count, largest_count),
        field["periods"].integer(1, most_steps / std::ssize(cycle)), field["bits"].integer(0, most_orbit_bits)};
    fractions[side] = Rational(orbit.turns) / (orbit.periods * std::ssize(cycle));
    for (const Expr& map : cycle) {
      work += static_cast<double>(orbit.periods) *
              static_cast<double>(Evaluator(map, orbit.bits + orbit_guard_bits).cost());
    }
  }
  goal.follow_from(fractions);
  std::vector<Interval> lift_bounds;
  lift_bounds.reserve(cycle.size());
  for (const Expr& map : cycle) lift_bounds.push_back(lift_bounds_of(map, system));
  announce(work);
  parallel_for(2, [&](std::size_t i) {
    const Side side = both_sides[i];
    if (goal.needs(side))
      require(prove_return(cycle, lift_bounds, returns[side], side),
              "the " + name_of(side) + " orbit makes its turns");
  });
}

}  // namespace rotcert::checker
