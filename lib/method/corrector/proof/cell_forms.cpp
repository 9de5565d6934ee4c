#include "method/corrector/proof/cell_forms.hpp"
#include <cmath>
#include <set>
#include "formula/pieces.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

Bounds<std::int64_t> in_line_units(const Real& point) {
  const Range units = point.enclose(line_bits + 8) * power_of_two(line_bits);
  const Integer turn = Integer(1) << line_bits;
  return {{to_int64(std::clamp(floor_of(units.lower.value), Integer(0), Integer(turn - 1)))},
          {to_int64(std::min(ceil_of(units.upper.value), turn))}};
}

bool is_known(const DoubleBall& ball) { return std::abs(ball.centre) + ball.radius < 0x1p100; }

}  // namespace

std::vector<LiftPiece> LiftPiece::pieces_of(const Expr& lift, const Box& box) {
  std::vector<LiftPiece> pieces;
  for (const auto& [from, to, formula] : split_at_affine_jumps(lift, Variable::x, 0, 1)) {
    const Expr at_start = substitute(lift, Variable::x, from.expr());
    if (at_start != substitute(formula, Variable::x, from.expr()))
      pieces.push_back(LiftPiece(at_start, box, from, from));
    pieces.push_back(LiftPiece(formula, box, from, to));
  }
  return pieces;
}

// An enclosure is unknown if a divisor or a logarithm's argument may be 0, and so is all that uses it, apart
// from switches and angles. Roots and powers would hide that they are undefined.
std::vector<Expr> LiftPiece::Slopes::formulas_for(const Expr& formula, std::span<const Variable> variables) {
  std::vector<Expr> formulas{formula};
  for (const Variable variable : variables) formulas.push_back(derivative(formula, variable));
  std::set<Expr, FormOrder> seen;
  any_atom(formula, [&](const Atom& atom) {
    const bool is_root = atom.op == Op::sqrt || atom.op == Op::power;
    const bool varies =
        std::ranges::any_of(variables, [&](Variable variable) { return atom.depends_on(variable); });
    if (!varies || (!is_switch(atom.op) && !is_root && atom.op != Op::angle)) return false;
    const Expr whole = Expr::atom(atom.op, atom.arguments);
    if (!seen.insert(whole).second) return false;
    formulas.push_back(is_switch(atom.op) ? level_of(atom) : is_root ? atom.arguments.front() : whole);
    guards_.push_back(is_switch(atom.op) ? Guard::whole_number : is_root ? Guard::positive : Guard::off_origin);
    return false;
  });
  return formulas;
}

LiftPiece::Slopes::Slopes(const Expr& formula, std::span<const Variable> variables)
    : variables_(variables.size()), evaluator_(formulas_for(formula, variables)) {}

bool LiftPiece::Slopes::hold_in(std::size_t lane) const {
  for (std::size_t i = 0; i <= variables_; ++i) {
    if (!is_known(evaluator_.output(i, lane))) return false;
  }
  for (std::size_t i = 0; i < guards_.size(); ++i) {
    const auto [centre, radius] = evaluator_.output(variables_ + 1 + i, lane);
    const bool holds = guards_[i] == Guard::whole_number ? radius == 0
                       : guards_[i] == Guard::positive   ? centre > radius
                                                         : radius < 0.5;
    if (!holds) return false;
  }
  return true;
}

LiftPiece::LiftPiece(const Expr& formula, const Box& box, const Real& from, const Real& to)
    : from_(in_line_units(from)),
      to_(in_line_units(to).upper),
      on_points_({&formula, 1}),
      along_x_(formula, std::array{Variable::x}) {
  std::vector<Variable> variables;
  for (const Span& span : box) variables.push_back(span.variable);
  if (!box.empty()) along_w_.emplace(formula, variables);
}

std::pair<std::size_t, std::size_t> LiftPiece::intervals_in(const Knots& knots) const {
  const std::int64_t last = std::min(std::max(to_.value - 1, from_.upper.value), knots[knots.intervals()] - 1);
  return {knots.place_of(from_.lower.value).interval, knots.place_of(last).interval + 1};
}

// Each product with a centre is rounded by under 2^-52 of itself.
void LiftPiece::add_noise_terms(const NoiseCell& cell, std::size_t lane, LiftForm& form) {
  double shift = 0;
  std::array<double, limits::torus_dimensions> blame{};
  std::size_t widest = 0;
  for (std::size_t i = 0; i < cell.sides.size(); ++i) {
    const NoiseCell::Side& side = cell.sides[i];
    const DoubleBall slope = along_w_.value().evaluator().output(1 + i, lane);
    const double beta = slope.centre * side.half.centre;
    const double error = slope.radius * (side.half.centre + side.half.radius) +
                         std::abs(slope.centre) * side.half.radius +
                         std::abs(beta) * (side.centroid.radius + 0x1p-46);
    form.error_from_w.value += error;
    shift += beta * side.centroid.centre;
    form.cross_smear += std::min(std::abs(beta), form.smear);
    if (std::abs(beta) > form.smear) std::tie(form.smear, widest) = std::pair(std::abs(beta), i);
    blame.at(i) = error + beta * beta * (1 + 4 * side.unevenness.value);
  }
  blame.at(widest) -= form.smear * form.smear;
  form.worst_side = static_cast<std::size_t>(
      std::max_element(blame.begin(), blame.begin() + std::ssize(cell.sides)) - blame.begin());
  form.start += shift;
  form.end += shift;
}

// With slopes in a ball, a function is within half the length times the radius of its chord.
void LiftPiece::find_forms(const NoiseCell& cell, const Knots& knots, std::size_t first,
                           std::span<LiftForm> forms) {
  BallEvaluator& in_x = along_x_.evaluator();
  BallEvaluator& on_box = along_w_ ? along_w_->evaluator() : in_x;
  for (const NoiseCell::Side& side : cell.sides) {
    on_points_.set(side.variable, side.centre);
    in_x.set(side.variable, side.centre);
    on_box.set(side.variable, side.whole);
  }
  const auto half_of = [&](std::size_t lane) {
    return (knots.in_turns(first + lane + 1) - knots.in_turns(first + lane)) / 2;
  };
  for (std::size_t lane = 0; lane <= forms.size(); ++lane)
    on_points_.set_x(lane, {knots.in_turns(first + lane), 0});
  for (std::size_t lane = 0; lane < forms.size(); ++lane) {
    const DoubleBall interval{knots.in_turns(first + lane) + half_of(lane), half_of(lane)};
    in_x.set_x(lane, interval);
    on_box.set_x(lane, interval);
  }
  on_points_.run();
  in_x.run();
  if (along_w_) on_box.run();
  for (std::size_t lane = 0; lane < forms.size(); ++lane) {
    const DoubleBall start = on_points_.output(0, lane);
    const DoubleBall end = on_points_.output(0, lane + 1);
    const DoubleBall at_centre = in_x.output(0, lane);
    LiftForm& form = forms[lane] = {on_box.output(0, lane)};
    const bool has_chord = is_known(start) && is_known(end) && along_x_.hold_in(lane);
    form.is_linear = along_w_ ? along_w_->hold_in(lane) && is_known(at_centre) : has_chord;
    if (!form.is_linear) continue;
    form.start = has_chord ? start.centre : at_centre.centre;
    form.end = has_chord ? end.centre : at_centre.centre;
    if (along_w_) add_noise_terms(cell, lane, form);
    const double off_chord =
        has_chord ? in_x.output(1, lane).radius * half_of(lane) + std::max(start.radius, end.radius)
                  : at_centre.radius;
    form.error_from_x = {off_chord + (std::abs(form.start) + std::abs(form.end)) * 0x1p-52};
  }
}

void LiftPiece::estimate(const NoiseCell& cell, const Knots& knots, std::size_t first,
                         std::span<double> centres, std::span<double> smears) {
  BallEvaluator& evaluator = along_w_ ? along_w_->evaluator() : on_points_;
  for (const NoiseCell::Side& side : cell.sides) evaluator.set(side.variable, side.centre);
  for (std::size_t lane = 0; lane < centres.size(); ++lane)
    evaluator.set_x(lane, {knots.in_turns(first + lane), 0});
  evaluator.run();
  for (std::size_t lane = 0; lane < centres.size(); ++lane) {
    const DoubleBall value = evaluator.output(0, lane);
    centres[lane] = std::abs(value.centre) < 0x1p30 ? value.centre : 0;
    smears[lane] = 0;
    for (std::size_t i = 0; i < cell.sides.size(); ++i) {
      const double beta = evaluator.output(1 + i, lane).centre * cell.sides[i].half.centre;
      if (!(std::abs(beta) < most_line_turns)) continue;
      centres[lane] += beta * cell.sides[i].centroid.centre;
      smears[lane] = std::max(smears[lane], std::abs(beta));
    }
  }
}

}  // namespace rotcert::core
