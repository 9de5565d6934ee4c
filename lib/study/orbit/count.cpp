#include "study/orbit/count.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "formula/functions.hpp"
#include "method/problem.hpp"
#include "study/orbit/draws.hpp"

namespace rotcert::core {
namespace {

constexpr long classical_digits = 12;
// In steps times bits. Without a time limit, no pass is started that would take over some minutes,
// nor one of over a few seconds just to narrow the classical average unasked.
constexpr double most_work = 5e9;
constexpr double most_unasked_work = 2e7;

CountRange range_with(const Bounds<std::int64_t>& count, std::uint64_t steps_left) {
  return {static_cast<std::uint64_t>(count.lower.value),
          static_cast<std::uint64_t>(count.upper.value) + steps_left};
}

// For z other than 0: a sentence, if it is not proved that the maps have no fixed points.
std::optional<std::string> note_on_fixed_points(const OrbitRequest& request) {
  if (request.z.expr().is_zero()) return std::nullopt;
  const std::string effect =
      "so the visits measure the (z, z)-lift, whose rotation number may differ from the standard lift's.";
  if (request.accelerate > 1) {
    return "Theorem 3 for z other than 0 needs maps without fixed points. That is not checked for an "
           "acceleration, " +
           effect;
  }
  const Support support(request.model->base.law);
  const Box box = with_x(support.box());
  std::optional<std::string> note;
  for (const FibreMap& map : request.model->maps) {
    const auto status =
        prove({fn::sine((support.charted(map.lift) - Expr(Variable::x)) / 2), Relation::not_zero}, box).status;
    if (status == Finding::Status::refuted)
      return "Theorem 3's hypothesis fails: z is not 0 and some maps have fixed points, " + effect;
    if (status == Finding::Status::undecided)
      note = "Theorem 3's hypothesis is not proved: z is not 0 and some maps may have fixed points, " + effect;
  }
  return note;
}

}  // namespace

std::vector<std::string> notes_on_orbit(const Model& typed, const OrbitRequest& request, const Lift& asked,
                                        bool counts_visits) {
  std::vector<std::string> notes = notes_on_reading(typed, asked);
  if (const Substitution* substitution = substitution_of(typed.base)) {
    constexpr int letters_shown = 16;
    WordWalk walk = walk_of_sequence(*substitution, request.position);
    std::string start;
    for (int i = 0; i < letters_shown; ++i, walk.advance()) start += substitution->letters()[walk.letter()];
    notes.push_back(fmt::format("The letters are {}..., from position {} of the substitution's sequence.",
                                start, request.position));
  }
  if (auto note = counts_visits ? note_on_fixed_points(request) : std::nullopt)
    notes.push_back(std::move(*note));
  return notes;
}

Counted count_with_code(const System& system, const CountOptions& options, std::optional<Algorithm> coded,
                        Code& code, Job& job) {
  const Model typed = prove_model(system, job);
  const Model model = job.watched([&] { return ready_for(typed, options.orbit.lift); });
  const OrbitRequest request(model, options.orbit);
  const Rational width = options.width ? read_width(*options.width) : power_of(10, -classical_digits);
  const auto steps = static_cast<double>(request.steps);
  if (coded && steps * 3 * sizeof(Code::value_type) > job.memory_limit())
    throw InputError("the code of so many steps is over the memory limit");
  PointMaps maps = job.watched([&] { return PointMaps(description_of(system), model, box_of_orbit(request)); });
  Counted result;
  result.notes = job.watched([&] { return notes_on_orbit(typed, request, options.orbit.lift, true); });
  job.allow_stop();

  Tally best;
  const auto classical = [&] { return printed({best.displacement * ratio(1, request.steps)}, width); };
  const auto is_narrow = [&] { return width_of(to_range(classical())) <= width; };
  for (long bits = precision_of<double>;;) {
    job.set_activity(fmt::format("counting at {} bits", bits));
    Tally tally;
    try {
      const Watch watch = job.watch();
      tally_orbit(maps, request, options.orbit.lift, coded, bits, tally, job);
    } catch (const Stopped& stopped) {
      result.stop = stopped.reason;
      if (best.steps_done > 0) break;
    }
    best = std::move(tally);
    result.bits = static_cast<unsigned>(bits);
    if (result.stop != Stop::done || bits == most_bits) break;
    bits = with_precision(bits + 1, []<Scalar T>(Precision<T>) { return precision_of<T>; });
    const double work = steps * static_cast<double>(request.accelerate) * static_cast<double>(bits);
    const bool needed = (best.undecided_step && best.wants_precision) || (options.width && !is_narrow());
    if (needed ? work > most_work && !job.seconds_left() : is_narrow() || work > most_unasked_work) break;
  }

  const std::uint64_t steps_left = request.steps - best.steps_done;
  result.binary = range_with(best.binary, steps_left);
  result.visits = range_with(best.visits, steps_left);
  result.undecided_step = best.undecided_step;
  if (steps_left == 0) result.classical = classical();
  if (steps_left > 0 && !result.undecided_step) result.undecided_step = best.steps_done + 1;
  const bool short_of_width = options.width && steps_left == 0 && !is_narrow();
  if (!result.undecided_step && !short_of_width) {
    result.stop = Stop::done;
  } else if (result.stop != Stop::done) {
    result.notes.push_back(note_on_stop(result.stop));
  } else {
    result.stop = Stop::out_of_reach;
    result.notes.push_back(
        result.undecided_step
            ? fmt::format("Step {} could not be decided: it is a tie, or too near one.", *result.undecided_step)
            : "The classical average could not be narrowed to the width.");
  }
  code = std::move(best.code);
  if (coded) code.resize(request.steps);
  result.steps = request.steps;
  result.lift = lift_in_use(model, options.orbit.lift);
  result.assumptions = model.assumptions;
  return result;
}

}  // namespace rotcert::core

namespace rotcert {

Counted count(const System& system, const CountOptions& options) {
  core::Job job(options.control);
  Counted result;
  job.run([&] {
    core::Code code;
    result = core::count_with_code(
        system, options, options.keep_code ? std::optional(Algorithm::binary) : std::nullopt, code, job);
    for (const auto& symbol : code) result.code += symbol ? static_cast<char>('0' + *symbol) : '?';
  });
  return result;
}

}  // namespace rotcert
