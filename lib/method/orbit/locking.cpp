#include "method/orbit/locking.hpp"

#include <map>
#include <set>

#include "formula/pieces.hpp"

namespace rotcert::core {
namespace {

constexpr int grid_points = 16;
// A round narrows the interval round the peak about eightfold, and a smooth peak needs half the bits.
constexpr long bits_in_round = 6;

std::uint64_t periods_of(const Rational& fraction) {
  return static_cast<std::uint64_t>(to_int64(denominator(fraction)));
}

}  // namespace

std::size_t orbits_searched(long bits) {
  return static_cast<std::size_t>(grid_points * (3 + bits / bits_in_round));
}

std::optional<Return> find_return(Orbits& orbits, const Rational& last_point, const Rational& fraction,
                                  Round side, Job& job) {
  // The orbit's last point is near an attractor or in a bottleneck, on a scale that is not known.
  const Rational unit = power_of_two(8 - orbits.bits());
  const Rational near = Rational(floor_of(last_point / unit)) * unit;
  std::set<Rational> points{near};
  for (int i = -grid_points / 2; i <= grid_points / 2; ++i) points.insert(near + ratio(i, grid_points));
  for (int i = 0; i < grid_points; ++i)
    points.insert({near - power_of_two(-6 - 2 * i), near + power_of_two(-6 - 2 * i)});
  std::vector<Rational> starts(points.begin(), points.end());

  const Rational turns(numerator(fraction));
  for (long round = 0; round <= orbits.bits() / bits_in_round; ++round) {
    std::vector<Rational> leads;
    for (const Range& move : orbits.displacements(starts, periods_of(fraction), job)) {
      leads.push_back(side == Round::down ? move.lower.value - turns : turns - move.upper.value);
    }
    const auto peak = static_cast<std::size_t>(std::ranges::max_element(leads) - leads.begin());
    if (leads[peak] >= 0)
      return Return{starts[peak], to_int64(numerator(fraction)), periods_of(fraction), orbits.bits()};
    const std::size_t before = peak == 0 ? 0 : peak - 1;
    const std::size_t after = std::min(peak + 1, starts.size() - 1);
    // The peak is not likely to rise further above its sample than that does above its neighbours.
    if (round > 0 && 3 * leads[peak] < 2 * std::min(leads[before], leads[after])) break;
    const Rational from = starts[before];
    const Rational step = (starts[after] - from) / grid_points;
    starts.clear();
    for (int i = 0; i <= grid_points; ++i) starts.push_back(from + i * step);
  }
  return std::nullopt;
}

std::optional<Return> find_return_through_jump(std::span<const FibreMap> cycle, std::uint64_t steps, Job& job) {
  const std::vector<Piece> pieces = split_at_affine_jumps(cycle.front().lift, Variable::x, 0, 1);
  // A map with flat parts forgets its start at once, so the first few orbits tell all.
  const std::uint64_t orbits = std::min<std::uint64_t>(pieces.size(), grid_points);
  for (const Piece& piece : std::span(pieces).first(orbits)) {
    std::map<Rational, std::uint64_t> seen;
    std::optional<Rational> x = piece.from.as_rational();
    for (std::uint64_t period = 0; x && period * cycle.size() * orbits < steps; ++period) {
      const Rational point = *x - Rational(floor_of(*x));
      if (const auto [first, is_new] = seen.emplace(point, period); !is_new)
        return exact_return(cycle, point, period - first->second, job);
      for (const FibreMap& map : cycle) {
        const auto image = x ? short_image(map.lift, *x) : std::nullopt;
        x = image ? image->as_rational() : std::nullopt;
      }
    }
  }
  return std::nullopt;
}

std::optional<Return> find_exact_return(std::span<const FibreMap> cycle, const Rational& last_point,
                                        const Rational& fraction, Job& job) {
  std::set<Rational> starts{0};
  for (const long bits : {6, 12, 24})
    starts.insert(simplest_between(last_point - power_of_two(-bits), last_point + power_of_two(-bits)));
  for (const Rational& start : starts) {
    if (auto found = exact_return(cycle, start, periods_of(fraction), job)) return found;
  }
  return std::nullopt;
}

}  // namespace rotcert::core
