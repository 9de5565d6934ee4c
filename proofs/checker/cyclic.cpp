#include "cyclic.hpp"

#include <algorithm>

#include "pieces.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_states = 1000;
constexpr std::int64_t largest_cover = 1000;
constexpr std::int64_t steepest_slope = 1 << 20;

std::size_t read_axis_number(const Field& field) {
  return static_cast<std::size_t>(field.integer(0, most_axes - 1));
}

bool visits_maps_in_turn(const Base& base) {
  return base.dynamics.match([](const Cycle&) { return true; }, [](const Translation&) { return false; },
                             [](const Independent&) { return false; }, [](const Markov&) { return false; },
                             [](const Expanding&) { return false; }, [](const Substitution&) { return false; },
                             [](const SkewShift&) { return false; });
}

}  // namespace

// The first piece starts at 0, so its shift is in [0, 1). A later one has that shift, or 1 less.
Expr angle_of(const Base& base, std::size_t axis) {
  const Translation* translation = lebesgue_translation(base);
  if (translation == nullptr || axis >= translation->axes.size())
    malformed("the base has no such axis of a rotation");
  const std::vector<Expr>& shifts = translation->axes[axis].shifts;
  for (const Expr& shift : shifts) {
    if (!is_zero(shifts[0] - shift) && !is_zero(shifts[0] - shift - 1))
      malformed("the exchange is not a rotation");
  }
  return shifts[0];
}

RationalAxis::RationalAxis(const Field& axis, const Base& base) {
  const auto angle = angle_of(base, read_axis_number(axis)).as_rational();
  if (!angle || fmpz_cmp_si(angle->denominator(), most_states) > 0)
    axis.fail("an axis whose angle is a fraction with a denominator of at most " + std::to_string(most_states));
  variable = first_axis + static_cast<Variable>(read_axis_number(axis));
  turns = fmpz_get_si(angle->numerator());
  states = fmpz_get_si(angle->denominator());
}

Span RationalAxis::visited(std::int64_t time, const Expr& from, const Expr& to) const {
  const Rational start(time * turns % states, static_cast<std::uint64_t>(states));
  return {variable, from + start, to + start};
}

Cyclic::Cyclic(const Field& witness, const System& system) : is_periodic_(visits_maps_in_turn(system.base)) {
  const Field axes = witness["axes"];
  if (axes.size() >= most_dimensions) axes.fail("at most three");
  for (const Field& field : axes.items(axes.size())) {
    const std::size_t axis = read_axis_number(field);
    const Variable next = first_axis + static_cast<Variable>(axis);
    if (!variables_.empty() && next <= variables_.back()) axes.fail("a rising list");
    variables_.push_back(next);
    angles_.push_back(angle_of(system.base, axis));
  }
  const Field states = witness["states_axis"];
  if (!states.is_null() &&
      std::ranges::count(variables_, states_axis_.emplace(states, system.base).variable) != 0)
    states.fail("an axis that is not in 'axes'");
}

void Cyclic::demand_no_other_axis(const Expr& formula) const {
  Variables named = only(fibre_variable) | (states_axis_ ? only(states_axis_->variable) : 0);
  for (const Variable kept : variables_) named |= only(kept);
  if ((formula.variables() & ~named) != 0) undecided("that the lift depends only on the axes named");
}

std::vector<Expr> Cyclic::by_state(const std::vector<Expr>& formulas) const {
  for (const Expr& formula : formulas) demand_no_other_axis(formula);
  std::vector<Expr> cycle = formulas;
  if (states_axis_) {
    const Rational length(1, static_cast<std::uint64_t>(states_axis_->states));
    cycle.clear();
    for (std::int64_t time = 0; time < states_axis_->states; ++time) {
      auto formula = constant_along(formulas.at(0), states_axis_->visited(time, 0, length));
      if (!formula) undecided("that the lift is the same throughout each state");
      cycle.push_back(std::move(*formula));
    }
  }
  if (std::ranges::all_of(cycle, [&](const Expr& formula) { return is_zero(formula - cycle[0]); }))
    return {cycle[0]};
  if (!states_axis_ && !is_periodic_) undecided("that the lift does not depend on w");
  return cycle;
}

std::vector<Expr> Cyclic::step(const std::vector<std::int64_t>& cover) const {
  std::vector<Expr> steps;
  for (std::size_t i = 0; i < angles_.size(); ++i) steps.push_back(angles_[i] / cover[i]);
  return steps;
}

std::vector<std::int64_t> Cyclic::read_cover(const Field& field) const {
  std::vector<std::int64_t> cover;
  for (const Field& entry : field.items(dimension())) cover.push_back(entry.integer(1, largest_cover));
  return cover;
}

std::vector<std::int64_t> Cyclic::read_slopes(const Field& field) const {
  std::vector<std::int64_t> slopes;
  for (const Field& entry : field.items(dimension()))
    slopes.push_back(entry.integer(-steepest_slope, steepest_slope));
  return slopes;
}

void demand_whole_cycles(const Series& series, std::size_t states) {
  if (series.sheets.size() % states != 0)
    malformed("the number of sheets is not a multiple of that of the states");
}

}  // namespace rotcert::checker
