#include "rotcert/certify.hpp"

#include "method/direct/direct.hpp"
#include "method/problem.hpp"

namespace rotcert {

using namespace core;

namespace {

constexpr long default_digits = 9;
constexpr double default_allowance = 2e9;

void check_direct_size(const CertifyOptions& options) {
  if (options.width) throw InputError("give either a width, or steps and cells");
  if (options.method != Method::automatic && options.method != Method::direct)
    throw InputError("steps and cells belong to the direct method");
  if (options.steps == 0U || options.cells == 0U) throw InputError("steps and cells must be at least 1");
}

Outcome solve_direct(const Problem& problem, const DirectSize& size, const Rational& width, Job& job) {
  Outcome outcome;
  try {
    const Watch watch = job.watch();
    run_direct(problem.model, size, job, [&](Attempt attempt) {
      const Watch undisturbed({});
      outcome.best = std::move(attempt);
      job.allow_stop(printed(problem.value_of(outcome.best), width));
    });
  } catch (const Stopped& stopped) {
    if (!job.has_result()) throw;
    outcome.stop = stopped.reason;
  }
  return outcome;
}

}  // namespace

Certified certify(const System& system, const CertifyOptions& options) {
  Job job(options.control);
  Certified result;
  job.run([&] {
    const bool sized = options.steps || options.cells;
    if (sized) check_direct_size(options);
    Goal goal{options.width ? read_width(*options.width) : power_of(10, -default_digits)};
    if (!options.width && !options.control.time_limit) goal.allowance = default_allowance;
    const Problem problem =
        Problem::explained(prove_model(system, job), options.lift, options.accelerate, goal.width, job);
    const Outcome outcome = sized ? solve_direct(problem, {options.steps, options.cells}, goal.width, job)
                                  : solve(problem, options.method, goal, job);
    result = certified_from(system, problem, outcome, goal.width, job);
  });
  return result;
}

}  // namespace rotcert
