#include "broken_line.hpp"

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t deepest_knot = 48;

constexpr std::size_t most_scanned_knots = 256;
constexpr long farthest_corner_log2 = 40;
constexpr std::uint64_t corner_work = 16;
// Sums and differences of two values fit in Ticks, and areas over 2^10 turns in 126 bits.
constexpr Ticks highest_value = (Ticks{1} << 62U) - 1;
// A slope has three roundings.
constexpr double slope_rounding = 0x1p-50;

}  // namespace

Knots::Knots(const Field& depths) : places_{0} {
  places_.reserve(depths.size() + 1);
  for (std::size_t k = 0; k < depths.size() && places_.back() <= one_turn; ++k)
    places_.push_back(places_.back() + (one_turn >> depths.item(k).integer(0, deepest_knot)));
  if (places_.back() != one_turn) depths.fail("lengths that sum to 1");
  while ((one_turn >> index_shift_) < std::ssize(places_) / 2) --index_shift_;
  std::uint32_t knot = 0;
  for (Ticks place = 0; place <= one_turn; place += Ticks{1} << index_shift_) {
    while (knot < count() && places_[knot + 1] <= place) ++knot;
    index_.push_back(knot);
  }
}

std::size_t Knots::before(Ticks place) const {
  const auto slot = static_cast<std::size_t>(place >> index_shift_);
  const auto after =
      std::upper_bound(places_.begin() + index_[slot], places_.begin() + index_[slot + 1] + 1, place);
  return static_cast<std::size_t>(after - places_.begin()) - 1;
}

BrokenLine::BrokenLine(const Knots& knots, const Field& row, int scale_bits) : knots_(knots) {
  const std::size_t count = knots.count();
  if (row.size() != count) row.fail("rows with one integer for each interval");
  values_.reserve(count + 1);
  Area sum = 0;
  for (std::size_t k = 0; k < count; ++k) {
    sum += row.item(k).integer(-largest_count, largest_count);
    const Area value =
        scale_bits > tick_bits ? sum >> (scale_bits - tick_bits) : sum * (Area{1} << (tick_bits - scale_bits));
    if (value > highest_value || value < -highest_value) undecided("with a corrector that is beyond 2^10");
    values_.push_back(static_cast<Ticks>(value));
    height_ = std::max(height_, above(std::abs(in_turns(values_.back()))));
  }
  values_.push_back(values_.front());
  // Each formula below has under 32 roundings, of numbers that count for at most the height.
  rounding_ = raised(height_ * 0x1p-47);

  areas_.resize(count + 1);
  totals_.resize(count + 1);
  for (std::size_t k = 0; k < count; ++k) {
    const Ticks length = knots[k + 1] - knots[k];
    const Ticks rise = values_[k + 1] - values_[k];
    const double slope = slope_after(k);
    const double next = slope_after((k + 1) % count);
    const double doubt = (std::abs(slope) + std::abs(next)) * slope_rounding;
    const auto add = [&](double Totals::*total, double term) {
      totals_[k + 1].*total = above(totals_[k].*total + raised(term));
    };
    areas_[k + 1] = areas_[k] + Area{values_[k] + values_[k + 1]} * length;
    add(&Totals::slope_rises, std::max(next - slope, 0.0) + doubt);
    add(&Totals::slope_falls, std::max(slope - next, 0.0) + doubt);
    add(&Totals::descent, rise < -length ? in_turns(-rise - length) : 0);
    add(&Totals::wobble, std::abs(in_turns(rise)));
    steepness_ = std::max(steepness_, raised(std::abs(1 + slope) + doubt));
  }
}

BrokenLine::Spot BrokenLine::spot_of(Ticks place) const {
  const Ticks within_turn = place & (one_turn - 1);
  const std::size_t knot = knots_.before(within_turn);
  return {place >> tick_bits, knot, within_turn - knots_[knot]};
}

double BrokenLine::slope_after(std::size_t knot) const {
  return static_cast<double>(values_[knot + 1] - values_[knot]) /
         static_cast<double>(knots_[knot + 1] - knots_[knot]);
}

double BrokenLine::value_at(const Spot& spot) const {
  return in_turns(values_[spot.knot]) + slope_after(spot.knot) * in_turns(spot.offset);
}

// The two ends are trapezia of their own, so that a short window loses no digits.
Range BrokenLine::mean_around(Ticks place, Ticks half) const {
  const Spot from = spot_of(place - half);
  const Ticks first = knots_[from.knot + 1] - knots_[from.knot] - from.offset;
  if (2 * half <= first)
    return exactly(value_at({from.turn, from.knot, from.offset + half})) + plus_or_minus(rounding_);
  const Spot to = spot_of(place + half);
  const Area between = areas_[to.knot] - areas_[from.knot + 1] + (to.turn - from.turn) * areas_.back();
  const double twice = static_cast<double>(first) * (value_at(from) + in_turns(values_[from.knot + 1])) +
                       static_cast<double>(between) * one_tick +
                       static_cast<double>(to.offset) * (in_turns(values_[to.knot]) + value_at(to));
  return exactly(twice / (4 * static_cast<double>(half))) + plus_or_minus(rounding_);
}

// The terms from the knot of `from` to `extra` knots beyond that of `to`.
double BrokenLine::sum_between(double Totals::*total, const Spot& from, const Spot& to,
                               std::size_t extra) const {
  const double start = totals_[from.knot].*total;
  const double end = totals_[to.knot + extra].*total;
  const double whole = totals_.back().*total;
  return raised(from.turn == to.turn
                    ? end - start
                    : (whole - start) + static_cast<double>(to.turn - from.turn - 1) * whole + end);
}

// Each slope is within the kinks' sums of the first one.
Shape BrokenLine::shape_on(Ticks from, Ticks to) const {
  const Spot start = spot_of(from);
  const Spot end = spot_of(to);
  const double rises = sum_between(&Totals::slope_rises, start, end, 0);
  const double falls = sum_between(&Totals::slope_falls, start, end, 0);
  const double first = slope_after(start.knot);
  const Range slopes =
      exactly(first) + plus_or_minus(raised(std::abs(first) * slope_rounding)) + Range{-falls, rises};
  const Range lifted = slopes + exactly(1);
  const double length = in_turns(to - from);
  const double steepness = std::min(lifted.size(), steepness_);
  const double descent =
      std::min(sum_between(&Totals::descent, start, end, 1), raised(std::max(-lifted.lower, 0.0) * length));
  const double wobble = std::min(sum_between(&Totals::wobble, start, end, 1), raised(slopes.size() * length));
  const Range net = exactly(above(length)) + exactly(value_at(end)) - exactly(value_at(start));
  return {rises,   falls, steepness, raised(std::max(net.upper, 0.0) + 2 * rounding_ + 2 * descent),
          descent, wobble};
}

Range BrokenLine::off_chord(Ticks from, Ticks to) const {
  const Spot start = spot_of(from);
  const double first = value_at(start);
  const double rise = value_at(spot_of(to)) - first;
  Range found;
  Ticks along = -start.offset;
  for (std::size_t knot = start.knot, scanned = 0; scanned < most_scanned_knots; ++scanned) {
    along += knots_[knot + 1] - knots_[knot];
    if (along >= to - from) return found + plus_or_minus(4 * rounding_);
    const double share = static_cast<double>(along) / static_cast<double>(to - from);
    found = hull(found, exactly(in_turns(values_[knot + 1]) - first - rise * share));
    knot = knot + 1 == knots_.count() ? 0 : knot + 1;
  }
  spend(most_scanned_knots / 8);
  return all_doubles;
}

std::vector<Corner> BrokenLine::corners_around(const Interval& places) const {
  if (!is_under(interval::abs(places).upper, farthest_corner_log2)) return {};
  std::int64_t turn = arf_get_si(places.lower.raw(), ARF_RND_FLOOR);
  Float start;
  arf_sub_si(start.raw(), places.lower.raw(), turn, tick_bits, ARF_RND_FLOOR);
  arf_mul_2exp_si(start.raw(), start.raw(), tick_bits);
  std::vector<Corner> corners;
  for (std::size_t knot = knots_.before(arf_get_si(start.raw(), ARF_RND_FLOOR));
       corners.size() < most_scanned_knots; ++knot) {
    spend(corner_work);
    if (knot == knots_.count()) {
      knot = 0;
      ++turn;
    }
    Corner& corner =
        corners.emplace_back(Corner{to_float(knots_[knot], -tick_bits), to_float(values_[knot], -tick_bits)});
    arf_add_si(corner.place.raw(), corner.place.raw(), turn, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(corner.value.raw(), corner.value.raw(), corner.place.raw(), ARF_PREC_EXACT, ARF_RND_DOWN);
    if (corners.size() > 1 && places.upper <= corner.place) return corners;
  }
  return {};
}

}  // namespace rotcert::checker
