#pragma once

#include "goal.hpp"
#include "lift.hpp"

namespace rotcert::checker {

/// What all the claims of one certificate share.
struct Context {
  Field system;
  Field lift;
  std::int64_t accelerate = 1;
  Hypotheses hypotheses;
  /// What must be proved of the maps.
  Regularity regularity = Regularity::bounded;

  /// The system, with the maps that a witness on a continuous base is about.
  System read(const std::optional<Setting>& setting);
};

/// The decimals "lower" and "upper" of an object, and about how many bits of them matter.
struct Enclosure {
  explicit Enclosure(const Field& field);
  Bounds<Rational> ends;
  long bits;
};

/// Proves that `accelerate` times the rotation number of the context's lift is within `claim`.
void check_claim(const Context& context, System system, const Field& witness, Claim claim, long bits);

/// Proves that it equals `exact` for every value of the parameter that the witness names. Returns the
/// hypotheses that are assumed at each point beyond.
std::vector<std::set<std::string>> check_plateau(Context& context, const Field& witness, const Field& exact,
                                                 long bits);

/// What a witness of any kind but "plateau" needs of the maps.
Regularity regularity_for(const Field& witness);

/// Proves a goal about the system's maps as they stand, by a witness of any kind but "plateau". Every witness
/// passes through here, and is refused if the maps are not as regular as it needs.
void check_witness(const Field& witness, const System& system, Goal& goal);

}  // namespace rotcert::checker
