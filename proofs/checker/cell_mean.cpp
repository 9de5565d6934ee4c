// Lemma 19.1, with one change: only the main noise is compared with a uniform one. Given the others, that costs
//     tau min(2 b (K+ + K-), 2 W),    where the ratio of its density is at most 1 + 4 tau.
// The others have the mean 0, so by Jensen's inequality they raise the mean of a unit kink, by at most half of
// their standard deviation. In Phi its second derivative is at most 1 / (2 b), which gives variance / (4 b).
#include "cell_mean.hpp"

namespace rotcert::checker {
namespace {

// With these, every place is under 2^10 turns from the whole number that is taken off, which is exact.
constexpr double longest_reach = 64;
constexpr double farthest_image = 0x1p40;

// At least a / b, which stands for no bound where b is 0.
double over(double a, double b) { return b > 0 ? a / b : unbounded; }

// Within one tick of the number.
Ticks ticks_of(double turns) { return static_cast<Ticks>(turns / one_tick); }

// The last row of the lemma's table.
Range off_chord_of_mean(const BrokenLine& line, Ticks from, Ticks to, Ticks half, const Shape& shape) {
  const double sweep = in_turns(to - from);
  const double b = in_turns(half);
  const double sag = std::min(sweep / 4, over(sweep * sweep, 16 * b));
  const Range by_kinks{-raised(shape.slope_rises * sag), raised(shape.slope_falls * sag)};
  if (half == 0) return within(by_kinks, line.off_chord(from, to));
  // The two sweeps can do better only if they are short beside the window.
  if (to - from > half) return by_kinks;
  const double wobble =
      line.shape_on(from - half, to - half).wobble + line.shape_on(from + half, to + half).wobble;
  return within(by_kinks, plus_or_minus(raised(sweep * wobble / (8 * b))));
}

}  // namespace

std::optional<CellMean> mean_over_cell(const BrokenLine& line, const LinearModel& model) {
  const Range swept = hull(model.ends.lower, model.ends.upper);
  if (!(swept.size() < farthest_image &&
        swept.upper - swept.lower + model.reach + model.error < longest_reach && model.ratio < unbounded))
    return std::nullopt;
  // The ends and b become whole ticks. A tick less in b moves the main noise by at most two.
  const double turns = std::floor(swept.lower);
  const Ticks half = ticks_of(model.b);
  Bounds<Ticks> places;
  double moved = 0;
  for (const Side side : both_sides) {
    const Range end = model.ends[side] - exactly(turns);
    places[side] = ticks_of(end.middle());
    moved = std::max(moved, end.radius());
  }
  const double error = raised(model.error + moved + 3 * one_tick);
  const auto [from, to] = std::minmax(places.lower, places.upper);
  const Ticks margin = ticks_of(raised(model.reach + error)) + 1;
  const Shape shape = line.shape_on(from - margin, to + margin);

  const double b = in_turns(half);
  const double tau = above(model.ratio - 1) / 4;
  const double spread = std::min(std::sqrt(model.variance) / 2, over(model.variance, 4 * b));
  const Range chord = off_chord_of_mean(line, from, to, half, shape);
  const Range others{-raised(shape.slope_falls * spread), raised(shape.slope_rises * spread)};
  CellMean mean{{},
                raised(std::min(shape.steepness, over(model.ratio * shape.variation, b))),
                chord.size(),
                raised(tau * 2 * std::min(b * (shape.slope_rises + shape.slope_falls), shape.variation)),
                others.size()};
  const Range rest =
      exactly(turns) + (chord + others + plus_or_minus(raised(error * mean.per_error + mean.from_density)));
  for (const Side side : both_sides) {
    const double place = in_turns(places[side]);
    mean.ends[side] = Range{below(place), above(place)} + line.mean_around(places[side], half) + rest;
  }
  return mean;
}

// V is at least its first value less its falls, and at most its last value plus them.
Range values_over(const BrokenLine& line, const Range& places) {
  const Range by_height = places + plus_or_minus(line.height());
  if (!(places.size() < farthest_image && places.upper - places.lower < longest_reach)) return by_height;
  const double turns = std::floor(places.lower);
  const Range near = places - exactly(turns);
  const Ticks from = ticks_of(near.lower) - 1;
  const Ticks to = ticks_of(near.upper) + 1;
  const Range ends = Range{below(in_turns(from)), above(in_turns(to))} + exactly(turns) +
                     plus_or_minus(line.shape_on(from, to).descent);
  return within(by_height, {(ends + line.mean_around(from, 0)).lower, (ends + line.mean_around(to, 0)).upper});
}

}  // namespace rotcert::checker
