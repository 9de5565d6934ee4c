#pragma once

#include "claim.hpp"

namespace rotcert::checker {

/// The maps F_at + shift.
struct Member {
  Expr at;
  Expr shift;
};

/// The systems for all values p of a parameter in a range. They meet the hypotheses, and their lift is one
/// whole number from the maps as typed. Each function that proves something throws a Rejection if it cannot.
class Family {
 public:
  Family(Context& context, const Setting& range);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Scope& parameters() const { return system_.parameters; }
  /// The keys "at", which is proved to lie in the range, and "shift".
  [[nodiscard]] Member read_member(const Field& field) const;
  /// Proves a claim about `accelerate` times the rotation number of the member's lift.
  void check_member(const Member& member, const Field& witness, Claim claim, long bits) const;
  /// Proves F_at + shift <= F_p for every p of a closed span within the range, or >= on the upper side.
  void prove_comparison(const Member& member, const Bounds<Expr>& span, Side side) const;
  /// Proves that F_p rises with p throughout the range, or falls throughout. The range is not one point.
  void prove_monotone() const;
  /// Proves the hypotheses of Theorem 22.1 on a span within the range, that is not one point.
  void prove_continuous(const Bounds<Expr>& span) const;

 private:
  void require_inside(const Expr& place) const;

  Setting range_;
  std::int64_t accelerate_;
  /// With the maps that a witness is about.
  System system_;
  /// The whole number by which those exceed the lift.
  Expr excess_;
};

}  // namespace rotcert::checker
