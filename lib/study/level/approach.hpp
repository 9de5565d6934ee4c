#pragma once

#include "study/level/points.hpp"

namespace rotcert::core {

/// Comes from one end of the range towards the first parameter at which the value is taken, and proves that it
/// is not taken on the way.
class Approach {
 public:
  /// `trend` is that of the family on the way from `start` to `goal`.
  Approach(LevelPoints& points, const Real& start, Real goal, Trend trend);

  /// Goes as far as the points' allowance lets it. In a monotone family it begins to look at `guess`.
  /// From `limit` on, the value is known not to be taken, or the range ends.
  void advance(const Real& guess, const Real& limit);
  /// Where the spans end, but for one on a monotone stretch.
  [[nodiscard]] const Real& reached() const { return spans_.empty() ? start_ : spans_.back().to; }

  /// With all the points that are known by now. `is_continuous` says that Theorem 22.1 applies on the range.
  [[nodiscard]] LevelEnd proved(bool is_continuous) const;

 private:
  /// A stretch, from where the spans end, on which the rotation number is monotone.
  struct Slope {
    Real end;
    Trend trend = Trend::unknown;

    /// The side of the value on which the stretch begins, if it crosses the value.
    [[nodiscard]] LevelPoint::Side first_side() const {
      return trend == Trend::rising ? LevelPoint::Side::below : LevelPoint::Side::above;
    }
  };

  void walk(const Real& limit);
  bool try_span(const Real& to, LevelPoint::Side side);
  void surround(const Real& guess);
  /// The points of the slope that are on its first side, or that are decided and not, in the order of the way.
  [[nodiscard]] std::vector<LevelPoint> on_slope(bool on_first_side) const;
  [[nodiscard]] Rational distance(const Real& from, const Real& to) const;

  LevelPoints& points_;
  Real start_;
  Real goal_;
  int direction_;
  std::vector<LevelSpan> spans_;
  std::optional<Slope> slope_;
};

}  // namespace rotcert::core
