#include "method/solve.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "method/direct/search/strategy.hpp"
#include "method/kept_proof.hpp"
#include "method/orbit/search/fraction.hpp"
#include "method/orbit/search/leads.hpp"
#include "method/search/race.hpp"

namespace rotcert::core {
namespace {

std::string duration_text(double seconds) {
  constexpr double year = 3.156e7;
  if (!(seconds < 1e10 * year)) return "longer than the age of the universe";
  if (seconds > 2 * year) return fmt::format("about {:.2g} years", seconds / year);
  if (seconds > 2 * 86400) return fmt::format("about {:.0f} days", seconds / 86400);
  if (seconds > 2 * 3600) return fmt::format("about {:.0f} hours", seconds / 3600);
  if (seconds > 120) return fmt::format("about {:.0f} minutes", seconds / 60);
  return fmt::format("about {:.0f} s", std::max(seconds, 1.0));
}

std::vector<std::string> notes_on(const Problem& problem, const Outcome& outcome, const Rational& width) {
  std::vector<std::string> notes = problem.notes;
  const bool may_differ =
      problem.model.fold && width_of(outcome.best.rho().range) > std::max(width, power_of(10, -4));
  if (may_differ) {
    notes.emplace_back(
        "The enclosure stays wide, so the average may depend on the start: such maps can trap some orbits and "
        "let "
        "others go round.");
  }
  if (outcome.stop == Stop::done) return notes;
  notes.push_back(note_on_stop(outcome.stop));
  notes.insert(notes.end(), outcome.obstacles.begin(), outcome.obstacles.end());
  if (outcome.seconds_needed && !may_differ) {
    notes.push_back(fmt::format("At the present rate, width {} would take {}.", to_width(width).decimal(),
                                duration_text(*outcome.seconds_needed)));
  }
  return notes;
}

// The rotation number of one period of the base at which the problem's is `value`.
std::optional<Rational> fraction_for(const Problem& problem, const Real& value) {
  constexpr std::int64_t most_periods = 1 << 24;
  const Model& model = problem.model;
  const bool is_cycle = takes_states_in_turn(model.base);
  if (!problem.excess.exact || !has_lift_bounds(model) || (!is_cycle && !is_unforced(model)))
    return std::nullopt;
  const Real of_maps = value / Rational(problem.accelerate) + *problem.excess.exact;
  auto fraction = (of_maps * Rational(is_cycle ? model.maps.size() : 1)).as_rational();
  if (fraction && (denominator(*fraction) > most_periods || abs(*fraction) > limits::turns_per_step))
    fraction.reset();
  return fraction;
}

}  // namespace

std::optional<double> steps_of_period(const Problem& problem, const Real& value) {
  const auto fraction = fraction_for(problem, value);
  if (!fraction) return std::nullopt;
  return denominator(*fraction).convert_to<double>() * static_cast<double>(problem.model.maps.size());
}

std::optional<ProvedEnclosure> compare_with_fraction(const Problem& problem, const Real& value, long bits,
                                                     Job& job) {
  const Watch watch = job.watch();
  return compare_by_leads(*OrbitProof::of(problem.model), fraction_for(problem, value).value(), bits, job);
}

Rational estimate_lead(const Problem& problem, const Real& value, std::optional<Round> extreme, long bits,
                       Job& job) {
  const std::vector<FibreMap>& maps = problem.model.maps;
  Leads leads(std::span<const FibreMap>(maps).first(takes_states_in_turn(problem.model.base) ? maps.size() : 1),
              fraction_for(problem, value).value(), bits, job);
  return extreme ? leads.extreme(*extreme).lead : leads.at(0);
}

void check_method(const Model& model, Method method, Job& job) { strategies_for(model, method, job); }

Outcome solve(const Problem& problem, Method method, Goal goal, Job& job) {
  const Rational asked = goal.width;
  const Rational room = asked * ratio(199, 200) / problem.accelerate;
  const Rational spent = width_of(problem.excess.range);
  goal.width = spent < room ? room - spent : spent / 4;
  Outcome outcome =
      race(job.watched([&] { return strategies_for(problem.model, method, job); }), goal, job,
           [&](const ProvedEnclosure& best) { job.allow_stop(printed(problem.value_of(best), asked)); });
  outcome.best.sharpen(bits_for(goal.width) + 8);
  const bool too_wide = width_of(to_range(printed(problem.value_of(outcome.best), asked))) > asked;
  if (outcome.stop == Stop::done && too_wide && !goal.allowance &&
      !(goal.suffices && goal.suffices(outcome.best))) {
    outcome.stop = Stop::out_of_reach;
    outcome.obstacles.emplace_back(
        "The lift differs from the given one on a set whose measure could not be found so closely.");
  }
  return outcome;
}

std::optional<Outcome> try_solve(const Problem& problem, Method method, Goal goal, Job& job) {
  try {
    return solve(problem, method, std::move(goal), job);
  } catch (const Stopped&) {
    if (!job.has_result()) throw;
    return std::nullopt;
  }
}

Outcome solve_direct(const Problem& problem, const DirectSize& size, const Rational& width, Job& job) {
  if (problem.model.fold) throw HypothesisError(*problem.model.fold);
  std::optional<Outcome> outcome;
  try {
    const Watch watch = job.watch();
    run_direct(problem.model, size, job, [&](const ProvedEnclosure& proved) {
      const Watch undisturbed({});
      outcome = {proved};
      job.allow_stop(printed(problem.value_of(outcome->best), width));
    });
  } catch (const Stopped& stopped) {
    if (!outcome) throw;
    outcome->stop = stopped.reason;
  }
  return std::move(outcome).value();
}

std::string note_on_allowance(const Outcome& outcome, const Enclosure& reached, const Rational& aim) {
  const std::string start = fmt::format("No width was asked for, so the work stopped at width {}.",
                                        to_width(width_of(to_range(reached))).decimal());
  if (!outcome.seconds_needed || !outcome.seconds_for_a_digit)
    return start + " There is no forecast for more: ask for a width, with a time limit.";
  return fmt::format("{} At the present rate, one more digit would take {}, and width {} would take {}.", start,
                     duration_text(*outcome.seconds_for_a_digit), to_width(aim).decimal(),
                     duration_text(*outcome.seconds_needed));
}

Certified certified_from(const System& system, const Problem& problem, const Outcome& outcome,
                         const Rational& width, const Job& job) {
  const ProvedEnclosure& best = outcome.best;
  const Rational scale(problem.accelerate);
  const Value value = problem.value_of(best);
  const std::vector<NamedConstant>& names = problem.model.names;
  Certified result;
  result.enclosure = printed(value, width);
  if (value.exact) result.exact = to_formula(*value.exact, names);
  if (best.theorem_bound()) {
    const Range bound = (*best.theorem_bound() - problem.excess.range) * scale;
    result.theorem_bound =
        to_enclosure(bound, places_for(std::min(width_of(bound), width_of(value.range) + width)));
  }
  if (has_ids(problem.model, problem.lift, problem.accelerate)) {
    result.ids = printed(exactly(1, 0) - value, width);
    if (value.exact) result.exact_ids = to_formula(1 - *value.exact, names);
  }
  if (problem.excess_over_continuous) {
    const Value usual = (best.rho() - *problem.excess_over_continuous) * scale;
    result.continuous = {printed(usual, width), std::nullopt};
    if (usual.exact) result.continuous->exact = to_formula(*usual.exact, names);
  }
  result.monotone = !problem.model.fold;
  result.method = best.method();
  result.lift = problem.lift;
  result.accelerate = problem.accelerate;
  result.assumptions = problem.model.assumptions;
  const Rational truncation = best.sources().truncation * scale;
  const Rational quadrature = best.sources().quadrature * scale;
  const Rational rest = width_of(to_range(result.enclosure)) - truncation - quadrature;
  result.budget = {to_width(truncation), to_width(quadrature), to_width(std::max(rest, Rational(0)))};
  result.steps = job.steps();
  result.seconds = job.seconds();
  result.stop = outcome.stop;
  result.notes = notes_on(problem, outcome, width);
  result.proof = std::make_shared<const Proof>(Proof{system, best.witness()});
  return result;
}

}  // namespace rotcert::core
