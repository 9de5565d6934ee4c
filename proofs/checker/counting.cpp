#include "counting.hpp"

#include <algorithm>

#include "walker.hpp"

namespace rotcert::checker {
namespace {

// One machine word for the fibre, unless the cell is so short that it takes more to tell its ends apart.
constexpr long least_bits = 62;
constexpr long guard_bits = 32;
// A walker adds up to 2^41 roundings.
constexpr long walking_bits = 48;
constexpr long spare_depth = 96;
constexpr std::size_t most_open_cells = 4096;

Expr mark(const std::vector<Expr>& row, std::int64_t index) {
  const std::int64_t m = std::ssize(row);
  const std::int64_t within = (index % m + m) % m;
  return row[static_cast<std::size_t>(within)] + (index - within) / m;
}

enum class Aim {
  prove,
  /// Also takes exact care of floors that touch a jump of the map, which is slower.
  prove_with_care,
  /// Bounds each orbit from the other side.
  refute,
};

// Takes the orbits up the flight from all points of the cell at once.
bool climb(const Flight& flight, const Box& cell, Aim aim, long bits, std::vector<OrbitBound>& orbits) {
  const Expr& map = flight.system->maps[0];
  std::vector<Walker> walkers;
  for (std::size_t axis = 0; axis < cell.size(); ++axis)
    walkers.emplace_back(flight.system->base.axes[axis], cell[axis], bits + walking_bits);
  Evaluator whole(map, bits);
  const auto place = [&](Evaluator& evaluator) {
    for (std::size_t axis = 0; axis < cell.size(); ++axis)
      evaluator.set(cell[axis].variable, walkers[axis].hull());
  };
  for (std::int64_t floor = 0; floor < flight.floors; ++floor) {
    for (Walker& walker : walkers)
      if (floor > 0 && !walker.advance()) return false;
    place(whole);
    std::optional<Evaluator> branch;
    if (aim != Aim::prove && whole.may_jump_in_base()) {
      Box box;
      for (const Walker& walker : walkers) box.push_back(walker.span());
      place(branch.emplace(resolve(map, box), bits));
    }
    for (OrbitBound& orbit : orbits)
      if (!orbit.advance(branch ? *branch : whole, flight.reach)) return false;
  }
  return true;
}

// Returns the counts that one climb leaves open: not proved, or if it aims to refute, not refuted.
Counts attempt(const Flight& flight, const Box& cell, Counts counts, Aim aim) {
  long bits = least_bits;
  for (const Span& span : cell) bits = std::max(bits, smallness(span.to - span.from) + guard_bits);
  std::vector<OrbitBound> orbits;
  for (const Side side : both_sides) {
    if (!counts[side]) continue;
    for (const Expr& start : flight.from[side])
      orbits.emplace_back(start, aim == Aim::refute ? opposite(side) : side, bits);
  }
  if (orbits.empty() || !climb(flight, cell, aim, bits, orbits)) return counts;
  auto orbit = orbits.begin();
  for (const Side side : both_sides) {
    if (!counts[side]) continue;
    std::map<Verdict, std::int64_t> tally;
    const std::int64_t m = std::ssize(flight.from[side]);
    for (std::int64_t j = 0; j < m; ++j, ++orbit)
      ++tally[check_order(0, inward(side) * (orbit->value() - mark(flight.to[side], j + *counts[side])))];
    if (aim == Aim::refute ? tally[Verdict::refuted] > 0 : tally[Verdict::verified] == m) counts[side].reset();
  }
  return counts;
}

std::string statement(const Flight& flight, const Box& cell, Side side, const Counts& counts) {
  return "the " + name_of(side) + " count " + std::to_string(*counts[side]) + " holds over the " +
         std::to_string(flight.floors) +
         " floors from w = " + rough_text(enclose(cell[0].from, least_bits).lower);
}

// Ends the check if a count fails on a speck in the middle of the cell.
void try_to_refute(const Flight& flight, Box cell, const Counts& counts) {
  for (Span& span : cell) {
    const Expr middle = (span.from + span.to) / 2;
    span = {span.variable, middle, middle + (span.to - middle) / (std::int64_t{1} << guard_bits)};
  }
  const Counts unrefuted = attempt(flight, cell, counts, Aim::refute);
  for (const Side side : both_sides)
    if (counts[side] && !unrefuted[side]) require(Verdict::refuted, statement(flight, cell, side, counts));
}

}  // namespace

OrbitBound::OrbitBound(const Expr& start, Side side, long bits) : side_(side), bits_(bits) {
  if (!move_to(enclose(start, bits)[side])) malformed("an orbit starts more than 2^21 turns from 0");
}

bool OrbitBound::advance(Evaluator& map, const Interval& reach) {
  map.set(fibre_variable, {fraction_, fraction_});
  const Float& image = map.value().range[side_];
  return move_to(side_ == Side::lower ? std::max(image, reach.lower) : std::min(image, reach.upper));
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
    const Verdict verdict = prove({inward(side) * (lift_at(map, start) - mark(to[side], count++))}, box);
    if (verdict != Verdict::verified) return verdict;
  }
  return Verdict::verified;
}

// Halves, round by round, the parts on which a count is still open. These close in on a collision, while a
// false count leaves more and more of them, and is soon refuted on one.
void prove_counts(const Flight& flight, const Box& cell, const Counts& counts, long bits) {
  std::vector<std::pair<Box, Counts>> open{{cell, attempt(flight, cell, counts, Aim::prove)}};
  for (const Side side : both_sides) {
    std::optional<std::int64_t>& count = open[0].second[side];
    if (!count || flight.floors > 1) continue;
    const Verdict verdict = prove_one_step(flight.system->maps[0], cell, flight.from, flight.to, side, *count);
    if (verdict == Verdict::refuted) require(verdict, statement(flight, cell, side, counts));
    if (verdict == Verdict::verified) count.reset();
  }
  for (std::size_t depth = 0;; ++depth) {
    for (auto& [part, left] : open)
      if (left.lower || left.upper) left = attempt(flight, part, left, Aim::prove_with_care);
    std::erase_if(open, [](const auto& part) { return !part.second.lower && !part.second.upper; });
    if (open.empty()) return;
    const auto& [sample, left] = open[open.size() / 2];
    if (depth % 4 == 0) try_to_refute(flight, sample, left);
    if (open.size() > most_open_cells || std::cmp_greater(depth / cell.size(), bits + spare_depth))
      require(Verdict::undecided, statement(flight, sample, left.lower ? Side::lower : Side::upper, left));
    const std::size_t axis = depth % cell.size();
    for (const auto& [part, unproved] : std::exchange(open, {})) {
      const Expr middle = (part[axis].from + part[axis].to) / 2;
      open.emplace_back(part, unproved).first[axis].to = middle;
      open.emplace_back(part, unproved).first[axis].from = middle;
    }
  }
}

double work_of(const Flight& flight) {
  const std::uint64_t each = Evaluator(flight.system->maps[0], least_bits).cost();
  return static_cast<double>(flight.floors) * 2 *
         static_cast<double>(flight.from.lower.size() * each + flight.system->base.axes.size());
}

}  // namespace rotcert::checker
