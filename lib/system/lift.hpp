#pragma once

#include "rotcert/system.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// An enclosure of a number, and the number itself where it is known.
struct Value {
  Range range;
  std::optional<Real> exact{};
};

Value exactly(const Real& value, long bits);
Value operator-(const Value& a, const Value& b);
Value operator*(const Value& value, const Rational& factor);

/// The lift that `asked` means for this model: maps that were typed without a lift get the standard one.
Lift lift_in_use(const Model& model, const Lift& asked);

/// F(q) lies in [alpha, alpha + 1).
struct Anchor {
  Real q;
  Real alpha;
};

/// Of a lift other than the given one.
Anchor anchor_of(const Model& model, const Lift& lift);

/// Whether the model's maps are the lift `asked` already, by their kind.
bool is_own_lift(const Model& model, const Lift& asked);

/// F(x) for any real x, by degree one. Throws InputError if the turn that x lies in is undecided.
Expr lift_at(const Expr& lift, const Real& x);

/// The image of x under a lift in x alone, unless its form grows too long or its turn is undecided.
std::optional<Real> short_image(const Expr& lift, const Real& x);

/// The integer k(w) for which F_w - k(w) is the lift `asked`.
Expr excess_turns(const Model& model, const FibreMap& map, const Lift& asked);

/// Changes `model` so that the mean rotation number of the lift `asked` is that of its maps, less the value
/// returned. That is about 2^-bits wide, unless k(w) is too rough for it or `is_late` says to stop.
Value change_lift(Model& model, const Lift& asked, long bits, const std::function<bool()>& is_late);

}  // namespace rotcert::core
