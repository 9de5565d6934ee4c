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
  /// Whether jumps by whole turns were taken out of any system that has been read.
  bool has_turns_taken_out = false;
  /// Whether any of them was left with a jump at a place that is not known.
  bool keeps_hidden_jumps = false;

  /// The system, with the maps that a witness on a continuous base is about.
  System read(const std::optional<Setting>& setting);
  /// The same system with the maps that a witness is about, which on a finite base are the lift itself.
  [[nodiscard]] System as_witnessed(System typed) const;
  /// What a witness about those maps must show, for a claim about `accelerate` times the lift's rotation
  /// number.
  [[nodiscard]] Goal goal_for(const System& witnessed, Claim claim, long bits) const;
};

/// The decimals "lower" and "upper" of an object, and about how many bits of them matter.
struct Enclosure {
  explicit Enclosure(const Field& field);
  Bounds<Rational> ends;
  long bits;
};

/// What an object claims by "lower", "upper" and "exact". An exact value is proved to lie between the two.
Claim read_claim(const Field& field, const Scope& scope);

/// Proves that `accelerate` times the rotation number of the context's lift is within `claim`.
void check_claim(const Context& context, const System& system, const Field& witness, Claim claim, long bits);

/// Proves that it equals `exact` for every value of the parameter that the witness names. Returns the
/// hypotheses that are assumed at each point beyond.
std::vector<std::set<std::string>> check_plateau(Context& context, const Field& witness, const Field& exact,
                                                 long bits);

/// Each proves the claim of a certificate with this kind of witness, and returns the system that it is about.
System check_level(Context& context, const Field& certificate);
System check_envelopes(Context& context, const Field& certificate);

/// What a witness needs of the maps. The kinds that make a claim of their own are unknown here.
Regularity regularity_for(const Field& witness);

/// Proves a goal about the system's maps as they stand, by a witness of one of those kinds. Every witness
/// passes through here, and is refused if the maps are not as regular as it needs.
void check_witness(const Field& witness, const System& system, Goal& goal);

}  // namespace rotcert::checker
