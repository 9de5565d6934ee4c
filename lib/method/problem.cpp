#include "method/problem.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "system/default_lift.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_acceleration = 1'000'000'000;
constexpr long least_exact_places = 20;

// Work on the lift may take half of the time that is left.
std::function<bool()> after_half_the_time(Job& job) {
  const double reserve = std::max(job.seconds_left().value_or(0) / 2, 0.0);
  return [&job, reserve] { return job.is_interrupted() || job.seconds_left().value_or(1) <= reserve; };
}

std::vector<std::string> notes_with(const Model& model, const DefaultLift& lift) {
  std::vector<std::string> notes = model.notes;
  notes.insert(notes.end(), model.base.notes.begin(), model.base.notes.end());
  if (model.unwrapping.is_done)
    notes.emplace_back(
        "Any jumps by whole turns in the formula inside the wrapper are taken out, with its value at 0 kept.");
  if (model.kind == Fibre::Kind::unchosen && model.jumps_at_zero) {
    notes.emplace_back(
        "The formula inside the wrapper rises by less than a period, so the map jumps upward at x = 0. If it "
        "is in radians, take it modulo 2*pi and set that period.");
  }
  if (model.fold && is_noise(model.base)) notes.push_back(note_on_fold(model.fold->status()));
  std::ranges::move(lift.notes(), std::back_inserter(notes));
  return notes;
}

}  // namespace

std::vector<std::string> notes_on_reading(const Model& model, const Lift& asked) {
  return notes_with(model, DefaultLift(model, asked));
}

bool has_ids(const Model& model, const Lift& asked, std::uint64_t accelerate) {
  return model.is_schroedinger && is_own_lift(model, asked) && accelerate == 1;
}

std::string note_on_fold(HypothesisError::Status status) {
  return fmt::format(
      "The maps are {}, so there may be no single rotation number. From every start, almost surely, the "
      "average "
      "displacement lies in the enclosure in the limit.",
      status == HypothesisError::Status::refuted ? "not all monotone" : "not proved monotone");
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

Value Problem::value_of(const ProvedEnclosure& proved) const {
  if (!proved.is_about(model)) throw std::logic_error("an enclosure is about another model");
  return (proved.rho() - excess) * Rational(accelerate);
}

Model prove_model(const System& system, Job& job, Folds folds) {
  job.set_activity("proving the hypotheses");
  return job.watched([&] { return build_model(system, folds); });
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

Enclosure printed(const Value& value, const Rational& width) {
  if (!value.exact && width_of(value.range) > 0)
    return to_enclosure(value.range, places_for(std::min(width_of(value.range), Rational(1))));
  const long places = std::max(least_exact_places, places_for(width));
  return to_enclosure(value.exact ? value.exact->enclose(bits_for(power_of(10, -places)) + 8) : value.range,
                      places);
}

}  // namespace rotcert::core
