#include "method/tower/search/attractors.hpp"

#include <cmath>
#include <numeric>

namespace rotcert::core {
namespace {

constexpr std::size_t trial_orbits = 48;
constexpr std::uint64_t least_trial_floors = 2048;
constexpr std::uint64_t samples = 128;
constexpr int settled_bits = 18;
constexpr int timed_bits = 28;

// The gap after each of the sorted points of the circle.
std::vector<double> gaps_of(std::span<const double> sorted) {
  std::vector<double> gaps;
  for (std::size_t i = 0; i < sorted.size(); ++i)
    gaps.push_back(i + 1 < sorted.size() ? sorted[i + 1] - sorted[i] : sorted[0] + 1 - sorted[i]);
  return gaps;
}

// The orbits stay in order round the circle, so only neighbours need comparing.
std::size_t clusters_of(std::span<const CellOrbit> orbits, int bits) {
  std::size_t clusters = 0;
  for (std::size_t i = 0; i < orbits.size(); ++i) {
    const double gap = std::abs(orbits[i].bracket.lower.value.fraction -
                                orbits[(i + 1) % orbits.size()].bracket.lower.value.fraction);
    if (std::min(gap, 1 - gap) > std::ldexp(1, -bits)) ++clusters;
  }
  return std::max<std::size_t>(clusters, 1);
}

// Opens the circle at its `count` widest gaps, and puts marks round each arc that is left.
std::optional<Marks> marks_round(std::vector<double> points, std::size_t count) {
  std::ranges::sort(points);
  const std::vector<double> gaps = gaps_of(points);
  std::vector<std::size_t> openings(points.size());
  std::iota(openings.begin(), openings.end(), 0);
  std::ranges::stable_sort(openings, std::greater(), [&](std::size_t i) { return gaps[i]; });
  openings.resize(count);
  const double least_gap = gaps[openings.back()];
  std::ranges::sort(openings);
  std::vector<Bracket<double>> pairs;
  for (std::size_t j = 0; j < count; ++j) {
    const double from = points[openings[j]] + gaps[openings[j]];
    const double to = j + 1 < count ? points[openings[j + 1]] : points[openings[0]] + 1;
    if (to - from > least_gap / 2) return std::nullopt;
    const double margin = (to - from) / 8 + least_gap / 1024;
    pairs.push_back({{mark_at(from - margin)}, {mark_at(to + margin)}});
  }
  if (!Marks::are_in_order(pairs)) return std::nullopt;
  return Marks(std::move(pairs));
}

}  // namespace

Position<double> mark_at(double value) {
  const double shortened = std::round(value * 0x1p36) * 0x1p-36;
  const double whole = std::floor(shortened);
  return {static_cast<std::int64_t>(whole), shortened - whole};
}

double distance(const Position<double>& a, const Position<double>& b) {
  return static_cast<double>(a.turns - b.turns) + (a.fraction - b.fraction);
}

std::optional<Settling> settle(const Branches& branches, const Tower& tower, std::uint64_t floors,
                               std::size_t count, Job& job) {
  const Cell cell(tower.from, tower.to);
  std::vector<CellOrbit> orbits;
  for (std::size_t i = 0; i < count; ++i) {
    // The odd start keeps clear of fixed points that symmetry puts at simple fractions.
    const Position<double> start = mark_at((static_cast<double>(i) + 0.3719) / static_cast<double>(count));
    orbits.push_back({tower.word, &cell, tower.height() - floors, bracket_at(start)});
  }
  std::vector<std::pair<std::uint64_t, std::size_t>> history;
  for (std::uint64_t done = 0; done < floors;) {
    const std::uint64_t stride =
        std::min(floors - done, std::max<std::uint64_t>({16, done / 4, std::min(done, floors / samples)}));
    advance_orbits(branches, orbits, stride, job);
    done += stride;
    history.emplace_back(done, clusters_of(orbits, timed_bits));
  }
  Settling settling{clusters_of(orbits, settled_bits), static_cast<double>(floors) / settled_bits, {}};
  if (settling.attractors > count / 2) return std::nullopt;
  const auto settled =
      std::ranges::find_if(history, [&](const auto& sample) { return sample.second <= settling.attractors; });
  if (settled != history.end()) settling.floors_per_bit = static_cast<double>(settled->first) / timed_bits;
  for (const CellOrbit& orbit : orbits) {
    settling.ends.insert(settling.ends.end(),
                         {orbit.bracket.lower.value.fraction, orbit.bracket.upper.value.fraction});
  }
  return settling;
}

std::variant<Attraction, AttractorFailure> find_attraction(const Branches& branches, const Family& family,
                                                           Job& job) {
  std::vector<std::optional<Settling>> settlings(family.size());
  parallel_for(family.size(), [&](std::size_t i) {
    const std::uint64_t height = family[i].height();
    settlings[i] = settle(branches, family[i], std::min(height, std::max(least_trial_floors, height / 4)),
                          trial_orbits, job);
  });
  std::vector<double> ends;
  std::size_t attractors = 0;
  double floors_per_bit = 0;
  for (const std::optional<Settling>& settling : settlings) {
    if (!settling) return AttractorFailure::no_contraction;
    ends.insert(ends.end(), settling->ends.begin(), settling->ends.end());
    attractors = std::max(attractors, settling->attractors);
    floors_per_bit += settling->floors_per_bit / static_cast<double>(family.size());
  }
  const std::optional<Marks> marks = marks_round(std::move(ends), attractors);
  if (!marks) return AttractorFailure::attractors_too_wide;
  return Attraction{*marks, floors_per_bit};
}

}  // namespace rotcert::core
