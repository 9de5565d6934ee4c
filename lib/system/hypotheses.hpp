#pragma once

#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "rotcert/error.hpp"
#include "system/description.hpp"
#include "system/lift_bounds.hpp"
#include "system/support.hpp"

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
  /// Whether the claim only says that the lift does not decrease, so that without it there is still a map.
  bool may_be_waived = false;
};

/// A formula that is to be the lift of a circle map. Its domain conditions are proved already.
struct TypedMap {
  /// In turns; it is read on [0, 1) and extended by degree one.
  Expr lift;
  /// x = 1 in the user's units.
  Real period;
  Place place;
  /// Whether the way in which it is typed shows that a jump upward at the integers is meant.
  std::function<bool()> means_jump_at_zero;
  /// In x.
  std::vector<KnownSlope> slopes{};
};

/// Proves hypotheses for almost every base point, and keeps the list of those that had to be assumed.
/// Each member throws HypothesisError unless its hypothesis is proved, or undecided and assumable. What
/// depends on the free parameter is never assumable.
class Hypotheses {
 public:
  /// Messages call x by the name `variable`.
  explicit Hypotheses(std::vector<std::string> assumable, std::string variable = "x")
      : assumable_(std::move(assumable)), variable_(std::move(variable)) {}

  /// Sets where the claims that follow must hold. `label` names a state of a finite base.
  void range_over(Support support, std::vector<std::string> base_names, std::string label = {});

  /// From now on a lift that is not proved monotone is no error, but is recorded in `fold`.
  void allow_folds() { allows_folds_ = true; }
  /// The error that was waived.
  [[nodiscard]] const std::optional<HypothesisError>& fold() const { return fold_; }

  /// The claim holds for every x in [0, 1).
  void require(const Obligation& obligation);
  /// The same without an error: false unless it is proved.
  [[nodiscard]] bool can_prove(const Claim& claim) const;
  /// The same for a claim on which the form of a formula will rest. It is then one of the open conditions.
  bool may_rely_on(const Claim& claim);
  /// The lift is non-decreasing. Returns whether it may jump upward at the integers.
  bool require_circle_map(const TypedMap& map);
  /// The same with no error, assumption or fold: nothing unless it is proved.
  [[nodiscard]] std::optional<bool> try_circle_map(const TypedMap& map) const;
  /// The limit of a piece's formula at one of its ends, for almost every base point. Undefined if it is not
  /// known.
  [[nodiscard]] Expr limit_at(const Piece& piece, Round end) const;
  /// For a lift that is non-decreasing and of degree one. Throws InputError if no bound is found.
  [[nodiscard]] LiftBounds require_bound(const Expr& lift, const Place& place) const;

  [[nodiscard]] const std::string& variable() const { return variable_; }
  [[nodiscard]] const Support& support() const { return support_; }
  [[nodiscard]] const std::vector<std::string>& assumed() const { return assumed_; }
  /// The claims that do not pass to a limit of base points: the domains, and the strict inequalities.
  [[nodiscard]] const std::vector<Claim>& open_conditions() const { return open_conditions_; }

 private:
  void require_on(const Obligation& obligation, const Box& box, std::vector<Coordinate> at = {});
  /// `rests_on` stands for all that the hypothesis is about.
  void settle(const Obligation& obligation, const Finding& finding, const Expr& rests_on);
  bool require_degree_one(const TypedMap& map, const Expr& rise);
  [[nodiscard]] Box box_for(const Claim& claim) const;
  [[nodiscard]] std::string point_text(std::vector<Coordinate> point) const;

  std::vector<std::string> assumable_;
  std::string variable_;
  std::vector<std::string> assumed_;
  std::vector<Claim> open_conditions_;
  Support support_;
  bool allows_folds_ = false;
  std::optional<HypothesisError> fold_;
  /// A part of `monotone` that cannot be waived was assumed.
  bool has_assumed_order_ = false;
  std::vector<std::string> base_names_;
  std::string label_;
  Real period_ = 1;
  /// A domain condition in x was assumed, so a one-sided limit need not be the value of its formula.
  bool may_have_poles_ = false;
};

}  // namespace rotcert::core
