// A formula is a lift if it does not fall within any piece between its jumps, nor at either end of one, and if
// it rises by one turn.
#include "restriction.hpp"
#include "system.hpp"

namespace rotcert::checker {
namespace {

constexpr int most_end_bits = 32;

// The terms without x move the graph as a whole. The others are what the hypotheses are about, even where one
// of their variables cancels in a derivative or at a point.
Variables variables_of_shape(const Expr& map) {
  Variables variables = 0;
  for (const auto& [monomial, coefficient] : map.terms()) {
    const Expr term(coefficient, monomial);
    if (term.depends_on(fibre_variable)) variables |= term.variables();
  }
  return variables;
}

struct CircleMap {
  const Expr& map;
  const std::vector<Inequality>& domain;
  const System& system;
  Hypotheses& hypotheses;
  const std::optional<Expr>& slope;
  Variables involved = variables_of_shape(map);
  std::string monotone = "the map does not decrease";

  void leave_monotone_open() const { hypotheses.demand("monotone", Verdict::undecided, monotone, involved); }

  // The map is defined on the piece, so it is continuous there if it has no switch. If it is continuous in the
  // parameter too, almost every value of that is enough.
  void demand_rise_within(const Piece& piece) const {
    const Expr& formula = piece.expr;
    Box box = with_almost_all(joined(system.box, piece.span), fibre_variable);
    if (!formula.has_switch_in(parameter_variable)) box = with_almost_all(box, parameter_variable);
    hypotheses.demand("monotone", {slope ? *slope : derivative(formula, fibre_variable)}, box, monotone,
                      involved);
    if (formula.has_switch_in(fibre_variable)) leave_monotone_open();
  }

  // The limit of the map at an end of a piece, from inside it.
  [[nodiscard]] std::optional<Expr> limit_of(const Piece& piece, Side side) const {
    auto limit = limit_at(piece.expr, fibre_variable, piece.span.end(side), system.box);
    if (!limit && system.is_monotone()) leave_monotone_open();
    return limit;
  }

  void demand_rise_at(const Piece& piece, Side side) const {
    if (const auto limit = limit_of(piece, side)) {
      const Expr jump = inward(side) * (*limit - lift_at(map, piece.span.end(side)));
      hypotheses.demand("monotone", {jump}, system.box, monotone, involved);
    }
  }

  [[nodiscard]] Verdict compare_with_full_turn(const Expr& value, Side side) const {
    return prove({inward(side) * (value - lift_at(map, 1))}, system.box,
                 hypotheses.effort_for("degree-one", involved));
  }

  // The domain says nothing of x = 1, so it is proved there afresh.
  [[nodiscard]] Verdict formula_closes_the_turn() const {
    const Verdict defined = holds_at(domain, fibre_variable, 1, system.box);
    if (defined != Verdict::verified) return defined;
    const Expr value = substitute(map, fibre_variable, 1);
    return both(compare_with_full_turn(value, Side::lower), compare_with_full_turn(value, Side::upper));
  }

  // A switch that meets a level just at x = 1 may have one branch on a short enough span before it.
  [[nodiscard]] std::optional<Expr> limit_of_last_branch(const Piece& last) const {
    for (int bits = 1; bits <= most_end_bits && last.expr.has_switch_in(fibre_variable); bits *= 2) {
      Span end = last.span;
      end.from = 1 - (1 - end.from) * Rational(2).power(-bits);
      if (auto limit = limit_at(resolve(last.expr, joined(system.box, end)), fibre_variable, 1, system.box))
        return limit;
    }
    return std::nullopt;
  }

  // Without a limit, `monotone` is assumed, which says that the limit is at most F(0) + 1.
  [[nodiscard]] Verdict has_degree_one(const Piece& last) const {
    std::optional<Expr> limit = limit_of(last, Side::upper);
    if (!limit && !system.is_monotone()) {
      limit = limit_of_last_branch(last);
      if (!limit) return Verdict::undecided;
    }
    const Verdict is_within_a_turn = limit ? compare_with_full_turn(*limit, Side::upper) : Verdict::verified;
    if (is_within_a_turn == Verdict::refuted || system.form == System::Form::unwrapped) return is_within_a_turn;
    const Verdict closes = formula_closes_the_turn();
    if (closes == Verdict::verified) return is_within_a_turn;
    if (!limit) limit = limit_of_last_branch(last);
    return both(is_within_a_turn,
                either(closes, limit ? compare_with_full_turn(*limit, Side::lower) : Verdict::undecided));
  }
};

}  // namespace

void demand_circle_map(const Expr& map, const std::vector<Inequality>& domain, bool is_domain_in_x_proved,
                       const System& system, Hypotheses& hypotheses, const std::optional<Expr>& slope) {
  const CircleMap formula{map, domain, system, hypotheses, slope};
  // A domain that is only assumed may hide a pole, at which the map could fall.
  if (system.is_monotone() && !is_domain_in_x_proved) formula.leave_monotone_open();
  for (Piece& piece : split_at_jumps(map, whole_fibre())) {
    if (piece.expr.has_switch_in(fibre_variable))
      piece.expr = resolve(piece.expr, joined(system.box, piece.span));
    if (system.is_monotone()) {
      formula.demand_rise_within(piece);
      formula.demand_rise_at(piece, Side::lower);
      if (piece.span.to != 1) formula.demand_rise_at(piece, Side::upper);
    }
    if (piece.span.to == 1) {
      hypotheses.demand("degree-one", formula.has_degree_one(piece), "the map rises by one period in a turn",
                        formula.involved);
    }
  }
}

}  // namespace rotcert::checker
