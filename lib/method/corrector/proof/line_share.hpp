#pragma once

#include "method/corrector/proof/cell_forms.hpp"

namespace rotcert::core {

/// A mean of V(next state, F(x)) - V(state, x), for the x between two knots. It is within the errors of the
/// line from `start` to `end`, apart from an event that is left out, and from the roundings that `size`
/// accounts for.
struct GainShare {
  double start = 0;
  double end = 0;
  /// The errors that shorter intervals would lessen, and those that smaller cells would.
  Upper<double> below{0};
  Upper<double> above{0};
  Upper<double> spread{0};
  /// It is also between these plus a line that rises by `tilt` from 0, to within the spread.
  Lower<double> least{0};
  Upper<double> most{0};
  double tilt = 0;
  /// The chance of the event that is left out.
  Upper<double> lost{0};
  /// Bounds the sum of the sizes of all that was added up.
  Upper<double> size{0};

  /// Adds the share of an event with this chance.
  void add(const DoubleBall& chance, const GainShare& other) {
    const double weight = chance.centre + chance.radius;
    start += chance.centre * other.start;
    end += chance.centre * other.end;
    below.value += weight * other.below.value;
    above.value += weight * other.above.value;
    spread.value += weight * other.spread.value + chance.radius * other.size.value;
    least.value += chance.centre * other.least.value;
    most.value += chance.centre * other.most.value;
    tilt += chance.centre * other.tilt;
    lost.value += weight * other.lost.value;
    size.value += weight * other.size.value;
  }

  /// Widens it to hold wherever either does.
  void include(const GainShare& other);
  /// Contains it on the whole interval, but for the spread and the roundings.
  [[nodiscard]] Bounds<double> range() const;
};

/// Lemma 19.1, for one interval and one cell. `from` is the line of the present state, and `to` that of the
/// next. A lift that is not linear is blamed on the cell if `is_rough_in_w`.
GainShare share_of(const LiftForm& form, const NoiseCell& cell, std::size_t interval, const Line& from,
                   const Line& to, bool is_rough_in_w);

}  // namespace rotcert::core
