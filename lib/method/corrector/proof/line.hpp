#pragma once

#include <algorithm>
#include <span>
#include "method/corrector/proof/witness.hpp"

namespace rotcert::core {

/// Knots, values and images are whole numbers of these units.
inline constexpr int line_bits = 52;
inline constexpr double line_unit = 0x1p-52;
inline constexpr int deepest_knot = 48;
inline constexpr std::size_t most_knots = std::size_t{1} << 25U;
/// Bounds the size of v in turns, and that of the points at which it is read.
inline constexpr double most_line_turns = 0x1p8;

/// A point of the real line, by the interval that it lies in.
struct LinePlace {
  std::int64_t turns = 0;
  std::size_t interval = 0;
  /// From that interval's lower knot.
  std::int64_t offset = 0;
};

class Knots {
 public:
  /// The intervals must fill [0, 1].
  explicit Knots(std::span<const std::uint8_t> depths);

  [[nodiscard]] std::size_t intervals() const { return depths_.size(); }
  [[nodiscard]] int depth(std::size_t interval) const { return depths_[interval]; }
  /// The last, after the last interval, is 1.
  [[nodiscard]] std::int64_t operator[](std::size_t knot) const { return knots_[knot]; }
  [[nodiscard]] double in_turns(std::size_t knot) const {
    return static_cast<double>(knots_[knot]) * line_unit;
  }

  [[nodiscard]] LinePlace place_of(std::int64_t point) const {
    const std::int64_t fraction = point & ((std::int64_t{1} << line_bits) - 1);
    const auto bucket = static_cast<std::size_t>(fraction >> bucket_bits_);
    const auto first = knots_.begin() + buckets_[bucket];
    const auto above = std::upper_bound(first + 1, knots_.begin() + buckets_[bucket + 1] + 1, fraction);
    return {point >> line_bits, static_cast<std::size_t>(above - knots_.begin() - 1), fraction - *(above - 1)};
  }

 private:
  std::vector<std::uint8_t> depths_;
  std::vector<std::int64_t> knots_;
  int bucket_bits_;
  /// The interval of each multiple of 2^bucket_bits.
  std::vector<std::uint32_t> buckets_;
};

/// A broken line V = x + v, with the quantities of Lemma 19.1. Doubles that it returns are in turns, and within
/// a few roundings of a true bound. Intervals of the line are given by their ends, the lower first.
class Line {
 public:
  /// Only a line `with_sums` has the members that say so.
  Line(const Knots& knots, std::span<const std::int64_t> values, int scale_bits, bool with_sums);

  [[nodiscard]] const Knots& knots() const { return *knots_; }
  [[nodiscard]] std::int64_t at_knot(std::size_t knot) const { return values_[knot]; }
  /// v, to within one unit.
  [[nodiscard]] std::int64_t at(const LinePlace& place) const {
    const Wide rise = values_[place.interval + 1] - values_[place.interval];
    return values_[place.interval] +
           static_cast<std::int64_t>((rise * place.offset) >> (line_bits - knots_->depth(place.interval)));
  }
  /// Contains v everywhere.
  [[nodiscard]] const Bounds<double>& range() const { return range_; }
  /// Bounds |v|.
  [[nodiscard]] Upper<double> size() const { return {std::max(-range_.lower.value, range_.upper.value)}; }
  [[nodiscard]] bool has_sums() const { return !sums_.empty(); }
  /// Contains V on an interval, less `from`, to within two units.
  [[nodiscard]] Bounds<double> range_on(std::int64_t from, std::int64_t to) const;
  /// The size of V's slope on an interval.
  [[nodiscard]] Upper<double> steepest_on(std::int64_t from, std::int64_t to) const;
  /// By how much v is at most below and above its chord on an interval.
  [[nodiscard]] std::pair<Upper<double>, Upper<double>> off_chord(std::int64_t from, std::int64_t to) const;

  struct Shape {
    /// K+, K-, W and L.
    Upper<double> bends_up;
    Upper<double> bends_down;
    Upper<double> variation;
    Upper<double> slope;
  };
  /// With sums.
  [[nodiscard]] Shape shape_on(std::int64_t from, std::int64_t to) const;
  /// With sums: the variation of v.
  [[nodiscard]] Upper<double> wobble_on(std::int64_t from, std::int64_t to) const;
  /// With sums: the mean of v on an interval of positive length, to within two units.
  [[nodiscard]] std::int64_t mean_on(std::int64_t from, std::int64_t to) const;

 private:
  /// From 0 up to a knot. The bends leave out that at 0, and include that at the knot.
  struct Sums {
    Wide twice_integral = 0;
    Wide variation = 0;
    Wide wobble = 0;
    Wide bends_up = 0;
    Wide bends_down = 0;
  };

  [[nodiscard]] double slope_of(std::size_t interval) const;
  [[nodiscard]] Wide between(Wide Sums::*sum, const LinePlace& from, const LinePlace& to) const;
  /// Calls `visit` with the number and the position of each knot in (from, to], until it returns false.
  template <std::predicate<std::size_t, std::int64_t> Visit>
  bool all_knots_between(std::int64_t from, std::int64_t to, const Visit& visit) const;

  const Knots* knots_;
  std::vector<std::int64_t> values_;
  Bounds<double> range_;
  std::vector<Sums> sums_;
};

}  // namespace rotcert::core
