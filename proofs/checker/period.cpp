#include "period.hpp"

namespace rotcert::checker {
namespace {

constexpr long orbit_guard_bits = 9;

std::vector<Expr> maps_of_one_period(const System& system) {
  const auto one_map = [&] {
    const std::optional<Expr> map = constant_map(system);
    if (!map) malformed("an orbit needs a periodic base, or a map that does not depend on w");
    return std::vector{*map};
  };
  return system.base.dynamics.match(
      [&](const Cycle&) { return system.maps; }, [&](const Translation&) { return one_map(); },
      [&](const Independent&) { return one_map(); }, [&](const Markov&) { return one_map(); },
      [&](const Expanding&) { return one_map(); }, [&](const Substitution&) { return one_map(); },
      [&](const SkewShift&) { return one_map(); });
}

}  // namespace

std::optional<Expr> constant_map(const System& system) {
  for (const Expr& map : system.maps)
    if ((map.variables() & ~only(fibre_variable)) != 0 || !is_zero(map - system.maps[0])) return std::nullopt;
  return system.maps[0];
}

Period::Period(const System& system) : maps_(maps_of_one_period(system)) {
  lift_bounds_.reserve(maps_.size());
  for (const Expr& map : maps_) lift_bounds_.push_back(lift_bounds_of(map, system));
}

double Period::work(std::int64_t periods, long bits) const {
  double each = 0;
  for (const Expr& map : maps_) each += static_cast<double>(Evaluator(map, bits + orbit_guard_bits).cost());
  return static_cast<double>(periods) * each;
}

std::optional<Rational> Period::bound_on_image(const Expr& start, std::int64_t periods, Side side,
                                               long bits) const {
  std::vector<Evaluator> maps;
  maps.reserve(maps_.size());
  for (const Expr& map : maps_) maps.emplace_back(map, bits);
  OrbitBound point(start, side, bits);
  for (std::int64_t period = 0; period < periods; ++period) {
    for (std::size_t state = 0; state < maps.size(); ++state)
      if (!point.advance(maps[state], lift_bounds_[state])) return std::nullopt;
  }
  return point.value();
}

Verdict Period::prove_image(const Expr& start, std::int64_t periods, const Expr& bound, Side side,
                            long bits) const {
  const auto given = [&](const Expr& image) { return check_order(0, inward(side) * (image - bound)); };
  if (bits == 0) {
    Expr point = start;
    for (std::int64_t period = 0; period < periods; ++period)
      for (const Expr& map : maps_) point = lift_at(map, point);
    return given(point);
  }
  for (const long factor : {1, 2, 4}) {
    const long tried = factor * (bits + orbit_guard_bits);
    const auto safe = bound_on_image(start, periods, side, tried);
    if (safe && given(*safe) == Verdict::verified) return Verdict::verified;
    const auto hopeful = bound_on_image(start, periods, opposite(side), tried);
    if (hopeful && given(*hopeful) == Verdict::refuted) return Verdict::refuted;
  }
  return Verdict::undecided;
}

Return::Return(const Field& field, const Scope& scope, const Period& period)
    : period_(&period),
      start_(field["start"].constant(scope)),
      turns_(field["turns"].integer(-largest_count, largest_count)),
      periods_(field["periods"].integer(1, most_steps / period.length())),
      bits_(field["bits"].integer(0, most_orbit_bits)) {}

void Return::prove(Side side) const {
  require(period_->prove_image(start_, periods_, start_ + turns_, side, bits_),
          "the " + name_of(side) + " orbit makes its turns");
}

}  // namespace rotcert::checker
