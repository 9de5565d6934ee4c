#include "method/problem.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "system/default_lift.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_acceleration = 1'000'000'000;
constexpr long least_exact_places = 20;

std::string duration_text(double seconds) {
  constexpr double year = 3.156e7;
  if (!(seconds < 1e10 * year)) return "longer than the age of the universe";
  if (seconds > 2 * year) return fmt::format("about {:.2g} years", seconds / year);
  if (seconds > 2 * 86400) return fmt::format("about {:.0f} days", seconds / 86400);
  if (seconds > 2 * 3600) return fmt::format("about {:.0f} hours", seconds / 3600);
  if (seconds > 120) return fmt::format("about {:.0f} minutes", seconds / 60);
  return fmt::format("about {:.0f} s", std::max(seconds, 1.0));
}

// Work on the lift may take half of the time that is left.
std::function<bool()> after_half_the_time(Job& job) {
  const double reserve = std::max(job.seconds_left().value_or(0) / 2, 0.0);
  return [&job, reserve] { return job.is_interrupted() || job.seconds_left().value_or(1) <= reserve; };
}

std::vector<std::string> notes_with(const Model& model, const DefaultLift& lift) {
  std::vector<std::string> notes = model.base.notes;
  if (model.kind == Fibre::Kind::unchosen && model.jumps_at_zero) {
    notes.emplace_back(
        "The formula inside the wrapper rises by less than a period, so the map jumps upward at x = 0. If it "
        "is in radians, take it modulo 2*pi and set that period.");
  }
  std::ranges::move(lift.notes(), std::back_inserter(notes));
  return notes;
}

std::vector<std::string> notes_on(const Problem& problem, const Outcome& outcome, const Rational& width) {
  std::vector<std::string> notes = problem.notes;
  if (outcome.stop == Stop::done) return notes;
  notes.push_back(note_on_stop(outcome.stop));
  notes.insert(notes.end(), outcome.obstacles.begin(), outcome.obstacles.end());
  if (outcome.seconds_needed) {
    notes.push_back(fmt::format("At the present rate, width {} would take {}.", to_width(width).decimal(),
                                duration_text(*outcome.seconds_needed)));
  }
  return notes;
}

}  // namespace

std::vector<std::string> notes_on_reading(const Model& model, const Lift& asked) {
  return notes_with(model, DefaultLift(model, asked));
}

bool has_ids(const Model& model, const Lift& asked, std::uint64_t accelerate) {
  return model.is_schroedinger && is_own_lift(model, asked) && accelerate == 1;
}

std::string note_on_stop(Stop stop) {
  if (stop == Stop::time_limit) return "Stopped short at the time limit.";
  return stop == Stop::interrupted ? "Stopped short by an interrupt."
                                   : "Stopped short, as the width is out of reach.";
}

Problem::Problem(Model proved, const Lift& asked, std::uint64_t acceleration, const Rational& width, Job& job)
    : model(std::move(proved)), lift(lift_in_use(model, asked)), accelerate(acceleration) {
  if (accelerate < 1 || accelerate > most_acceleration)
    throw InputError(fmt::format("accelerate: expected a whole number from 1 to {}", most_acceleration));
  const Watch watch = job.watch();
  excess = change_lift(model, lift, bits_for(width / accelerate), after_half_the_time(job));
}

Problem Problem::explained(const Model& proved, const Lift& asked, std::uint64_t acceleration,
                           const Rational& width, Job& job) {
  Problem problem(proved, asked, acceleration, width, job);
  const Watch watch = job.watch();
  const DefaultLift chosen(proved, asked);
  problem.notes = notes_with(proved, chosen);
  if (chosen.differs())
    problem.excess_over_continuous = chosen.excess(bits_for(width / acceleration), after_half_the_time(job));
  return problem;
}

Model prove_model(const System& system, Job& job) {
  job.set_activity("proving the hypotheses");
  return job.watched([&] { return build_model(system); });
}

Rational read_width(const Number& width, std::string_view what) {
  return at_place({"", 0, std::string(what)}, [&] {
    const Real value = constant_of(width.text());
    if (value.sign() != 1) throw InputError("it must be positive");
    Rational least = value.enclose(bits_for(power_of(10, -limits::width_digits)) + 16).lower.value;
    if (least < power_of(10, -limits::width_digits))
      throw InputError(fmt::format("it must be at least 1e-{}", limits::width_digits));
    return least;
  });
}

Outcome solve(const Problem& problem, Method method, Goal goal, Job& job) {
  const Rational asked = goal.width;
  const Rational room = asked * ratio(199, 200) / problem.accelerate;
  const Rational spent = width_of(problem.excess.range);
  goal.width = spent < room ? room - spent : spent / 4;
  Outcome outcome = race(job.watched([&] { return strategies_for(problem.model, method); }), goal, job,
                         [&](const Attempt& best) { job.allow_stop(printed(problem.value_of(best), asked)); });
  if (outcome.best.rho.exact) outcome.best.rho = exactly(*outcome.best.rho.exact, bits_for(goal.width) + 8);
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

Enclosure printed(const Value& value, const Rational& width) {
  if (!value.exact && width_of(value.range) > 0)
    return to_enclosure(value.range, places_for(std::min(width_of(value.range), Rational(1))));
  const long places = std::max(least_exact_places, places_for(width));
  return to_enclosure(value.exact ? value.exact->enclose(bits_for(power_of(10, -places)) + 8) : value.range,
                      places);
}

Certified certified_from(const System& system, const Problem& problem, const Outcome& outcome,
                         const Rational& width, const Job& job) {
  const Attempt& best = outcome.best;
  const Rational scale(problem.accelerate);
  const Value value = problem.value_of(best);
  const std::vector<NamedConstant>& names = problem.model.names;
  Certified result;
  result.enclosure = printed(value, width);
  if (value.exact) result.exact = to_formula(*value.exact, names);
  if (best.theorem_bound) {
    const Range bound = (*best.theorem_bound - problem.excess.range) * scale;
    result.theorem_bound =
        to_enclosure(bound, places_for(std::min(width_of(bound), width_of(value.range) + width)));
  }
  if (has_ids(problem.model, problem.lift, problem.accelerate)) {
    result.ids = printed(exactly(1, 0) - value, width);
    if (value.exact) result.exact_ids = to_formula(1 - *value.exact, names);
  }
  if (problem.excess_over_continuous) {
    const Value usual = (best.rho - *problem.excess_over_continuous) * scale;
    result.continuous = {printed(usual, width), std::nullopt};
    if (usual.exact) result.continuous->exact = to_formula(*usual.exact, names);
  }
  result.method = best.method;
  result.lift = problem.lift;
  result.accelerate = problem.accelerate;
  result.assumptions = problem.model.assumptions;
  const Rational truncation = best.sources.truncation * scale;
  const Rational quadrature = best.sources.quadrature * scale;
  const Rational rest = width_of(to_range(result.enclosure)) - truncation - quadrature;
  result.budget = {to_width(truncation), to_width(quadrature), to_width(std::max(rest, Rational(0)))};
  result.steps = job.steps();
  result.seconds = job.seconds();
  result.stop = outcome.stop;
  result.notes = notes_on(problem, outcome, width);
  result.proof = std::make_shared<const Proof>(Proof{system, best.witness});
  return result;
}

}  // namespace rotcert::core
