#include "study/level/question.hpp"
#include <fmt/core.h>
#include "arithmetic/decimal.hpp"
#include "formula/vocabulary.hpp"
#include "method/solve.hpp"
#include "study/family/prober.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

std::optional<Bounds<Real>> read_between(const System& system, const std::optional<Between>& between) {
  if (!between) return std::nullopt;
  return at_place({"", 0, "between"}, [&] {
    const Description& description = description_of(system);
    Bounds<Real> ends{{read_varied(between->from, description)}, {read_varied(between->to, description)}};
    if (!is_surely_less(ends.lower.value, ends.upper.value))
      throw InputError("the first end must be less than the second");
    return ends;
  });
}

Real start_for(const System& system, const std::string& parameter, const std::optional<Bounds<Real>>& between) {
  const Description& description = description_of(system);
  const bool has_value = description.parameters.find(parameter) != nullptr;
  Real own = has_value ? Real(resolve_parameters(description).at(parameter)) : 0;
  if (!between ||
      (is_surely_at_most(between->lower.value, own) && is_surely_at_most(own, between->upper.value)))
    return own;
  const Rational middle = dyadic_between(between->lower.value, between->upper.value, 0.5);
  return decimal_near(middle, (middle - dyadic_between(between->lower.value, between->upper.value, 0.25)));
}

// The value may use the parameters that stay fixed.
Real read_value(const System& system, const SolveOptions& options, const Model& model) {
  std::vector<DomainCondition> conditions;
  const Scope free = resolve_parameters(description_of(system), options.parameter, &conditions);
  const std::string key = options.is_ids ? "ids" : "value";
  Real value = read_number(key, options.value, model.parameters);
  for (const std::string& name : names_in(parse_formula(options.value.text()))) {
    if (const auto found = free.find(name); found != free.end() && !found->second.is_constant())
      throw InputError(
          fmt::format("{}: it must not depend on the parameter {}", key, in_quotes(options.parameter)));
  }
  if (abs(value.enclose(0).upper.value) > Rational(limits::turns_per_step) * options.accelerate)
    throw InputError(fmt::format("{}: no map may move points so far", key));
  return value;
}

}  // namespace

Question::Question(const System& typed, const SolveOptions& options, Job& job)
    : between(read_between(typed, options.between)),
      start(start_for(typed, options.parameter, between)),
      system(varying(typed.with(options.parameter, to_exact_text(start)), options.parameter)) {
  const Model model = prove_model(system, job);
  check_method(Problem(model, options.lift, options.accelerate, 1, job).model, options.method, job);
  const bool has_states = has_ids(model, options.lift, options.accelerate);
  if (options.is_ids && !has_states) {
    throw InputError(
        "ids: only a schroedinger fibre, with its own lift and no acceleration, has a density of states");
  }
  value = read_value(system, options, model);
  if (options.is_ids) value = 1 - value;
  value_text = to_formula(value, model.names);
  if (has_states) ids_text = to_formula(1 - value, model.names);
  lift = lift_in_use(model, options.lift);
  notes = job.watched([&] { return notes_on_reading(model, options.lift); });
  const std::string& text = options.value.text();
  constexpr int long_period = 100;
  if (const auto decimal = parse_decimal(text); decimal && denominator(decimal->value) > long_period) {
    notes.push_back(
        fmt::format("The value {} is taken exactly as typed. If it is short for a fraction or a formula, "
                    "such as 1/3 or golden, type that.",
                    text));
  }
}

}  // namespace rotcert::core
