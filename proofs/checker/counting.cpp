#include "counting.hpp"

#include <algorithm>

#include "moving_interval.hpp"

namespace rotcert::checker {
namespace {

// One machine word for the fibre, unless the cell is so short that it takes more to tell its ends apart.
constexpr long least_bits = 62;
constexpr long cell_guard_bits = 32;
// A moving interval gathers up to 2^41 roundings.
constexpr long position_guard_bits = 48;
constexpr long spare_depth = 96;
constexpr std::size_t most_open_cells = 4096;

Expr mark_at(const std::vector<Expr>& row, std::int64_t index) {
  const std::int64_t m = std::ssize(row);
  const std::int64_t within = (index % m + m) % m;
  return row[static_cast<std::size_t>(within)] + (index - within) / m;
}

enum class Aim {
  prove,
  /// Also takes exact care of images of the cell that touch a jump of the map, which is slower.
  prove_with_care,
  /// Bounds each orbit from the other side.
  refute,
};

// Takes the orbits through the segment from all points of the cell at once.
bool iterate(const OrbitSegment& segment, const Box& cell, Aim aim, long bits,
             std::vector<OrbitBound>& orbits) {
  const Expr& map = *segment.map;
  std::vector<MovingInterval> positions;
  for (std::size_t axis = 0; axis < cell.size(); ++axis)
    positions.emplace_back(segment.translation->axes[axis], cell[axis], bits + position_guard_bits);
  Evaluator whole(map, bits);
  const auto set_base = [&](Evaluator& evaluator) {
    for (std::size_t axis = 0; axis < cell.size(); ++axis)
      evaluator.set(cell[axis].variable, positions[axis].hull());
  };
  for (std::int64_t step = 0; step < segment.steps; ++step) {
    for (MovingInterval& position : positions)
      if (step > 0 && !position.advance()) return false;
    set_base(whole);
    // Lemma 5.3: between its jumps, the map has a formula without them.
    std::optional<Evaluator> branch;
    if (aim != Aim::prove && whole.may_jump_in_base()) {
      Box box;
      for (const MovingInterval& position : positions) box.push_back(position.span());
      set_base(branch.emplace(resolve(map, box), bits));
    }
    for (OrbitBound& orbit : orbits)
      if (!orbit.advance(branch ? *branch : whole, segment.lift_bounds)) return false;
  }
  return true;
}

// Returns the counts that one pass leaves open: not proved, or if it aims to refute, not refuted.
Counts attempt(const OrbitSegment& segment, const Box& cell, Counts counts, Aim aim) {
  long bits = least_bits;
  for (const Span& span : cell) bits = std::max(bits, smallness(span.to - span.from) + cell_guard_bits);
  std::vector<OrbitBound> orbits;
  for (const Side side : both_sides) {
    if (!counts[side]) continue;
    for (const Expr& start : segment.from[side])
      orbits.emplace_back(start, aim == Aim::refute ? opposite(side) : side, bits);
  }
  if (orbits.empty() || !iterate(segment, cell, aim, bits, orbits)) return counts;
  auto orbit = orbits.begin();
  for (const Side side : both_sides) {
    if (!counts[side]) continue;
    std::map<Verdict, std::int64_t> tally;
    const std::int64_t m = std::ssize(segment.from[side]);
    for (std::int64_t j = 0; j < m; ++j, ++orbit)
      ++tally[check_order(0, inward(side) * (orbit->value() - mark_at(segment.to[side], j + *counts[side])))];
    if (aim == Aim::refute ? tally[Verdict::refuted] > 0 : tally[Verdict::verified] == m) counts[side].reset();
  }
  return counts;
}

std::string count_statement(const OrbitSegment& segment, const Box& cell, Side side, const Counts& counts) {
  return "the " + name_of(side) + " count " + std::to_string(*counts[side]) + " holds over the " +
         std::to_string(segment.steps) +
         " floors from w = " + rough_text(enclose(cell[0].from, least_bits).lower);
}

// Ends the check if a count fails on a minute box in the middle of the cell.
void try_to_refute(const OrbitSegment& segment, Box cell, const Counts& counts) {
  for (Span& span : cell) {
    const Expr middle = (span.from + span.to) / 2;
    span = {span.variable, middle, middle + (span.to - middle) / (std::int64_t{1} << cell_guard_bits)};
  }
  const Counts unrefuted = attempt(segment, cell, counts, Aim::refute);
  for (const Side side : both_sides)
    if (counts[side] && !unrefuted[side])
      require(Verdict::refuted, count_statement(segment, cell, side, counts));
}

}  // namespace

OrbitBound::OrbitBound(const Expr& start, Side side, long bits) : side_(side), bits_(bits) {
  if (!move_to(enclose(start, bits)[side])) malformed("an orbit starts more than 2^21 turns from 0");
}

bool OrbitBound::advance(Evaluator& map, const Interval& lift_bounds) {
  map.set(fibre_variable, {fraction_, fraction_});
  const Float& image = map.value().range[side_];
  return move_to(side_ == Side::lower ? std::max(image, lift_bounds.lower)
                                      : std::min(image, lift_bounds.upper));
}

// The fraction is rounded outward to a multiple of 2^-bits, so that it stays short.
bool OrbitBound::move_to(const Float& image) {
  if (!is_under(image, turns_log2)) return false;
  arf_mul_2exp_si(fraction_.raw(), image.raw(), bits_);
  (side_ == Side::lower ? arf_floor : arf_ceil)(fraction_.raw(), fraction_.raw());
  arf_mul_2exp_si(fraction_.raw(), fraction_.raw(), -bits_);
  const std::int64_t whole = arf_get_si(fraction_.raw(), ARF_RND_FLOOR);
  arf_sub_si(fraction_.raw(), fraction_.raw(), whole, ARF_PREC_EXACT, ARF_RND_DOWN);
  turns_ += whole;
  return true;
}

Marks read_marks(const Field& field, const Scope& scope, std::optional<std::size_t> size) {
  const std::vector<Expr> lower = field["lower"].constants(scope, size);
  return {lower, field["upper"].constants(scope, lower.size())};
}

Verdict prove_one_step(const Expr& map, const Box& box, const Marks& from, const Marks& to, Side side,
                       std::int64_t count) {
  for (const Expr& start : from[side]) {
    const Verdict verdict = prove({inward(side) * (lift_at(map, start) - mark_at(to[side], count++))}, box);
    if (verdict != Verdict::verified) return verdict;
  }
  return Verdict::verified;
}

// Halves, round by round, the parts on which a count is still open. These close in on a collision, while a
// false count leaves more and more of them, and is soon refuted on one.
void prove_counts(const OrbitSegment& segment, const Box& cell, const Counts& counts, long bits) {
  std::vector<std::pair<Box, Counts>> open{{cell, attempt(segment, cell, counts, Aim::prove)}};
  for (const Side side : both_sides) {
    std::optional<std::int64_t>& count = open[0].second[side];
    if (!count || segment.steps > 1) continue;
    const Verdict verdict = prove_one_step(*segment.map, cell, segment.from, segment.to, side, *count);
    if (verdict == Verdict::refuted) require(verdict, count_statement(segment, cell, side, counts));
    if (verdict == Verdict::verified) count.reset();
  }
  for (std::size_t depth = 0;; ++depth) {
    for (auto& [part, left] : open)
      if (left.lower || left.upper) left = attempt(segment, part, left, Aim::prove_with_care);
    std::erase_if(open, [](const auto& part) { return !part.second.lower && !part.second.upper; });
    if (open.empty()) return;
    const auto& [sample, left] = open[open.size() / 2];
    if (depth % 4 == 0) try_to_refute(segment, sample, left);
    if (open.size() > most_open_cells || std::cmp_greater(depth / cell.size(), bits + spare_depth))
      require(Verdict::undecided,
              count_statement(segment, sample, left.lower ? Side::lower : Side::upper, left));
    const std::size_t axis = depth % cell.size();
    for (const auto& [part, unproved] : std::exchange(open, {})) {
      const Expr middle = (part[axis].from + part[axis].to) / 2;
      open.emplace_back(part, unproved).first[axis].to = middle;
      open.emplace_back(part, unproved).first[axis].from = middle;
    }
  }
}

double work_of(const OrbitSegment& segment) {
  const std::uint64_t each = Evaluator(*segment.map, least_bits).cost();
  return static_cast<double>(segment.steps) * 2 *
         static_cast<double>(segment.from.lower.size() * each + segment.translation->axes.size());
}

}  // namespace rotcert::checker
