#include "method/orbit/search/locking.hpp"

#include <map>
#include <set>

#include "formula/pieces.hpp"

namespace rotcert::core {
namespace {

constexpr int grid_points = 16;
// A round narrows the interval round the peak about eightfold, and a smooth peak needs half the bits.
constexpr long bits_in_round = 6;

}  // namespace

std::size_t orbits_searched(long bits) {
  return static_cast<std::size_t>(grid_points * (3 + bits / bits_in_round));
}

void seek_return(OrbitProof& proof, long bits, const Rational& last_point, const Rational& fraction, Round side,
                 Job& job) {
  // The orbit's last point is near an attractor or in a bottleneck, on a scale that is not known.
  const Rational unit = power_of_two(8 - bits);
  const Rational near = Rational(floor_of(last_point / unit)) * unit;
  std::set<Rational> points{near};
  for (int i = -grid_points / 2; i <= grid_points / 2; ++i) points.insert(near + ratio(i, grid_points));
  for (int i = 0; i < grid_points; ++i)
    points.insert({near - power_of_two(-6 - 2 * i), near + power_of_two(-6 - 2 * i)});
  std::vector<Rational> starts(points.begin(), points.end());

  for (long round = 0; round <= bits / bits_in_round; ++round) {
    const std::vector<Rational> leads = proof.try_starts(starts, fraction, side, bits, job);
    const auto peak = static_cast<std::size_t>(std::ranges::max_element(leads) - leads.begin());
    if (leads[peak] >= 0) return;
    const std::size_t before = peak == 0 ? 0 : peak - 1;
    const std::size_t after = std::min(peak + 1, starts.size() - 1);
    // The peak is not likely to rise further above its sample than that does above its neighbours.
    if (round > 0 && 3 * leads[peak] < 2 * std::min(leads[before], leads[after])) break;
    const Rational from = starts[before];
    const Rational step = (starts[after] - from) / grid_points;
    starts.clear();
    for (int i = 0; i <= grid_points; ++i) starts.push_back(from + i * step);
  }
}

void seek_return_through_jump(OrbitProof& proof, std::uint64_t steps, Job& job) {
  const std::span<const FibreMap> cycle = proof.cycle();
  const std::vector<Piece> pieces = split_at_affine_jumps(cycle.front().lift, Variable::x, 0, 1);
  // A map with flat parts forgets its start at once, so the first few orbits tell all.
  const std::uint64_t orbits = std::min<std::uint64_t>(pieces.size(), grid_points);
  for (const Piece& piece : std::span(pieces).first(orbits)) {
    std::map<Rational, std::uint64_t> seen;
    std::optional<Rational> x = piece.from.as_rational();
    for (std::uint64_t period = 0; x && period * cycle.size() * orbits < steps; ++period) {
      const Rational point = *x - Rational(floor_of(*x));
      if (const auto [first, is_new] = seen.emplace(point, period); !is_new) {
        proof.try_periodic_point(point, period - first->second, job);
        return;
      }
      for (const FibreMap& map : cycle) {
        const auto image = x ? short_image(map.lift, *x) : std::nullopt;
        x = image ? image->as_rational() : std::nullopt;
      }
    }
  }
}

void seek_periodic_point(OrbitProof& proof, const Rational& last_point, const Rational& fraction, Job& job) {
  std::set<Rational> starts{0};
  for (const long bits : {6, 12, 24})
    starts.insert(simplest_between(last_point - power_of_two(-bits), last_point + power_of_two(-bits)));
  for (const Rational& start : starts) {
    if (proof.try_periodic_point(start, static_cast<std::uint64_t>(to_int64(denominator(fraction))), job))
      return;
  }
}

}  // namespace rotcert::core
