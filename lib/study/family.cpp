#include "study/family.hpp"

#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "study/extremes.hpp"
#include "system/lift.hpp"

namespace rotcert::core {
namespace {

bool holds(const Claim& claim, const Box& box) { return prove(claim, box).status == Finding::Status::proved; }

// Whether floor(F(q) - alpha) is one integer on all of the box.
bool has_steady_turns(const FibreMap& map, const Anchor& anchor, const Box& box) {
  const Expr rise = lift_at(map.lift, anchor.q) - anchor.alpha.expr();
  Expr sample = rise;
  for (const Span& span : box)
    sample = substitute(sample, span.variable, dyadic_between(span.from, span.to, 0.4321));
  const auto turns = Real(sample).floor();
  return turns && holds({rise - Rational(*turns)}, box) &&
         holds({Rational(*turns + 1) - rise, Relation::positive, true}, box);
}

// Takes out the switches in the parameter that keep to one branch on all of the box.
Expr without_steady_switches(Expr lift, const Box& box) {
  for (bool changed = true; changed;) {
    const Expr before = lift;
    changed = any_atom(before, [&](const Atom& atom) {
      if (!is_switch(atom.op) || !atom.depends_on(Variable::parameter)) return false;
      const Expr& argument = atom.arguments.front();
      const auto levels = range_over(Expr::atom(atom.op == Op::step ? Op::step : Op::floor, {argument}), box);
      if (!levels || width_of(*levels) != 0) return false;
      lift = resolve_switch(before, atom, numerator(levels->lower.value));
      return true;
    });
  }
  return lift;
}

Box with_x(Box box) {
  box.push_back({Variable::x, 0, 1});
  return box;
}

}  // namespace

std::variant<MapFamily, MapFamily::Obstacle> MapFamily::between(const System& system,
                                                                std::string_view parameter, const Real& from,
                                                                const Real& to, const Lift& lift) {
  const auto order = compare(from, to);
  if (order.value_or(0) == 0) return Obstacle::system;
  const bool reversed = *order > 0;
  Box box{{Variable::parameter, reversed ? to : from, reversed ? from : to}};
  try {
    Model model = build_family(system.with(parameter, to_formula(from)), parameter, box[0].from, box[0].to);
    box.insert(box.end(), model.base.box.begin(), model.base.box.end());
    for (FibreMap& map : model.maps) {
      if (model.kind == Fibre::Kind::standard) map.lift = without_steady_switches(map.lift, with_x(box));
      if (has_switch_in(map.lift, Variable::parameter)) return Obstacle::system;
      if (!is_own_lift(model, lift) && !has_steady_turns(map, anchor_of(model, lift_in_use(model, lift)), box))
        return Obstacle::lift;
    }
    return MapFamily(std::move(model), std::move(box), reversed);
  } catch (const InputError&) {
    return Obstacle::system;
  }
}

Trend MapFamily::trend() const {
  // A matrix acts continuously, so there a few x may be left out.
  const bool continuous = model_.kind == Fibre::Kind::standard;
  std::vector<Expr> slopes;
  for (const FibreMap& map : model_.maps) slopes.push_back(derivative(map.lift, Variable::parameter));
  const Box box = with_x(box_);
  for (const int sign : {1, -1}) {
    const auto looks_hopeless = [&](const Expr& slope) { return is_seen_negative(sign * slope, box); };
    const auto has_sign = [&](const Expr& slope) {
      return holds({sign * slope, Relation::not_negative, false, continuous}, box);
    };
    if (std::ranges::none_of(slopes, looks_hopeless) && std::ranges::all_of(slopes, has_sign))
      return (sign > 0) != reversed_ ? Trend::rising : Trend::falling;
  }
  return Trend::unknown;
}

std::optional<Rational> MapFamily::slope_bound() const {
  Rational bound = 0;
  for (const FibreMap& map : model_.maps) {
    const auto largest = largest_size_on(derivative(map.lift, Variable::parameter), with_x(box_));
    if (!largest) return std::nullopt;
    bound = std::max(bound, *largest);
  }
  return bound;
}

System varying(const System& system, std::string_view parameter) {
  Description description = description_of(system);
  description.varied.emplace_back(parameter);
  return to_system(std::move(description));
}

void merge_assumptions(std::vector<std::string>& all, std::span<const std::string> more) {
  for (const std::string& name : more) {
    if (std::ranges::count(all, name) == 0) all.push_back(name);
  }
}

}  // namespace rotcert::core
