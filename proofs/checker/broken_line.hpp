#pragma once

#include <vector>

#include "field.hpp"
#include "range.hpp"

/// The correctors V(x) = x + v(x) of section 19.
namespace rotcert::checker {

/// A place or a value in units of 2^-52. A place is under 2^10 turns in size.
using Ticks = std::int64_t;
inline constexpr int tick_bits = 52;
inline constexpr Ticks one_turn = Ticks{1} << tick_bits;
inline constexpr double one_tick = 0x1p-52;

/// It is exact up to 2 turns, and otherwise has one rounding.
inline double in_turns(Ticks ticks) { return static_cast<double>(ticks) * one_tick; }

class Knots {
 public:
  /// The list has under 2^32 items.
  explicit Knots(const Field& depths);

  /// The number of intervals.
  [[nodiscard]] std::size_t count() const { return places_.size() - 1; }
  /// The knot count() is at one turn.
  [[nodiscard]] Ticks operator[](std::size_t index) const { return places_[index]; }
  /// The last knot that is not beyond a place in [0, one_turn).
  [[nodiscard]] std::size_t before(Ticks place) const;

 private:
  std::vector<Ticks> places_;
  /// before() of equally spaced places.
  std::vector<std::uint32_t> index_;
  int index_shift_ = tick_bits;
};

/// Upper bounds on how a corrector behaves over an interval, in the terms of Lemma 19.1.
struct Shape {
  /// K+ and K-.
  double slope_rises;
  double slope_falls;
  /// L and W.
  double steepness;
  double variation;
  /// The sum of the falls of V, and the variation of v.
  double descent;
  double wobble;
};

/// A knot and the value of V there, exactly.
struct Corner {
  Float place;
  Float value;
};

class BrokenLine {
 public:
  /// The knots must outlive it. Any v gives a corrector, so the values may be rounded to ticks.
  BrokenLine(const Knots& knots, const Field& row, int scale_bits);

  /// At least sup |v|.
  [[nodiscard]] double height() const { return height_; }
  /// Contains the mean of v over place +- half, or v(place) if `half` is 0.
  [[nodiscard]] Range mean_around(Ticks place, Ticks half) const;
  /// from <= to, here and below.
  [[nodiscard]] Shape shape_on(Ticks from, Ticks to) const;
  /// Contains v less its chord, unless there are so many knots that it is the whole line.
  [[nodiscard]] Range off_chord(Ticks from, Ticks to) const;
  /// Two or more consecutive corners, whose span contains the places. Empty if they would be too many or too
  /// far.
  [[nodiscard]] std::vector<Corner> corners_around(const Interval& places) const;

 private:
  __extension__ using Area = __int128;

  /// Sums from 0 to a knot. Each step is rounded up, so a difference is at least the sum of the terms between.
  struct Totals {
    double slope_rises = 0;
    double slope_falls = 0;
    double descent = 0;
    double wobble = 0;
  };

  struct Spot {
    std::int64_t turn;
    std::size_t knot;
    /// From that knot.
    Ticks offset;
  };

  [[nodiscard]] Spot spot_of(Ticks place) const;
  [[nodiscard]] double slope_after(std::size_t knot) const;
  [[nodiscard]] double value_at(const Spot& spot) const;
  [[nodiscard]] double sum_between(double Totals::*total, const Spot& from, const Spot& to,
                                   std::size_t extra) const;

  const Knots& knots_;
  std::vector<Ticks> values_;
  /// Twice the integral of v from 0 to each knot, exactly.
  std::vector<Area> areas_;
  std::vector<Totals> totals_;
  double height_ = 0;
  double steepness_ = 0;
  /// At least the rounding error of a value or a mean of v.
  double rounding_ = 0;
};

}  // namespace rotcert::checker
