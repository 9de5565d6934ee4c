#include "system/hypotheses.hpp"

#include <fmt/core.h>

#include "formula/pieces.hpp"
#include "formula/print.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

using Status = Finding::Status;

constexpr int most_reach_boxes = 4000;
constexpr int deepest_reach_cut = 100;
constexpr std::size_t longest_exact_witness = 24;

Expr at_x(const Expr& lift, const Real& x) { return substitute(lift, Variable::x, x.expr()); }

std::string degree_advice(const Expr& lift, const Expr& rise, const Real& period) {
  const Expr two_pi = 2 * fn::pi();
  if (period == 1 && at_x(lift, Real(two_pi)) - at_x(lift, 0) == two_pi) {
    return "The map seems to be in radians: set period = \"2*pi\" in [fibre], or --period \"2*pi\" with --map";
  }
  if (const auto degree = rise.as_rational(); degree && is_integer(*degree))
    return fmt::format("The map has degree {}", degree->str());
  if (!rise.is_constant()) return "";
  const double excess = Real(rise - 1).approximate();
  if (std::abs(excess) > 0.01) return fmt::format("It rises by about {:.6g} periods", 1 + excess);
  return fmt::format("It misses that by about {:.2g}; numbers are exact, so write pi and not 3.14159",
                     std::abs(excess));
}

}  // namespace

void Hypotheses::range_over(Box box, std::vector<std::string> base_names, std::string label) {
  box_ = std::move(box);
  base_names_ = std::move(base_names);
  label_ = std::move(label);
}

Box Hypotheses::with_x(const Real& from, const Real& to) const {
  Box box = box_;
  box.push_back({Variable::x, from, to});
  return box;
}

std::string Hypotheses::point_text(std::vector<Coordinate> point) const {
  std::ranges::sort(point, {}, [](const Coordinate& at) { return index_of(at.variable) - 1; });
  std::string text = label_;
  for (const auto& [variable, turns] : point) {
    const Real value = variable == Variable::x ? turns * period_ : turns;
    const std::string exact = to_formula(value);
    std::string name = variable == Variable::x ? "x" : "the parameter";
    if (index_of(variable) - 1 < base_names_.size()) name = base_names_[index_of(variable) - 1];
    text += fmt::format(
        "{}{} = {}", text.empty() ? "" : ", ", name,
        exact.size() <= longest_exact_witness ? exact : fmt::format("{:.15g}...", value.approximate()));
  }
  return text;
}

void Hypotheses::settle(const Obligation& obligation, const Finding& finding) {
  if (finding.status == Status::proved) return;
  const std::string& name = obligation.hypothesis;
  const std::string point = point_text(finding.witness);
  if (finding.status == Status::refuted) {
    throw HypothesisError(obligation.place.tell(fmt::format(
                              "hypothesis '{}' is false{}{}: {}{}{}", name, point.empty() ? "" : " at ", point,
                              obligation.demand, obligation.advice.empty() ? "" : ". ", obligation.advice)),
                          name, HypothesisError::Status::refuted);
  }
  // To assume it at some values of a parameter says nothing of those between them, where a pole may lie.
  if (std::ranges::count(assumable_, name) == 0 || obligation.claim.subject.depends_on(Variable::parameter)) {
    throw HypothesisError(obligation.place.tell(fmt::format(
                              "hypothesis '{0}' could be neither proved nor refuted{1}{2}: {3}. If you know "
                              "that it holds, go on with --assume {0}",
                              name, point.empty() ? "" : " near ", point, obligation.demand)),
                          name, HypothesisError::Status::unproved);
  }
  if (std::ranges::count(assumed_, name) == 0) assumed_.push_back(name);
  if (name == "domain" && obligation.claim.subject.depends_on(Variable::x)) may_have_poles_ = true;
}

void Hypotheses::require_on(const Obligation& obligation, const Box& box, std::vector<Coordinate> at) {
  Finding finding = prove(obligation.claim, box);
  std::ranges::move(at, std::back_inserter(finding.witness));
  settle(obligation, finding);
}

void Hypotheses::require(const Obligation& obligation) {
  require_on(obligation, obligation.claim.subject.depends_on(Variable::x) ? with_x(0, 1) : box_);
}

// On each open piece the lift is continuous with a derivative that is not negative. At each end of a piece its
// value lies between the one-sided limits, and the limit at 1 is the value at 0 plus one.
void Hypotheses::require_circle_map(const Expr& lift, const Real& period, const Place& place) {
  period_ = period;
  const std::vector<Piece> pieces = split_at_affine_jumps(lift, Variable::x, 0, 1);
  const Expr rise = at_x(pieces.back().expr, 1) - at_x(lift, 0);
  for (const Expr& excess : {rise - 1, 1 - rise}) {
    if (excess.is_zero()) continue;
    require_on(
        {"degree-one", Claim{excess}, place, "the map must rise by exactly one period as x goes once round",
         degree_advice(lift, rise, period)},
        box_);
  }
  const auto monotone = [&](const Expr& subject) {
    return Obligation{
        "monotone", Claim{subject, Relation::not_negative, false, true}, place,
        "the map must not decrease in x",
        fmt::format("A map that is not monotone has in general no single rotation number{}",
                    period == 1 ? ". Is a factor 1/(2*pi) missing before the sine, or rounded up?" : "")};
  };
  for (const Piece& piece : pieces) {
    require_on(monotone(derivative(piece.expr, Variable::x)), with_x(piece.from, piece.to));
    require_on(monotone(at_x(piece.expr, piece.from) - at_x(lift, piece.from)), box_,
               {{Variable::x, piece.from}});
    if (&piece != &pieces.back()) {
      require_on(monotone(at_x(lift, piece.to) - at_x(piece.expr, piece.to)), box_, {{Variable::x, piece.to}});
    }
    if (may_have_poles_) settle(monotone(0), {Status::undecided});
    if (!has_switch_in(piece.expr, Variable::x)) continue;
    // A jump at an unknown place: a short step that goes down refutes the hypothesis, and nothing proves it.
    const Real stride = (piece.to - piece.from) / 1024;
    Obligation jumps =
        monotone(substitute(piece.expr, Variable::x, Expr(Variable::x) + stride.expr()) - piece.expr);
    Finding finding = prove(jumps.claim, with_x(piece.from, piece.to - stride));
    if (finding.status == Status::proved) finding.status = Status::undecided;
    jumps.demand += ", and its jumps in x are not at constant, exactly known places";
    settle(jumps, finding);
  }
}

// F_w(0) <= F_w(x) <= F_w(0) + 1 on [0, 1].
Reach Hypotheses::reach_of(const Expr& lift, const Place& place) const {
  const Expr start = at_x(lift, 0);
  std::optional<Range> hull;
  std::vector<std::pair<Box, int>> open{{box_, 0}};
  for (int boxes = 0; !open.empty(); ++boxes) {
    const auto [box, depth] = std::move(open.back());
    open.pop_back();
    const auto range = core::range_over(start, box);
    if (range && std::max(abs(range->lower.value), abs(range->upper.value)) < limits::turns_per_step) {
      hull = hull ? Range{{std::min(hull->lower.value, range->lower.value)},
                          {std::max(hull->upper.value, range->upper.value)}}
                  : *range;
    } else if (start.is_constant() || depth >= deepest_reach_cut || boxes >= most_reach_boxes) {
      std::vector<Coordinate> corner;
      for (const Span& span : box) corner.push_back({span.variable, span.from});
      const std::string point = point_text(corner);
      place.fail(fmt::format(
          "the map must move points by a bounded amount, under {} turns, and no such bound is found{}{}",
          limits::turns_per_step, point.empty() ? "" : " near ", point));
    } else {
      auto [left, right] = halves_of(box, static_cast<std::size_t>(depth) % box.size());
      open.emplace_back(std::move(right), depth + 1);
      open.emplace_back(std::move(left), depth + 1);
    }
  }
  return {{to_int64(floor_of(hull->lower.value))}, {to_int64(ceil_of(hull->upper.value)) + 1}};
}

}  // namespace rotcert::core
