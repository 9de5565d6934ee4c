// Lemma 19.1 with b = 0. If F is within e of an affine y, then V(F) is within L e of V(y), and that is off its
// chord by no more than at the knots that y crosses. Otherwise V(F) lies in the range of V over an enclosure of
// F.
#include "sharp_gain.hpp"

#include <deque>

namespace rotcert::checker {
namespace {

constexpr long sharp_bits = 128;
constexpr long shortest_sharp_log2 = -90;
constexpr std::size_t most_sharp_pieces = 1U << 20U;

Interval point(const Float& value) { return {value, value}; }
Interval plus(const Interval& a, const Interval& b) { return interval::add(a, b, sharp_bits); }
Interval minus(const Interval& a, const Interval& b) { return plus(a, interval::negative(b)); }
Interval times(const Interval& a, const Interval& b) { return interval::multiply(a, b, sharp_bits); }
Interval either_sign(const Interval& a) { return interval::hull(a, interval::negative(a)); }

Interval slope_between(const Float& from, const Float& to, const Interval& rise) {
  return times(rise, interval::power(minus(point(to), point(from)), -1, sharp_bits));
}

// V over the span of its corners, of which there are at least two.
struct Graph {
  std::vector<Corner> corners;

  [[nodiscard]] Interval slope_after(std::size_t k) const {
    return slope_between(corners[k].place, corners[k + 1].place,
                         minus(point(corners[k + 1].value), point(corners[k].value)));
  }

  [[nodiscard]] Interval at(const Float& place) const {
    std::size_t k = 0;
    while (k + 2 < corners.size() && corners[k + 1].place <= place) ++k;
    return plus(point(corners[k].value), times(slope_after(k), minus(point(place), point(corners[k].place))));
  }

  [[nodiscard]] Interval over(const Interval& places) const {
    Interval values = interval::hull(at(places.lower), at(places.upper));
    for (const auto& [place, value] : corners)
      if (places.lower < place && place < places.upper) values = interval::hull(values, point(value));
    return values;
  }

  [[nodiscard]] Interval slopes() const {
    Interval all = slope_after(0);
    for (std::size_t k = 1; k + 1 < corners.size(); ++k) all = interval::hull(all, slope_after(k));
    return all;
  }

  [[nodiscard]] Interval off_chord(const Float& from, const Float& to) const {
    Interval found;
    if (corners.size() == 2 || !(from < to)) return found;
    const Interval first = at(from);
    const Interval slope = slope_between(from, to, minus(at(to), first));
    for (const auto& [place, value] : corners) {
      if (from < place && place < to)
        found = interval::hull(
            found, minus(minus(point(value), first), times(slope, minus(point(place), point(from)))));
    }
    return found;
  }
};

Float float_of(double value) {
  Float result;
  arf_set_d(result.raw(), value);
  return result;
}

// Whether a is at b, or on its inner side.
bool is_inward(Side side, const Float& a, double b) {
  return side == Side::lower ? float_of(b) <= a : a <= float_of(b);
}

}  // namespace

SharpGain::SharpGain(const GainProblem& problem) : problem_(problem) {
  for (const auto& [formula, chance] : problem.finite_maps)
    maps_.push_back(
        {Evaluator(formula, sharp_bits), Evaluator(derivative(formula, fibre_variable), sharp_bits), chance});
}

// A continuous map is within Delta / 4 times the width of its derivative of its chord.
void SharpGain::add_map(Map& map, const Interval& x, Sums& sums) const {
  Bounds<Interval> ends;
  for (const Side side : both_sides) {
    map.value.set(fibre_variable, point(x[side]));
    ends[side] = map.value.value().range;
  }
  map.value.set(fibre_variable, x);
  map.slope.set(fibre_variable, x);
  const Decorated& whole = map.value.value();
  const Interval slope = is_regular(whole, Known::nothing) ? map.slope.value().range : interval::whole_line();
  const Interval swept = interval::hull(ends.lower, ends.upper);
  const Interval sag =
      times(times(point(interval::width(x)), point(interval::width(slope))), point(to_float(1, -2)));
  const Interval error =
      either_sign(plus(sag, point(std::max(interval::width(ends.lower), interval::width(ends.upper)))));
  const bool is_smooth = interval::is_bounded(error);
  Interval image = is_smooth ? interval::within(whole.range, plus(swept, error)) : whole.range;
  if (is_smooth && !interval::contains_zero(slope)) image = interval::within(image, swept);
  const auto [from, to] = std::minmax(ends.lower.lower, ends.upper.lower);

  for (const NextLine& next : problem_.next) {
    const Graph graph{next.line->corners_around(is_smooth ? interval::hull(image, swept) : image)};
    const Interval chance = times(map.chance, next.sharp_chance);
    const bool is_found = !graph.corners.empty();
    const Interval values = is_found ? graph.over(image) : interval::whole_line();
    const Interval rest =
        is_found && is_smooth ? plus(graph.off_chord(from, to), times(graph.slopes(), error)) : Interval();
    for (const Side side : both_sides) {
      const bool has_chord = is_found && is_smooth;
      sums.ranges[side] = plus(sums.ranges[side], times(chance, values));
      sums.chords[side] =
          plus(sums.chords[side], times(chance, has_chord ? plus(graph.at(ends[side].lower), rest) : values));
      sums.points[side] = plus(sums.points[side], times(chance, has_chord ? graph.over(ends[side]) : values));
    }
  }
}

SharpGain::Sums SharpGain::sums_on(const Interval& x) {
  const Graph here{problem_.line->corners_around(x)};
  Bounds<Interval> start;
  for (const Side side : both_sides)
    start[side] = here.corners.empty() ? interval::whole_line() : interval::negative(here.at(x[side]));
  Sums sums{start, start, start};
  for (Map& map : maps_) add_map(map, x, sums);
  return sums;
}

// Breadth first, so that a false claim is refuted before a tie takes all the work.
Verdict SharpGain::prove(const Bounds<Ticks>& ends) {
  const Interval inside{to_float(problem_.inside.lower, -tick_bits),
                        to_float(problem_.inside.upper, -tick_bits)};
  std::deque<Interval> open{{to_float(ends.lower, -tick_bits), to_float(ends.upper, -tick_bits)}};
  for (std::size_t pieces = 0; !open.empty(); open.pop_front()) {
    const Interval& x = open.front();
    const Sums sums = sums_on(x);
    const Interval by_chords = interval::hull(sums.chords.lower, sums.chords.upper);
    const Interval by_ranges = interval::hull(sums.ranges.lower, sums.ranges.upper);
    bool holds = true;
    for (const auto& [side, enough, hopeless] : problem_.thresholds) {
      holds = holds && (is_inward(side, by_chords[side], enough) || is_inward(side, by_ranges[side], enough));
      for (const Side end : both_sides) {
        if (is_inward(side, sums.points[end][opposite(side)], hopeless)) continue;
        return inside.lower <= x[end] && x[end] <= inside.upper ? Verdict::refuted : Verdict::undecided;
      }
    }
    if (holds) continue;
    if (++pieces > most_sharp_pieces || is_under(interval::width(x), shortest_sharp_log2))
      return Verdict::undecided;
    for (const Interval& half : interval::halves(x)) open.push_back(half);
  }
  return Verdict::verified;
}

}  // namespace rotcert::checker
