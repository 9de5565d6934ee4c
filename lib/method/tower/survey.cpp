#include "method/tower/survey.hpp"

#include <cmath>

#include "method/tower/pilot.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_looks = 4096;
constexpr double widest_calm_spread = 0x1p-6;
constexpr double least_margin = 0x1p-22;

// A strip's brackets on one floor. Where all is calm, upper[j] lies just above lower[j + gap].
struct Look {
  std::uint64_t floor = 0;
  std::int64_t gap = 0;
  double spread = 0;
  /// Empty unless it is calm.
  std::vector<Bracket<double>> marks{};
};

Look look_at(std::span<const Climber> climbers) {
  const auto m = static_cast<std::int64_t>(climbers.size());
  const Position<double> origin{climbers[0].bracket.lower.value.turns, 0};
  const auto row = [&](std::int64_t index, Round side) {
    const std::int64_t within = (index % m + m) % m;
    const Bracket<double>& bracket = climbers[static_cast<std::size_t>(within)].bracket;
    const std::int64_t turns = (index - within) / m;
    return distance(side == Round::down ? bracket.lower.value : bracket.upper.value, origin) +
           static_cast<double>(turns);
  };
  const auto miss = [&](std::int64_t gap) { return std::abs(row(0, Round::up) - row(gap, Round::down)); };
  Look look{climbers[0].floor};
  const auto guess = static_cast<std::int64_t>(row(0, Round::up) - row(0, Round::down)) * m;
  look.gap = guess;
  for (std::int64_t gap = guess; gap <= guess + m; ++gap)
    look.gap = miss(gap) < miss(look.gap) ? gap : look.gap;
  double spacing = 1;
  for (std::int64_t j = 0; j < m; ++j) {
    look.spread = std::max(look.spread, std::abs(row(j - look.gap, Round::up) - row(j, Round::down)));
    spacing = std::min(spacing, row(j + 1, Round::down) - row(j, Round::down));
  }
  const double margin = 1.5 * look.spread + least_margin;
  if (margin > widest_calm_spread * spacing) return look;
  for (std::int64_t j = 0; j < m; ++j) {
    look.marks.push_back(
        {{mark_at(row(j, Round::down) - margin / 3)}, {mark_at(row(j, Round::down) + margin)}});
  }
  return look;
}

// The calmest look from `first` on, within half a reach of the first that is calm at all.
template <std::bidirectional_iterator Iterator>
const Look* calmest(Iterator first, Iterator last, std::uint64_t reach) {
  const Look* best = nullptr;
  for (Iterator look = first; look != last; ++look) {
    if (std::max(look->floor, first->floor) - std::min(look->floor, first->floor) > reach / 2) break;
    if (best == nullptr || look->spread < best->spread) best = &*look;
  }
  return best;
}

// `calm` runs from the bottom of the tower to its top.
std::vector<Segment> segments_round_events(const std::vector<Look>& calm, const Marks& marks,
                                           std::uint64_t reach) {
  std::vector<std::pair<const Look*, const Look*>> windows;
  for (std::size_t i = 1; i < calm.size(); ++i) {
    if (calm[i].gap == calm[i - 1].gap) continue;
    const auto below = std::find_if(calm.rbegin(), calm.rend() - 1,
                                    [&](const Look& look) { return look.floor + reach <= calm[i - 1].floor; });
    const auto above = std::find_if(calm.begin(), calm.end() - 1,
                                    [&](const Look& look) { return look.floor >= calm[i].floor + reach; });
    const Look* bottom = calmest(below, calm.rend(), reach);
    const Look* top = calmest(above, calm.end(), reach);
    while (!windows.empty() && bottom <= windows.back().second) {
      bottom = std::min(bottom, windows.back().first);
      top = std::max(top, windows.back().second);
      windows.pop_back();
    }
    windows.emplace_back(bottom, top);
  }
  std::vector<Segment> segments;
  for (const auto& [bottom, top] : windows) {
    for (const Look* cut : {bottom, top}) {
      if (cut != &calm.front() && cut != &calm.back()) segments.push_back({cut->floor, Marks(cut->marks)});
    }
  }
  segments.push_back({calm.back().floor, marks});
  return segments;
}

}  // namespace

std::vector<Strip> strips_between_jumps(const Branches& branches, const Tower& tower, const Marks& marks,
                                        Job& job) {
  const Cell cell(tower.from, tower.to);
  const std::span<const Bounds<double>> jumps = std::span(branches.starts()).subspan(1);
  std::vector<Real> cuts;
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
          jumps, [&](const Bounds<double>& at) { return at.upper.value < ball.centre - ball.radius; });
      for (; jump != jumps.end() && jump->lower.value <= ball.centre + ball.radius; ++jump) {
        cuts.push_back(branches.pieces()[static_cast<std::size_t>(jump - jumps.begin())].to -
                       offset_of(*tower.word, floor));
      }
      ++floor;
    }
  }
  std::ranges::stable_sort(cuts, is_surely_less);
  std::vector<Strip> strips;
  Real from = tower.from;
  for (const Real& cut : cuts) {
    if (is_surely_less(from, cut) && is_surely_less(cut, tower.to))
      strips.push_back(whole_strip(tower, marks, std::exchange(from, cut), cut));
  }
  strips.push_back(whole_strip(tower, marks, from, tower.to));
  return strips;
}

void cut_out_windows(const Branches& branches, const Tower& tower, const Marks& marks,
                     std::span<Strip* const> strips, std::uint64_t reach, Job& job) {
  const std::size_t m = marks.size();
  std::vector<Cell> cells;
  for (const Strip* strip : strips) cells.emplace_back(strip->from, strip->to);
  std::vector<Climber> climbers;
  for (const Cell& cell : cells) {
    for (const Bracket<double>& start : marks.pairs()) climbers.push_back({tower.word, &cell, 0, start});
  }
  // The ends of the tower have marks already, so they count as calm.
  std::vector<std::vector<Look>> calm(strips.size(), {Look{0, 0, 1}});
  climb(branches, climbers, tower.height() - 1, job,
        std::max({reach / 16, tower.height() / most_looks, std::uint64_t{32}}), [&] {
          for (std::size_t i = 0; i < strips.size(); ++i) {
            Look look = look_at(std::span(climbers).subspan(i * m, m));
            if (Marks::are_in_order(look.marks)) calm[i].push_back(std::move(look));
          }
        });
  for (std::size_t i = 0; i < strips.size(); ++i) {
    calm[i].push_back({tower.height(), gap_of(strips[i]->segments.front().cells.front().count), 1});
    strips[i]->segments = segments_round_events(calm[i], marks, reach);
  }
}

}  // namespace rotcert::core
