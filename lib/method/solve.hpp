#pragma once

#include "method/outcome.hpp"
#include "method/problem.hpp"

namespace rotcert::core {

/// Throws InputError unless `method` suits the model.
void check_method(const Model& model, Method method, Job& job);

/// Races the strategies of `method` until the value asked for, once printed, is at most goal.width wide.
Outcome solve(const Problem& problem, Method method, Goal goal, Job& job);

/// The same, but nothing if a job that has other results is stopped before this one has any.
std::optional<Outcome> try_solve(const Problem& problem, Method method, Goal goal, Job& job);

/// The direct method at a given size. `width` says only how closely progress is shown.
Outcome solve_direct(const Problem& problem, const DirectSize& size, const Rational& width, Job& job);

/// The steps of a periodic orbit that has this rotation number. Nothing unless the value is a fraction and the
/// system one map or periodic, which the next two need.
std::optional<double> steps_of_period(const Problem& problem, const Real& value);

/// An enclosure that is exactly the value or leaves it out, by Theorem 21.1. Nothing if these bits do not tell.
std::optional<ProvedEnclosure> compare_with_fraction(const Problem& problem, const Real& value, long bits,
                                                     Job& job);

/// Not proved: how far a period moves a point beyond the turns of the value. It is the least such lead for
/// Round::down, the greatest for Round::up, and otherwise that of 0.
Rational estimate_lead(const Problem& problem, const Real& value, std::optional<Round> extreme, long bits,
                       Job& job);

/// For a run without a width that stopped short of `aim`: what it reached, and what more would cost.
std::string note_on_allowance(const Outcome& outcome, const Enclosure& reached, const Rational& aim);

/// The result that users see. `width` is the one that was aimed at.
Certified certified_from(const System& system, const Problem& problem, const Outcome& outcome,
                         const Rational& width, const Job& job);

}  // namespace rotcert::core
