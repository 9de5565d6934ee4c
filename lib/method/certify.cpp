#include "rotcert/certify.hpp"

#include "arithmetic/decimal.hpp"
#include "method/solve.hpp"

namespace rotcert {

using namespace core;

namespace {

constexpr long default_digits = 9;
constexpr double default_allowance = 1e9;

void check_direct_size(const CertifyOptions& options) {
  if (options.width) throw InputError("give either a width, or steps and cells");
  if (options.method != Method::automatic && options.method != Method::direct)
    throw InputError("steps and cells belong to the direct method");
  if (options.steps == 0U || options.cells == 0U) throw InputError("steps and cells must be at least 1");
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
    const Problem problem = Problem::explained(prove_model(system, job, Folds::allowed_under_noise),
                                               options.lift, options.accelerate, goal.width, job);
    const Outcome outcome = sized ? solve_direct(problem, {options.steps, options.cells}, goal.width, job)
                                  : solve(problem, options.method, goal, job);
    result = certified_from(system, problem, outcome, goal.width, job);
    if (!sized && goal.allowance && outcome.stop == Stop::done &&
        width_of(to_range(result.enclosure)) > goal.width)
      result.notes.push_back(note_on_allowance(outcome, result.enclosure, goal.width));
  });
  return result;
}

}  // namespace rotcert
