#include "method/corrector/proof/line.hpp"
#include <bit>
#include <cmath>
#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

// Bends are summed in units of 2^-this, rounded up. With the limits on knots and values no sum leaves 127 bits.
constexpr int bend_bits = 32;
constexpr std::size_t longest_scan = 1024;

double turns_of(Wide units) { return static_cast<double>(units) * line_unit; }
double turns_of(std::int64_t units) { return static_cast<double>(units) * line_unit; }

}  // namespace

Knots::Knots(std::span<const std::uint8_t> depths)
    : depths_(depths.begin(), depths.end()),
      knots_{0},
      bucket_bits_(line_bits - static_cast<int>(std::bit_width(depths.size() / 4))) {
  constexpr std::int64_t turn = std::int64_t{1} << line_bits;
  insist(depths.size() <= most_knots, "there are too many knots");
  knots_.reserve(depths.size() + 1);
  for (const std::uint8_t depth : depths) {
    insist(depth <= deepest_knot && knots_.back() < turn, "the knots do not fit into a turn");
    knots_.push_back(knots_.back() + (turn >> depth));
  }
  insist(knots_.back() == turn, "the knots do not fill a turn");
  std::uint32_t interval = 0;
  for (std::int64_t point = 0; point <= turn; point += std::int64_t{1} << bucket_bits_) {
    while (interval + 1 < depths.size() && knots_[interval + 1] <= point) ++interval;
    buckets_.push_back(interval);
  }
}

Line::Line(const Knots& knots, std::span<const std::int64_t> values, int scale_bits, bool with_sums)
    : knots_(&knots) {
  insist(values.size() == knots.intervals() && scale_bits >= 0 && scale_bits <= line_bits,
         "the values do not fit the knots");
  const auto [least, most] = std::ranges::minmax(values);
  const auto limit = static_cast<std::int64_t>(most_line_turns) << scale_bits;
  insist(-limit < least && most < limit, "a value is too large");
  const std::int64_t scale = std::int64_t{1} << (line_bits - scale_bits);
  range_ = {{turns_of(least * scale)}, {turns_of(most * scale)}};
  values_.reserve(values.size() + 1);
  for (const std::int64_t value : values) values_.push_back(value * scale);
  values_.push_back(values_.front());
  if (!with_sums) return;
  const auto scaled_slope = [&](std::size_t k) {
    return Wide{values_[k + 1] - values_[k]} * (Wide{1} << knots.depth(k));
  };
  const auto rounded_up = [](Wide bend) { return bend > 0 ? (bend >> (line_bits - bend_bits)) + 1 : 0; };
  sums_.reserve(values_.size());
  sums_.emplace_back();
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::int64_t length = knots[k + 1] - knots[k];
    const std::int64_t rise = values_[k + 1] - values_[k];
    const Wide bend = scaled_slope((k + 1) % values.size()) - scaled_slope(k);
    const Sums last = sums_.back();
    sums_.push_back({last.twice_integral + Wide{length} * (values_[k] + values_[k + 1]),
                     last.variation + std::abs(rise + length), last.wobble + std::abs(rise),
                     last.bends_up + rounded_up(bend), last.bends_down + rounded_up(-bend)});
  }
}

double Line::slope_of(std::size_t interval) const {
  const std::int64_t length = (*knots_)[interval + 1] - (*knots_)[interval];
  return static_cast<double>(std::abs(values_[interval + 1] - values_[interval] + length)) /
         static_cast<double>(length);
}

template <std::predicate<std::size_t, std::int64_t> Visit>
bool Line::all_knots_between(std::int64_t from, std::int64_t to, const Visit& visit) const {
  const LinePlace place = knots_->place_of(from);
  std::int64_t position = from - place.offset;
  for (std::size_t knot = place.interval;;) {
    position += (*knots_)[knot + 1] - (*knots_)[knot];
    if (position > to) return true;
    if (++knot == knots_->intervals()) knot = 0;
    if (!visit(knot, position)) return false;
  }
}

Bounds<double> Line::range_on(std::int64_t from, std::int64_t to) const {
  auto [least, most] = std::minmax({at(knots_->place_of(from)), to - from + at(knots_->place_of(to))});
  std::size_t seen = 0;
  const bool is_short =
      all_knots_between(from, to, [&, &least = least, &most = most](std::size_t knot, std::int64_t position) {
        least = std::min(least, position - from + values_[knot]);
        most = std::max(most, position - from + values_[knot]);
        return ++seen < longest_scan;
      });
  if (is_short) return {{turns_of(least)}, {turns_of(most)}};
  return {range_.lower, {turns_of(to - from) + range_.upper.value}};
}

Upper<double> Line::steepest_on(std::int64_t from, std::int64_t to) const {
  double most = slope_of(knots_->place_of(from).interval);
  std::size_t seen = 0;
  all_knots_between(from, to, [&](std::size_t knot, std::int64_t) {
    most = std::max(most, slope_of(knot));
    return ++seen < knots_->intervals();
  });
  return {most};
}

std::pair<Upper<double>, Upper<double>> Line::off_chord(std::int64_t from, std::int64_t to) const {
  if (to - from > std::int64_t{2} << line_bits) {
    const Upper<double> spread{range_.upper.value - range_.lower.value + 0x1p-40};
    return {spread, spread};
  }
  const std::int64_t start = at(knots_->place_of(from));
  const std::int64_t rise = at(knots_->place_of(to)) - start;
  const double slope = static_cast<double>(rise) / static_cast<double>(to - from);
  double below = 0;
  double above = 0;
  all_knots_between(from, to, [&](std::size_t knot, std::int64_t position) {
    const double gap =
        static_cast<double>(values_[knot] - start) - slope * static_cast<double>(position - from);
    below = std::max(below, -gap);
    above = std::max(above, gap);
    return true;
  });
  // The chord's ends are within a unit, and a gap has six roundings of numbers under |gap| + |rise|.
  const double slack = 1 + (std::max(below, above) + std::abs(static_cast<double>(rise))) * 0x1p-50;
  return {{(below + slack) * line_unit}, {(above + slack) * line_unit}};
}

Wide Line::between(Wide Sums::*sum, const LinePlace& from, const LinePlace& to) const {
  return sums_[to.interval].*sum - sums_[from.interval].*sum + sums_.back().*sum * (to.turns - from.turns);
}

Line::Shape Line::shape_on(std::int64_t from, std::int64_t to) const {
  const LinePlace first = knots_->place_of(from);
  const LinePlace last = knots_->place_of(to);
  const auto bends = [&](Wide Sums::*sum) {
    return std::ldexp(static_cast<double>(between(sum, first, last)), -bend_bits);
  };
  const auto climbed = [&](const LinePlace& place) {
    return std::abs(at(place) - values_[place.interval] + place.offset);
  };
  const double up = bends(&Sums::bends_up);
  const double down = bends(&Sums::bends_down);
  return {{up},
          {down},
          {turns_of(between(&Sums::variation, first, last) + climbed(last) - climbed(first) + 2)},
          {slope_of(first.interval) + std::max(up, down)}};
}

Upper<double> Line::wobble_on(std::int64_t from, std::int64_t to) const {
  const LinePlace first = knots_->place_of(from);
  const LinePlace last = knots_->place_of(to);
  const auto moved = [&](const LinePlace& place) { return std::abs(at(place) - values_[place.interval]); };
  return {turns_of(between(&Sums::wobble, first, last) + moved(last) - moved(first) + 2)};
}

// The ends' values count only for the lengths within the interval, so their errors stay under a unit of the
// mean.
std::int64_t Line::mean_on(std::int64_t from, std::int64_t to) const {
  const LinePlace first = knots_->place_of(from);
  const LinePlace last = knots_->place_of(to);
  if (first.interval == last.interval && first.turns == last.turns) return (at(first) + at(last)) / 2;
  const std::int64_t head = (*knots_)[first.interval + 1] - (*knots_)[first.interval] - first.offset;
  const Wide twice = Wide{head} * (at(first) + values_[first.interval + 1]) +
                     between(&Sums::twice_integral, {first.turns, first.interval + 1}, last) +
                     Wide{last.offset} * (values_[last.interval] + at(last));
  return static_cast<std::int64_t>(twice / (2 * Wide{to - from}));
}

}  // namespace rotcert::core
