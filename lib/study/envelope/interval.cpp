#include "study/envelope/interval.hpp"

#include "arithmetic/decimal.hpp"
#include "method/kept_proof.hpp"
#include "method/solve.hpp"
#include "study/envelope/rises.hpp"
#include "study/envelope/sine.hpp"
#include "study/envelope/witness.hpp"
#include "system/continuity.hpp"
#include "system/displacement.hpp"

namespace rotcert::core {
namespace {

constexpr long default_interval_digits = 9;
constexpr double default_interval_allowance = 1e9;
// More cells make every step dearer, so few are tried first.
constexpr auto cell_counts = std::to_array<std::size_t>({16, 256});

struct End {
  Value rho;
  EndWitness witness;
  Stop stop = Stop::done;
  Method method = Method::direct;
};

class IntervalSearch {
 public:
  IntervalSearch(const Problem& problem, Method method, const Rational& width, std::optional<double> allowance,
                 Job& job)
      : problem_(problem),
        support_(problem.model.base.law),
        method_(method),
        width_(width),
        allowance_(allowance),
        job_(job) {}

  // Returns whether more cells might help.
  bool run(std::size_t cells) {
    envelopes_.clear();
    job_.set_activity("finding the envelopes");
    // Beside a lock the rotation number moves like the root of the slack.
    const Rational tolerance = power_of(std::min(width_ / problem_.accelerate, Rational(1)) / 1024, 2);
    for (const FibreMap& map : problem_.model.maps) {
      if (!problem_.model.fold) break;
      const Watch watch = job_.watch();
      auto sine = sine_envelopes(map.lift, support_);
      envelopes_.push_back(sine ? std::move(*sine)
                                : rise_envelopes(map.lift, support_,
                                                 std::max(tolerance, power_of(10, -limits::width_digits)),
                                                 cells));
    }
    const bool has_slack =
        std::ranges::any_of(envelopes_, [](const Envelopes& of_map) { return !of_map.slack.is_zero(); });
    runs_left_ = envelopes_.empty() ? 1 : has_slack ? 4 : 2;
    least = end_on(Round::down, has_slack);
    greatest = envelopes_.empty() ? least : end_on(Round::up, has_slack);
    return !envelopes_.empty() && !envelopes_.front().slack.is_constant();
  }

  [[nodiscard]] EnvelopesWitness witness() const {
    EnvelopesWitness witness{{}, least.witness, greatest.witness};
    for (const Envelopes& of_map : envelopes_) witness.shapes.push_back(of_map.shape);
    return witness;
  }

  End least;
  End greatest;

 private:
  // The system of one envelope, moved outward by so many times the slack.
  [[nodiscard]] Problem enveloping(Round side, int slacks) const {
    Problem problem = problem_;
    Model& model = problem.model;
    model.fold.reset();
    Hypotheses hypotheses({});
    hypotheses.range_over(support_, model.base.variables);
    const Watch watch = job_.watch();
    for (std::size_t i = 0; i < envelopes_.size(); ++i) {
      const Envelopes& of_map = envelopes_[i];
      const Expr lift =
          side == Round::up ? of_map.upper + slacks * of_map.slack : of_map.lower - slacks * of_map.slack;
      model.maps[i] = map_with_bounds(lift, model.base, hypotheses, {"", 0, "fibre"});
    }
    return problem;
  }

  // Each enclosure gets an equal share of the time that is left.
  End enclosed(const Problem& problem, const Rational& width) {
    const auto left = job_.seconds_left();
    Control control = job_.control_for_part(
        left ? std::optional(std::chrono::duration<double>(std::max(*left, 0.0) / runs_left_)) : std::nullopt);
    --runs_left_;
    job_.set_activity(envelopes_.empty() ? "enclosing the rotation number"
                                         : "enclosing an envelope's rotation number");
    Job part(std::move(control));
    const Watch unwatched({});
    const Outcome outcome = solve(problem, method_, {width, allowance_}, part);
    return {
        problem.value_of(outcome.best), {outcome.best.witness(), nullptr}, outcome.stop, outcome.best.method()};
  }

  // Lemma 20.3 and Theorem 10.1: the envelope's value lies between those of the inner and the outer system.
  End end_on(Round side, bool has_slack) {
    if (!has_slack) return enclosed(enveloping(side, 0), width_);
    // There is no use in enclosing them much more closely than the slack sets them apart.
    const Rational width =
        std::max(width_ * ratio(2, 5), envelopes_.front().mean_slack * problem_.accelerate / 4);
    const End inner = enclosed(enveloping(side, 0), width);
    const End outer = enclosed(enveloping(side, 1), width);
    const Value& lower = (side == Round::up ? inner : outer).rho;
    const Value& upper = (side == Round::up ? outer : inner).rho;
    const bool is_exact = lower.exact && upper.exact && *lower.exact == *upper.exact;
    return {is_exact ? lower : Value{{lower.range.lower, upper.range.upper}},
            {inner.witness.inner, outer.witness.inner},
            inner.stop == Stop::done ? outer.stop : inner.stop,
            inner.method};
  }

  const Problem& problem_;
  Support support_;
  Method method_;
  Rational width_;
  std::optional<double> allowance_;
  Job& job_;
  std::vector<Envelopes> envelopes_;
  int runs_left_ = 1;
};

IntervalEnd shown(const End& end, const Model& model, const Rational& width) {
  return {printed(end.rho, width),
          end.rho.exact ? std::optional(to_formula(*end.rho.exact, model.names)) : std::nullopt};
}

Rational widest_of(const RotationInterval& result) {
  return std::max(width_of(to_range(result.least.enclosure)), width_of(to_range(result.greatest.enclosure)));
}

bool is_filled(const Model& model) { return is_unforced(model) && is_continuous(model, {}); }

}  // namespace

RotationInterval interval_of(const System& system, const Model& model, const IntervalOptions& options,
                             const Rational& width, std::optional<double> allowance, Job& job) {
  const Problem problem = Problem::explained(model, options.lift, options.accelerate, width, job);
  RotationInterval result;
  result.monotone = !model.fold;
  result.filled = job.watched([&] { return is_filled(model); });
  result.lift = problem.lift;
  result.accelerate = problem.accelerate;
  result.assumptions = model.assumptions;
  result.notes = problem.notes;
  if (model.fold) std::erase(result.notes, note_on_fold(model.fold->status()));

  IntervalSearch search(problem, options.method, width, allowance, job);
  bool has_cells = false;
  try {
    for (const std::size_t cells : cell_counts) {
      has_cells = search.run(cells);
      RotationInterval found = result;
      found.least = shown(search.least, model, width);
      found.greatest = shown(search.greatest, model, width);
      found.method = search.greatest.method;
      found.proof = std::make_shared<const Proof>(
          Proof{system, std::make_shared<const EnvelopesWitness>(search.witness())});
      if (!result.proof || widest_of(found) < widest_of(result)) result = std::move(found);
      result.stop = search.least.stop == Stop::done ? search.greatest.stop : search.least.stop;
      job.allow_stop();
      if (!has_cells || widest_of(result) <= width || result.stop != Stop::done) break;
    }
  } catch (const Stopped& stopped) {
    if (!result.proof) throw;
    result.stop = stopped.reason;
  }
  const bool is_wide = widest_of(result) > width;
  if (!is_wide) result.stop = Stop::done;
  if (is_wide && result.stop == Stop::done && !allowance) result.stop = Stop::out_of_reach;
  if (result.stop != Stop::done) result.notes.push_back(note_on_stop(result.stop));
  if (is_wide && has_cells)
    result.notes.emplace_back(
        "The map's peaks move with w, and are followed only cell by cell. That limits the width, unless the "
        "ends lock.");
  result.seconds = job.seconds();
  return result;
}

}  // namespace rotcert::core

namespace rotcert {

RotationInterval rotation_interval(const System& system, const IntervalOptions& options) {
  using namespace core;
  Job job(options.control);
  RotationInterval result;
  job.run([&] {
    const Rational width = options.width ? read_width(*options.width) : power_of(10, -default_interval_digits);
    const bool is_bounded = !options.width && !options.control.time_limit;
    result = interval_of(system, prove_model(system, job, Folds::allowed), options, width,
                         is_bounded ? std::optional(default_interval_allowance) : std::nullopt, job);
  });
  return result;
}

}  // namespace rotcert
