#pragma once

#include "method/corrector/proof/cell_forms.hpp"

namespace rotcert::core {

/// A mean of V(next state, F(x)) - V(state, x), for the x between two knots. It is within the errors of the line
/// from `start` to `end`, apart from an event that is left out, and from the roundings that `size` accounts for.
struct GainShare {
  double start = 0;
  double end = 0;
  /// The errors that shorter intervals would lessen, and those that smaller cells would.
  Upper<double> below{0};
  Upper<double> above{0};
  Upper<double> spread{0};
  /// The chance of the event that is left out.
  Upper<double> lost{0};
  /// Bounds the sum of the sizes of all that was added up.
  Upper<double> size{0};

  /// Adds the share of an event with this chance.
  void add(const DoubleBall& chance, const GainShare& other) {
    const double most = chance.centre + chance.radius;
    start += chance.centre * other.start;
    end += chance.centre * other.end;
    below.value += most * other.below.value;
    above.value += most * other.above.value;
    spread.value += most * other.spread.value + chance.radius * other.size.value;
    lost.value += most * other.lost.value;
    size.value += most * other.size.value;
  }

  /// Widens it to hold wherever either does.
  void include(const GainShare& other);
};

/// Lemma 19.1, for one interval and one cell. `from` is the line of the present state, and `to` that of the next.
/// A lift that is not linear is blamed on the cell if `is_rough_in_w`.
GainShare share_of(const LiftForm& form, const NoiseCell& cell, const Knots& knots, std::size_t interval, const Line& from,
                   const Line& to, bool is_rough_in_w);

}  // namespace rotcert::core
