#include "system/hypotheses.hpp"

#include <fmt/core.h>

#include "formula/pieces.hpp"
#include "formula/print.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

using Status = Finding::Status;

constexpr std::size_t longest_exact_witness = 24;
constexpr long limit_bits = 20;

Expr at_x(const Expr& lift, const Real& x) { return substitute(lift, Variable::x, x.expr()); }

std::string degree_advice(const Expr& lift, const Expr& rise, const Real& period) {
  const Expr two_pi = 2 * fn::pi();
  if (period == 1 && at_x(lift, Real(two_pi)) - at_x(lift, 0) == two_pi) {
    return "The map seems to be in radians: set period = \"2*pi\" in [fibre], or --period \"2*pi\" with --map";
  }
  if (rise.is_undefined()) return "";
  if (const auto degree = rise.as_rational(); degree && is_integer(*degree))
    return fmt::format("The map has degree {}", degree->str());
  if (!rise.is_constant() || !is_bounded(enclosure_on(rise, {}).range)) return "";
  const double excess = Real(rise - 1).approximate();
  if (std::abs(excess) > 0.01) return fmt::format("It rises by about {:.6g} periods", 1 + excess);
  return fmt::format("It misses that by about {:.2g}; numbers are exact, so write pi and not 3.14159",
                     std::abs(excess));
}

// The terms of a lift that decide whether it is monotone.
Expr shape_of(const Expr& lift) {
  const auto parts = collect(lift, [](const Atom& atom) { return atom.depends_on(Variable::x); });
  const auto shift = parts.find({});
  return shift == parts.end() ? lift : lift - shift->second;
}

// Whether a slope has the pi that a factor 1/(2 pi) would have cancelled, and is not negative with that factor.
bool is_cured_by_factor(const Expr& slope, const Support& support) {
  const Expr wave = slope - 1;
  const auto has_pi = [](const Term& term) {
    return std::ranges::any_of(
        term.monomial, [](const Factor& factor) { return factor.atom->op == Op::pi && factor.power > 0; });
  };
  return wave.depends_on(Variable::x) && std::ranges::all_of(wave.terms(), has_pi) &&
         holds_quickly(support.charted({1 + wave / (2 * fn::pi()), Relation::not_negative, true}),
                       with_x(support.box()));
}

std::string advice_on(const Obligation& obligation) {
  std::string advice = obligation.advice.empty() ? "" : ". " + obligation.advice;
  if (!obligation.may_be_waived) return advice;
  return advice + (advice.ends_with('?') ? "" : ".") +
         " A map that is not monotone has in general no single rotation number; 'rotcert interval' and 'sweep "
         "--interval' enclose the averages of all its orbits";
}

}  // namespace

void Hypotheses::range_over(Support support, std::vector<std::string> base_names, std::string label) {
  support_ = std::move(support);
  base_names_ = std::move(base_names);
  label_ = std::move(label);
}

Box Hypotheses::box_for(const Claim& claim) const {
  return claim.subject.depends_on(Variable::x) ? with_x(support_.box()) : support_.box();
}

std::string Hypotheses::point_text(std::vector<Coordinate> point) const {
  std::ranges::sort(point, {}, [](const Coordinate& at) { return index_of(at.variable) - 1; });
  std::string text = label_;
  for (const auto& [variable, turns] : point) {
    const Real value = variable == Variable::x ? turns * period_ : Real(support_.value_at({variable, turns}));
    const std::string end = turns.sign() == 1 ? "infinity" : "-infinity";
    const std::string exact = value.expr().is_undefined() ? end : to_formula(value);
    std::string name = variable == Variable::x ? variable_ : "the parameter";
    if (index_of(variable) - 1 < base_names_.size()) name = base_names_[index_of(variable) - 1];
    text += fmt::format(
        "{}{} = {}", text.empty() ? "" : ", ", name,
        exact.size() <= longest_exact_witness ? exact : fmt::format("{:.15g}...", value.approximate()));
  }
  return text;
}

void Hypotheses::settle(const Obligation& obligation, const Finding& finding, const Expr& rests_on) {
  if (finding.status == Status::proved) return;
  const std::string& name = obligation.hypothesis;
  const std::string point = point_text(finding.witness);
  const auto fail = [&](const HypothesisError& error) {
    if (!allows_folds_ || !obligation.may_be_waived || has_assumed_order_) throw error;
    if (!fold_) fold_ = error;
  };
  if (finding.status == Status::refuted) {
    return fail(HypothesisError(obligation.place.tell(fmt::format("hypothesis '{}' is false{}{}: {}{}", name,
                                                                  point.empty() ? "" : " at ", point,
                                                                  obligation.demand, advice_on(obligation))),
                                name, HypothesisError::Status::refuted));
  }
  // To assume it at some values of a parameter says nothing of those between them, where a pole may lie.
  if (std::ranges::count(assumable_, name) == 0 || rests_on.depends_on(Variable::parameter)) {
    return fail(
        HypothesisError(obligation.place.tell(fmt::format(
                            "hypothesis '{0}' could be neither proved nor refuted{1}{2}: {3}. If you know "
                            "that it holds, go on with --assume {0}",
                            name, point.empty() ? "" : " near ", point, obligation.demand)),
                        name, HypothesisError::Status::unproved));
  }
  if (name == "monotone" && !obligation.may_be_waived) {
    // A theorem about maps that fold has no place for this assumption.
    if (fold_) throw HypothesisError(*fold_);
    has_assumed_order_ = true;
  }
  if (std::ranges::count(assumed_, name) == 0) assumed_.push_back(name);
  if (name == "domain" && obligation.claim.subject.depends_on(Variable::x)) may_have_poles_ = true;
}

void Hypotheses::require_on(const Obligation& obligation, const Box& box, std::vector<Coordinate> at) {
  if (fold_ && obligation.may_be_waived) return;
  Finding finding = prove(support_.charted(obligation.claim), box);
  std::ranges::move(at, std::back_inserter(finding.witness));
  settle(obligation, finding, obligation.claim.subject);
}

void Hypotheses::require(const Obligation& obligation) {
  const Claim& claim = obligation.claim;
  require_on(obligation, box_for(claim));
  const bool is_open = obligation.hypothesis == "domain" || claim.relation != Relation::not_negative;
  if (is_open && !claim.subject.depends_on_x_alone()) open_conditions_.push_back(claim);
}

bool Hypotheses::can_prove(const Claim& claim) const { return holds(support_.charted(claim), box_for(claim)); }

bool Hypotheses::may_rely_on(const Claim& claim) {
  if (claim.subject.is_undefined() || !can_prove(claim)) return false;
  if (!claim.subject.depends_on_x_alone()) open_conditions_.push_back(claim);
  return true;
}

std::optional<bool> Hypotheses::try_circle_map(const TypedMap& map) const {
  // Nothing proves the hypothesis at a jump whose place is unknown.
  if (std::ranges::any_of(split_at_affine_jumps(map.lift, Variable::x, 0, 1),
                          [](const Piece& piece) { return has_switch_in(piece.expr, Variable::x); }))
    return std::nullopt;
  Hypotheses strict({});
  strict.support_ = support_;
  strict.may_have_poles_ = may_have_poles_;
  try {
    return strict.require_circle_map(map);
  } catch (const HypothesisError&) {
    return std::nullopt;
  }
}

// It is the formula's value at that end, once no switch can jump there.
Expr Hypotheses::limit_at(const Piece& piece, Round end) const {
  const Real& x = end == Round::down ? piece.from : piece.to;
  if (!has_switch_in(piece.expr, Variable::x)) return at_x(piece.expr, x);
  const Real length = (piece.to - piece.from) * power_of_two(-limit_bits);
  const Expr beside = end == Round::down
                          ? split_at_jumps(piece.expr, Variable::x, x, x + length, 3 * limit_bits).front().expr
                          : split_at_jumps(piece.expr, Variable::x, x - length, x, 3 * limit_bits).back().expr;
  const bool may_jump = any_atom(beside, [&](const Atom& atom) {
    if (!is_switch(atom.op) || !atom.depends_on(Variable::x)) return false;
    const Expr argument = at_x(atom.arguments.front(), x);
    return !can_prove({atom.op == Op::step ? argument : fn::sine(argument / 2), Relation::not_zero});
  });
  return may_jump ? Expr::undefined() : at_x(beside, x);
}

// `rise` is the limit at 1 less the value at 0. If it is under 1, the lift jumps upward at the integers.
bool Hypotheses::require_degree_one(const TypedMap& map, const Expr& rise) {
  if (rise == 1) return false;
  const auto degree_one = [&](const Expr& subject) {
    return Obligation{"degree-one", Claim{subject}, map.place,
                      "the map must rise by exactly one period as x goes once round",
                      degree_advice(map.lift, rise, map.period)};
  };
  require_on(degree_one(1 - rise), support_.box());
  if (map.means_jump_at_zero()) return !can_prove({rise - 1});
  require_on(degree_one(rise - 1), support_.box());
  return false;
}

// The domain conditions are proved on each closed piece, so there its formula has no pole. The derivative is
// not negative, and the lift's value at each end of a piece lies between the two one-sided limits.
bool Hypotheses::require_circle_map(const TypedMap& map) {
  const Expr& lift = map.lift;
  period_ = map.period;
  const std::vector<Piece> pieces = split_at_affine_jumps(lift, Variable::x, 0, 1);
  const Expr rise = limit_at(pieces.back(), Round::up) - at_x(lift, 0);
  const bool jumps_at_zero = require_degree_one(map, rise);
  const auto monotone = [&](const Expr& subject, bool is_slope = false) {
    const bool may_lack_factor = is_slope && period_ == 1 && is_cured_by_factor(subject, support_);
    return Obligation{"monotone",
                      Claim{subject, Relation::not_negative, is_slope},
                      map.place,
                      "the map must not decrease in x",
                      may_lack_factor ? "Is a factor 1/(2*pi) missing before the sine, or rounded up?" : "",
                      true};
  };
  for (const Piece& piece : pieces) {
    require_on(monotone(derivative(piece.expr, Variable::x, map.slopes), true),
               with_x(support_.box(), piece.from, piece.to));
    require_on(monotone(limit_at(piece, Round::down) - at_x(lift, piece.from)), support_.box(),
               {{Variable::x, piece.from}});
    if (&piece != &pieces.back()) {
      require_on(monotone(at_x(lift, piece.to) - limit_at(piece, Round::up)), support_.box(),
                 {{Variable::x, piece.to}});
    }
    if (may_have_poles_) settle(monotone(0), {Status::undecided}, shape_of(lift));
    if (fold_ || !has_switch_in(piece.expr, Variable::x)) continue;
    // A jump at an unknown place: a short step that goes down refutes the hypothesis, and nothing proves it.
    const Real stride = (piece.to - piece.from) / 1024;
    Obligation jumps =
        monotone(substitute(piece.expr, Variable::x, Expr(Variable::x) + stride.expr()) - piece.expr, true);
    Finding finding =
        prove(support_.charted(jumps.claim), with_x(support_.box(), piece.from, piece.to - stride));
    if (finding.status == Status::proved) finding.status = Status::undecided;
    jumps.demand += ", and its jumps in x are not at constant, exactly known places";
    settle(jumps, finding, shape_of(lift));
  }
  // A map of another degree could pass for one that folds and jumps by whole turns.
  if (const auto degree = rise.as_rational();
      fold_ && degree && is_integer(*degree) && *degree != 1 &&
      !can_prove({derivative(lift, Variable::x), Relation::not_negative, true}))
    require_degree_one({lift, map.period, map.place, [] { return false; }}, rise);
  return jumps_at_zero;
}

LiftBounds Hypotheses::require_bound(const Expr& lift, const Place& place) const {
  const auto found = lift_bounds_of(support_.charted(lift), support_.box());
  if (const auto* lift_bounds = std::get_if<LiftBounds>(&found)) return *lift_bounds;
  const std::string point = point_text(std::get<std::vector<Coordinate>>(found));
  place.fail(fmt::format(
      "the map must move points by a bounded amount, under {} turns, and no such bound is found{}{}",
      limits::turns_per_step, point.empty() ? "" : " near ", point));
}

}  // namespace rotcert::core
