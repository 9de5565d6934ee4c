#include "method/tower/pilot.hpp"

#include <cmath>
#include <numeric>

namespace rotcert::core {
namespace {

constexpr std::size_t pilot_orbits = 48;
constexpr std::uint64_t least_pilot_floors = 2048;
constexpr std::uint64_t looks = 128;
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
std::size_t clusters_of(std::span<const Climber> climbers, int bits) {
  std::size_t clusters = 0;
  for (std::size_t i = 0; i < climbers.size(); ++i) {
    const double gap = std::abs(climbers[i].bracket.lower.value.fraction -
                                climbers[(i + 1) % climbers.size()].bracket.lower.value.fraction);
    if (std::min(gap, 1 - gap) > std::ldexp(1, -bits)) ++clusters;
  }
  return std::max<std::size_t>(clusters, 1);
}

// Cuts the circle at its `count` widest gaps, and puts marks round each arc that is left.
std::optional<Marks> marks_round(std::vector<double> points, std::size_t count) {
  std::ranges::sort(points);
  const std::vector<double> gaps = gaps_of(points);
  std::vector<std::size_t> cuts(points.size());
  std::iota(cuts.begin(), cuts.end(), 0);
  std::ranges::stable_sort(cuts, std::greater(), [&](std::size_t i) { return gaps[i]; });
  cuts.resize(count);
  const double least_gap = gaps[cuts.back()];
  std::ranges::sort(cuts);
  std::vector<Bracket<double>> pairs;
  for (std::size_t j = 0; j < count; ++j) {
    const double from = points[cuts[j]] + gaps[cuts[j]];
    const double to = j + 1 < count ? points[cuts[j + 1]] : points[cuts[0]] + 1;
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
                               std::size_t orbits, Job& job) {
  const Cell cell(tower.from, tower.to);
  std::vector<Climber> climbers;
  for (std::size_t i = 0; i < orbits; ++i) {
    // The odd start keeps clear of fixed points that symmetry puts at simple fractions.
    const Position<double> start = mark_at((static_cast<double>(i) + 0.3719) / static_cast<double>(orbits));
    climbers.push_back({tower.word, &cell, tower.height() - floors, bracket_at(start)});
  }
  std::vector<std::pair<std::uint64_t, std::size_t>> history;
  for (std::uint64_t done = 0; done < floors;) {
    const std::uint64_t stride =
        std::min(floors - done, std::max<std::uint64_t>({16, done / 4, std::min(done, floors / looks)}));
    climb(branches, climbers, stride, job);
    done += stride;
    history.emplace_back(done, clusters_of(climbers, timed_bits));
  }
  Settling settling{clusters_of(climbers, settled_bits), static_cast<double>(floors) / settled_bits, {}};
  if (settling.attractors > orbits / 2) return std::nullopt;
  const auto settled =
      std::ranges::find_if(history, [&](const auto& look) { return look.second <= settling.attractors; });
  if (settled != history.end()) settling.floors_per_bit = static_cast<double>(settled->first) / timed_bits;
  for (const Climber& climber : climbers) {
    settling.ends.insert(settling.ends.end(),
                         {climber.bracket.lower.value.fraction, climber.bracket.upper.value.fraction});
  }
  return settling;
}

std::variant<Attraction, PilotFailure> find_attraction(const Branches& branches, const Family& family,
                                                       Job& job) {
  std::vector<std::optional<Settling>> settlings(family.size());
  parallel_for(family.size(), [&](std::size_t i) {
    const std::uint64_t height = family[i].height();
    settlings[i] = settle(branches, family[i], std::min(height, std::max(least_pilot_floors, height / 4)),
                          pilot_orbits, job);
  });
  std::vector<double> ends;
  std::size_t attractors = 0;
  double floors_per_bit = 0;
  for (const std::optional<Settling>& settling : settlings) {
    if (!settling) return PilotFailure::no_contraction;
    ends.insert(ends.end(), settling->ends.begin(), settling->ends.end());
    attractors = std::max(attractors, settling->attractors);
    floors_per_bit += settling->floors_per_bit / static_cast<double>(family.size());
  }
  const std::optional<Marks> marks = marks_round(std::move(ends), attractors);
  if (!marks) return PilotFailure::attractors_too_wide;
  return Attraction{*marks, floors_per_bit};
}

}  // namespace rotcert::core
