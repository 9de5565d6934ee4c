#include "system/model.hpp"

#include <fmt/core.h>

#include "formula/transform.hpp"
#include "system/displacement.hpp"
#include "system/kinds.hpp"
#include "system/parameters.hpp"
#include "system/reading.hpp"

namespace rotcert::core {
namespace {

bool mentions_golden(const std::vector<Entry>& entries) {
  return std::ranges::any_of(entries, [](const Entry& entry) {
    return entry.items ? mentions_golden(*entry.items) : entry.text.find("golden") != std::string::npos;
  });
}

std::vector<NamedConstant> names_of(const Description& description, const Scope& scope) {
  std::vector<NamedConstant> names;
  for (const Entry& entry : description.parameters.entries) {
    if (const Expr& value = scope.at(entry.place.key); value.is_constant())
      names.push_back({entry.place.key, Real(value)});
  }
  for (const std::string& parameter : description.varied) {
    std::vector<DomainCondition> conditions;
    const Scope free = resolve_parameters(description, parameter, &conditions);
    std::erase_if(names, [&](const NamedConstant& named) { return !free.at(named.name).is_constant(); });
  }
  const bool golden_typed = mentions_golden(description.fibre.entries) ||
                            (description.base && mentions_golden(description.base->entries));
  if (golden_typed && !scope.contains("golden")) names.push_back({"golden", Real(fn::golden())});
  return names;
}

[[noreturn]] void refuse_partial_wrapper(const Description& description) {
  description.fibre.place.fail(
      "the map is taken modulo its period for some values of w and not for others, so it is not clear which "
      "lift is meant; write the lift without the outer mod");
}

// `free` is the span of the free parameter, or empty.
Model build(const Description& description, Scope scope, const Box& free, Hypotheses& hypotheses, Folds folds) {
  Model model;
  model.parameters = scope;
  model.names = names_of(description, scope);
  hypotheses.range_over(Support(), {});
  if (description.base) model.base = build_base(Keys(*description.base, scope, hypotheses));
  const Base& base = model.base;
  if (folds == Folds::allowed || (folds == Folds::allowed_under_noise && is_noise(base)))
    hypotheses.allow_folds();
  const auto bind = [&](const std::string& name, std::size_t axis) {
    if (const Entry* clash = description.parameters.find(name))
      clash->place.fail("this name is the base's variable, so a parameter needs another");
    const Expr coordinate(base_variable(axis));
    scope[name] = base.is_finite() ? coordinate : value_at(variables_of(base.law)[axis], coordinate);
  };
  for (std::size_t axis = 0; axis < base.variables.size(); ++axis) bind(base.variables[axis], axis);
  if (base.variables.size() == 1) bind("w", 0);

  const auto add_map = [&] {
    const Fibre fibre = build_fibre(Keys(description.fibre, scope, hypotheses));
    if (!model.maps.empty() && fibre.kind != model.kind) refuse_partial_wrapper(description);
    model.maps.push_back(map_with_bounds(fibre.lift, base, hypotheses, description.fibre.place));
    if (fibre.matrix) model.matrices.push_back(*fibre.matrix);
    model.kind = fibre.kind;
    model.jumps_at_zero = model.jumps_at_zero || fibre.jumps_at_zero;
    model.unwrapping.include(fibre.unwrapping);
    model.is_schroedinger = fibre.is_schroedinger;
  };
  const Support support(base.law, free);
  hypotheses.range_over(support, base.variables);
  if (!base.is_finite() || !description.base) {
    add_map();
  } else {
    for (const Real& state : base.states()) {
      scope["w"] = state.expr();
      scope[base.variables.front()] = state.expr();
      hypotheses.range_over(support, {}, "w = " + to_formula(state));
      add_map();
    }
  }
  model.assumptions = hypotheses.assumed();
  model.open_conditions = hypotheses.open_conditions();
  model.fold = hypotheses.fold();
  model.notes = notes_on_text(description);
  if (model.fold) {
    if (model.unwrapping.has_raised_a_drop) {
      description.fibre.place.fail(
          "the map folds in one state and drops in another, so it is not clear which lift is meant; write the "
          "lift without the outer mod");
    }
    std::erase(model.assumptions, "monotone");
    for (FibreMap& map : model.maps) map.bounds.reset();
  }
  return model;
}

}  // namespace

bool is_unforced(const Model& model) {
  const Expr& first = model.maps.front().lift;
  return first.depends_on_x_alone() &&
         std::ranges::all_of(model.maps, [&](const FibreMap& map) { return map.lift == first; });
}

FibreMap FibreMap::shifted(const Rational& turns) const {
  if (!bounds) return {lift + turns, std::nullopt};
  return {lift + turns, LiftBounds{{bounds->lower.value + to_int64(floor_of(turns))},
                                   {bounds->upper.value + to_int64(ceil_of(turns))}}};
}

bool has_lift_bounds(const Model& model) {
  return std::ranges::all_of(model.maps, [](const FibreMap& map) { return map.bounds.has_value(); });
}

Model build_model(const System& system, Folds folds) {
  const Description& description = description_of(system);
  Scope scope = resolve_parameters(description);
  Hypotheses hypotheses(description.assumable, variable_of(description));
  return build(description, std::move(scope), {}, hypotheses, folds);
}

FibreMap map_at(const Description& description, const Model& model, std::span<const Real> point) {
  Scope scope = model.parameters;
  std::string label = "the orbit's point";
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    const Real value(value_at(variables_of(model.base.law)[axis], point[axis].expr()));
    scope[model.base.variables[axis]] = value.expr();
    label += fmt::format(" {} = {:.15g}", model.base.variables[axis], value.approximate());
  }
  if (point.size() == 1) scope.emplace("w", point.front().expr());
  Hypotheses hypotheses(model.assumptions, variable_of(description));
  hypotheses.range_over(Support(), {}, label);
  const Fibre fibre = build_fibre(Keys(description.fibre, scope, hypotheses));
  if ((fibre.kind == Fibre::Kind::unchosen) != (model.kind == Fibre::Kind::unchosen))
    refuse_partial_wrapper(description);
  Expr lift = fibre.lift;
  if (fibre.kind != model.kind) {
    // The model follows a matrix continuously, so its lift is this one plus a whole number.
    Expr gap = substitute(model.maps.front().lift - lift, Variable::x, 0);
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      gap = substitute(gap, base_variable(axis), point[axis].expr());
    const Range turns = Real(gap).enclose(2);
    if (ceil_of(turns.lower.value) != floor_of(turns.upper.value))
      description.fibre.place.fail(fmt::format("cannot decide which lift is meant at {}", label));
    lift = lift + Rational(ceil_of(turns.lower.value));
  }
  return {lift, hypotheses.require_bound(lift, description.fibre.place)};
}

Model build_family(const System& system, std::string_view parameter, const Real& from, const Real& to) {
  const Description& description = description_of(system);
  Hypotheses hypotheses(description.assumable, variable_of(description));
  const Box free{{Variable::parameter, from, to}};
  std::vector<DomainCondition> conditions;
  Scope scope = resolve_parameters(description, parameter, &conditions);
  hypotheses.range_over(Support(free), {});
  for (const DomainCondition& condition : conditions) {
    hypotheses.require({"domain", Claim{condition.subject, condition.relation}, description.parameters.place,
                        condition.demand});
  }
  return build(description, std::move(scope), free, hypotheses, Folds::refused);
}

}  // namespace rotcert::core
