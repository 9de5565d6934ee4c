#include "method/tower/search/segments.hpp"

#include <cmath>

#include "method/tower/search/attractors.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_snapshots = 4096;
constexpr double widest_tight_spread = 0x1p-6;
constexpr double least_margin = 0x1p-22;

// A strip's brackets on one floor. They are tight if each upper[j] lies just above lower[j + gap].
struct Snapshot {
  std::uint64_t floor = 0;
  std::int64_t gap = 0;
  double spread = 0;
  /// Empty unless they are tight.
  std::vector<Bracket<double>> marks{};
};

Snapshot snapshot_of(std::span<const CellOrbit> orbits) {
  const auto m = static_cast<std::int64_t>(orbits.size());
  const Position<double> origin{orbits[0].bracket.lower.value.turns, 0};
  const auto row = [&](std::int64_t index, Round side) {
    const std::int64_t within = (index % m + m) % m;
    const Bracket<double>& bracket = orbits[static_cast<std::size_t>(within)].bracket;
    const std::int64_t turns = (index - within) / m;
    return distance(side == Round::down ? bracket.lower.value : bracket.upper.value, origin) +
           static_cast<double>(turns);
  };
  const auto miss = [&](std::int64_t gap) { return std::abs(row(0, Round::up) - row(gap, Round::down)); };
  Snapshot snapshot{orbits[0].floor};
  const auto guess = static_cast<std::int64_t>(row(0, Round::up) - row(0, Round::down)) * m;
  snapshot.gap = guess;
  for (std::int64_t gap = guess; gap <= guess + m; ++gap)
    snapshot.gap = miss(gap) < miss(snapshot.gap) ? gap : snapshot.gap;
  double spacing = 1;
  for (std::int64_t j = 0; j < m; ++j) {
    snapshot.spread =
        std::max(snapshot.spread, std::abs(row(j - snapshot.gap, Round::up) - row(j, Round::down)));
    spacing = std::min(spacing, row(j + 1, Round::down) - row(j, Round::down));
  }
  const double margin = 1.5 * snapshot.spread + least_margin;
  if (margin > widest_tight_spread * spacing) return snapshot;
  for (std::int64_t j = 0; j < m; ++j) {
    snapshot.marks.push_back(
        {{mark_at(row(j, Round::down) - margin / 3)}, {mark_at(row(j, Round::down) + margin)}});
  }
  return snapshot;
}

// The tightest snapshot from `first` on, within half_length / 2 of the first that is tight at all.
template <std::bidirectional_iterator Iterator>
const Snapshot* tightest(Iterator first, Iterator last, std::uint64_t half_length) {
  const Snapshot* best = nullptr;
  for (Iterator snapshot = first; snapshot != last; ++snapshot) {
    if (std::max(snapshot->floor, first->floor) - std::min(snapshot->floor, first->floor) > half_length / 2)
      break;
    if (best == nullptr || snapshot->spread < best->spread) best = &*snapshot;
  }
  return best;
}

// `tight` runs from the bottom of the tower to its top.
std::vector<SegmentBoundary> boundaries_round_collisions(const std::vector<Snapshot>& tight,
                                                         std::uint64_t half_length) {
  std::vector<std::pair<const Snapshot*, const Snapshot*>> collisions;
  for (std::size_t i = 1; i < tight.size(); ++i) {
    if (tight[i].gap == tight[i - 1].gap) continue;
    const auto below = std::find_if(tight.rbegin(), tight.rend() - 1, [&](const Snapshot& snapshot) {
      return snapshot.floor + half_length <= tight[i - 1].floor;
    });
    const auto above = std::find_if(tight.begin(), tight.end() - 1, [&](const Snapshot& snapshot) {
      return snapshot.floor >= tight[i].floor + half_length;
    });
    const Snapshot* bottom = tightest(below, tight.rend(), half_length);
    const Snapshot* top = tightest(above, tight.end(), half_length);
    while (!collisions.empty() && bottom <= collisions.back().second) {
      bottom = std::min(bottom, collisions.back().first);
      top = std::max(top, collisions.back().second);
      collisions.pop_back();
    }
    collisions.emplace_back(bottom, top);
  }
  std::vector<SegmentBoundary> boundaries;
  for (const auto& [bottom, top] : collisions) {
    for (const Snapshot* end : {bottom, top}) {
      if (end != &tight.front() && end != &tight.back()) boundaries.push_back({end->floor, Marks(end->marks)});
    }
  }
  return boundaries;
}

}  // namespace

void split_at_coefficient_jumps(const Branches& branches, TowerProof& proof, TowerIndex at, Job& job) {
  const Tower& tower = proof[at].tower;
  const Cell cell(tower.from, tower.to);
  const std::span<const Bounds<double>> jumps = std::span(branches.starts()).subspan(1);
  std::vector<Real> points;
  Cursor cursor(*tower.word, 0);
  std::array<double, 256> offsets{};
  for (std::uint64_t floor = 0; floor < tower.height() && !jumps.empty();) {
    const std::span<double> block =
        std::span(offsets).first(std::min<std::uint64_t>(offsets.size(), tower.height() - floor));
    job.poll();
    cursor.read(block);
    for (const double offset : block) {
      const DoubleBall ball = cell.on_floor(offset);
      auto jump = std::ranges::partition_point(
          jumps, [&](const Bounds<double>& start) { return start.upper.value < ball.centre - ball.radius; });
      for (; jump != jumps.end() && jump->lower.value <= ball.centre + ball.radius; ++jump) {
        points.push_back(branches.pieces()[static_cast<std::size_t>(jump - jumps.begin())].to -
                         offset_of(*tower.word, floor));
      }
      ++floor;
    }
  }
  std::ranges::stable_sort(points, is_surely_less);
  std::vector<Real> inner;
  for (const Real& point : points) {
    if (is_surely_less(inner.empty() ? tower.from : inner.back(), point) && is_surely_less(point, tower.to))
      inner.push_back(point);
  }
  proof.split_into_strips(at, inner);
}

void isolate_collisions(const Branches& branches, TowerProof& proof, std::span<const StripIndex> strips,
                        std::uint64_t half_length, Job& job) {
  const Tower& tower = proof[strips.front().tower].tower;
  const Marks& marks = proof.family_of(strips.front().tower).marks;
  const std::size_t m = marks.size();
  std::vector<Cell> cells;
  for (const StripIndex strip : strips) cells.emplace_back(proof[strip].from, proof[strip].to);
  std::vector<CellOrbit> orbits;
  for (const Cell& cell : cells) {
    for (const Bracket<double>& start : marks.pairs()) orbits.push_back({tower.word, &cell, 0, start});
  }
  // The ends of the tower have marks already, so they count as tight.
  std::vector<std::vector<Snapshot>> tight(strips.size(), {Snapshot{0, 0, 1}});
  advance_orbits(branches, orbits, tower.height() - 1, job,
                 std::max({half_length / 16, tower.height() / most_snapshots, std::uint64_t{32}}), [&] {
                   for (std::size_t i = 0; i < strips.size(); ++i) {
                     Snapshot snapshot = snapshot_of(std::span(orbits).subspan(i * m, m));
                     if (Marks::are_in_order(snapshot.marks)) tight[i].push_back(std::move(snapshot));
                   }
                 });
  for (std::size_t i = 0; i < strips.size(); ++i) {
    tight[i].push_back({tower.height(), gap_of(proof[strips[i]].segments.front().cells.front().count()), 1});
    proof.split_into_segments(strips[i], boundaries_round_collisions(tight[i], half_length));
  }
}

}  // namespace rotcert::core
