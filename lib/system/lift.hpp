#pragma once

#include "rotcert/system.hpp"
#include "system/model.hpp"
#include "system/support.hpp"
#include "system/value.hpp"

namespace rotcert::core {

inline constexpr std::string_view no_unwrapped_lift =
    "No continuous lift is found: as w varies, an inner mod or an atan2 may jump by whole turns at x = 0";

/// The lift that `asked` means for this model: maps that were typed without a lift get the standard one.
Lift lift_in_use(const Model& model, const Lift& asked);

/// F(q) lies in [alpha, alpha + 1).
struct Anchor {
  Real q;
  Real alpha;
};

/// Of the standard lift or an anchored one.
Anchor anchor_of(const Model& model, const Lift& lift);

/// Whether the model's maps are the lift `asked` already, by their kind.
bool is_own_lift(const Model& model, const Lift& asked);

/// The model, with the continuous lift of its matrix in place of the standard one if that is asked for. `free`
/// is the span of a family's parameter. Throws InputError if there is none. All below need a model that has
/// been through this.
Model ready_for(Model model, const Lift& asked, const Box& free = {});

/// F(x) for any real x, by degree one. Throws InputError if the turn that x lies in is undecided.
Expr lift_at(const Expr& lift, const Real& x);

/// The image of x under a lift in x alone, unless its form grows too long or its turn is undecided.
std::optional<Real> short_image(const Expr& lift, const Real& x);

/// The integer k(w) for which F_w - k(w) is the lift `asked`.
Expr excess_turns(const Model& model, const FibreMap& map, const Lift& asked);

/// The same for a map in x alone. Throws InputError if it is undecided.
std::int64_t whole_excess(const Model& model, const FibreMap& map, const Lift& asked);

/// floor(F(q) - alpha), if that is proved to be one integer almost everywhere.
std::optional<Integer> steady_turns(const FibreMap& map, const Anchor& anchor, const Support& support,
                                    bool (*proves)(const Claim&, const Box&) = holds);

/// Lemma 3.1. Changes `model` so that the mean rotation number of the lift `asked` is that of its maps, less
/// the value returned. That is about 2^-bits wide, unless k(w) is too rough for it or `is_late` says to stop.
Value change_lift(Model& model, const Lift& asked, long bits, const std::function<bool()>& is_late);

}  // namespace rotcert::core
