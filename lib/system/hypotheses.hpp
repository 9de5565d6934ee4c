#pragma once

#include "system/description.hpp"
#include "system/prover.hpp"

namespace rotcert::core {

/// A claim that a hypothesis rests on.
struct Obligation {
  std::string hypothesis;
  Claim claim;
  Place place;
  /// What the claim says, as in "|alpha| must be at most 1".
  std::string demand;
  /// Shown if it is refuted.
  std::string advice{};
};

/// lowest <= F_w(x) <= highest for almost every w and every x in [0, 1].
using Reach = Bounds<std::int64_t>;

/// Proves hypotheses over the base, and keeps the list of those that had to be assumed.
/// Each member throws HypothesisError unless its hypothesis is proved, or undecided and assumable. A claim that
/// depends on the free parameter is never assumable.
class Hypotheses {
 public:
  explicit Hypotheses(std::vector<std::string> assumable) : assumable_(std::move(assumable)) {}

  /// Sets where the claims that follow must hold. `label` names a state of a finite base.
  void range_over(Box box, std::vector<std::string> base_names, std::string label = {});

  /// The claim holds for every x in [0, 1).
  void require(const Obligation& obligation);
  /// `lift`, read on [0, 1) and extended by degree one, is non-decreasing and has no jump at the integers.
  /// Its domain conditions are proved already. x = 1 is `period` in the user's units.
  void require_circle_map(const Expr& lift, const Real& period, const Place& place);
  /// For a lift that is non-decreasing and of degree one. Throws InputError if no bound is found.
  [[nodiscard]] Reach reach_of(const Expr& lift, const Place& place) const;

  [[nodiscard]] const std::vector<std::string>& assumed() const { return assumed_; }

 private:
  void require_on(const Obligation& obligation, const Box& box, std::vector<Coordinate> at = {});
  void settle(const Obligation& obligation, const Finding& finding);
  [[nodiscard]] Box with_x(const Real& from, const Real& to) const;
  [[nodiscard]] std::string point_text(std::vector<Coordinate> point) const;

  std::vector<std::string> assumable_;
  std::vector<std::string> assumed_;
  Box box_;
  std::vector<std::string> base_names_;
  std::string label_;
  Real period_ = 1;
  /// A domain condition in x was assumed, so a one-sided limit need not be the value of its formula.
  bool may_have_poles_ = false;
};

}  // namespace rotcert::core
