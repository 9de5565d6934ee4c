#include "study/family/family.hpp"

#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "study/family/extremes.hpp"
#include "system/lift.hpp"

namespace rotcert::core {
namespace {

// Takes out the switches in the parameter that keep to one branch on all of the box.
Expr without_steady_switches(Expr lift, const Box& box) {
  for (bool changed = true; changed;) {
    const Expr before = lift;
    changed = any_atom(before, [&](const Atom& atom) {
      if (!is_switch(atom.op) || !atom.depends_on(Variable::parameter)) return false;
      const auto levels = to_range(enclosure_on(level_of(atom), box).range);
      if (!levels || width_of(*levels) != 0) return false;
      lift = resolve_switch(before, atom, numerator(levels->lower.value));
      return true;
    });
  }
  return lift;
}

// Proved or refuted if all or one of the claims are.
Finding::Status status_of(std::span<const Claim> claims, const Box& box) {
  auto status = Finding::Status::proved;
  for (const Claim& claim : claims) {
    const auto found = prove(claim, box).status;
    if (found == Finding::Status::refuted) return found;
    if (found == Finding::Status::undecided) status = found;
  }
  return status;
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
    model = ready_for(std::move(model), lift, box);
    const Support support(model.base.law, std::move(box));
    box = support.box();
    // A family only serves claims about almost every w, so it keeps its formulas in the chart.
    for (Matrix& matrix : model.matrices)
      matrix = {support.charted(matrix.a), support.charted(matrix.b), support.charted(matrix.c),
                support.charted(matrix.d)};
    for (FibreMap& map : model.maps) {
      map.lift = support.charted(map.lift);
      if (!model.matrices.empty()) map.lift = without_steady_switches(map.lift, with_x(box));
      if (has_switch_in(map.lift, Variable::parameter)) return Obstacle::system;
      if (!is_own_lift(model, lift) &&
          !steady_turns(map, anchor_of(model, lift_in_use(model, lift)), Support(box)))
        return Obstacle::lift;
    }
    return MapFamily(std::move(model), std::move(box), reversed);
  } catch (const InputError&) {
    return Obstacle::system;
  }
}

Trend MapFamily::trend() const {
  for (const int sign : {1, -1}) {
    if (has_slopes_of_sign(sign)) return (sign > 0) != reversed_ ? Trend::rising : Trend::falling;
  }
  return Trend::unknown;
}

bool MapFamily::has_slopes_of_sign(int sign) const {
  const Box box = with_x(box_);
  const auto looks_hopeless = [&](const Expr& slope) { return is_seen_negative(sign * slope, box); };
  if (std::ranges::any_of(slopes_, looks_hopeless)) return false;
  // A matrix's claims are free of x, and hide no zero in a sum of angles.
  std::vector<Claim> turning;
  for (const Matrix& matrix : model_.matrices)
    std::ranges::move(turning_claims(matrix, sign), std::back_inserter(turning));
  if (const auto status = status_of(turning, box_); !turning.empty() && status != Finding::Status::undecided)
    return status == Finding::Status::proved;
  // A matrix acts continuously, so there a null set of x may be left out.
  return std::ranges::all_of(slopes_, [&](const Expr& slope) {
    return holds({sign * slope, Relation::not_negative, !turning.empty()}, box);
  });
}

MapFamily::MapFamily(Model model, Box box, bool reversed)
    : model_(std::move(model)), box_(std::move(box)), reversed_(reversed) {
  for (const FibreMap& map : model_.maps) slopes_.push_back(derivative(map.lift, Variable::parameter));
}

std::optional<Rational> MapFamily::slope_bound() const {
  Rational bound = 0;
  for (const Expr& slope : slopes_) {
    const auto largest = largest_size_on(slope, with_x(box_));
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
