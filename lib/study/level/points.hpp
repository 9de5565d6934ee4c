#pragma once

#include "study/family/prober.hpp"
#include "study/level/witness.hpp"

namespace rotcert::core {

/// The values of the parameter at which the rotation number has been compared with one value.
class LevelPoints {
 public:
  LevelPoints(Prober& prober, Real value, Bounds<Real> range)
      : prober_(prober), value_(std::move(value)), range_(std::move(range)) {}

  /// Later probes may spend this much, and those that were undecided are forgotten.
  void allow(double allowance);

  /// `at` is in the range. A point without a shift is kept. `scale` is about how far it is from where the value
  /// is taken.
  LevelPoint decide(const Real& at, const Rational& shift, const Rational& scale);

  /// The first decided point beyond `start` in a direction, 1 or -1, that is not on the side of `start`.
  [[nodiscard]] std::optional<LevelPoint> first_change(const LevelPoint& start, int direction) const;
  /// The point before that one, which is on the side of `start`.
  [[nodiscard]] LevelPoint last_alike(const LevelPoint& start, int direction) const;

  /// Brings those two within the prober's width of each other, as far as the allowance lets it. There is a
  /// first change, and the rotation number is monotone up to it.
  void narrow(const LevelPoint& start, int direction);

  /// In rising order.
  [[nodiscard]] const std::vector<LevelPoint>& all() const { return points_; }
  [[nodiscard]] Rational place_of(const Real& at) const { return at.enclose(prober_.bits()).lower.value; }
  [[nodiscard]] Prober& prober() const { return prober_; }
  [[nodiscard]] const Real& value() const { return value_; }
  [[nodiscard]] double allowance() const { return allowance_; }

 private:
  /// Those strictly beyond `start`, in the order in which they are met.
  [[nodiscard]] std::vector<const LevelPoint*> beyond(const Real& start, int direction) const;
  void leap_to_edge(const LevelPoint& outer, const LevelPoint& inner, int direction);
  [[nodiscard]] std::optional<Rational> secant_share(const LevelPoint& outer, const LevelPoint& inner) const;

  Prober& prober_;
  Real value_;
  Bounds<Real> range_;
  double allowance_ = 0;
  std::vector<LevelPoint> points_;
};

}  // namespace rotcert::core
