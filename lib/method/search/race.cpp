#include "method/search/race.hpp"

#include <cmath>

namespace rotcert::core {
namespace {

constexpr double first_effort = 1e5;
constexpr double effort_growth = 4;
// A goal that is forecast to need at most this many times a round's effort is tried for at once.
constexpr double longest_leap = 8;
constexpr double forecast_margin = 1.15;
constexpr double trailing_share = 1.0 / 16;
// Of a round, for the leader, while a strategy without a rate is closing in.
constexpr double waiting_share = 1.0 / 4;
// With no time limit, a goal that would take over a week is given up after a few seconds.
constexpr double hopeless_effort = 6e14;
constexpr double patience = 8e9;

struct Runner {
  Strategy* strategy;
  bool active = true;
  /// Of its last stage.
  double effort = 0;
  double log_width = 0;
  double seconds_per_effort = 1e-9;

  [[nodiscard]] double log_width_at(double other_effort) const {
    return log_width - *strategy->rate() * std::log2(other_effort / effort);
  }
  [[nodiscard]] double effort_for(double other_log_width) const {
    return effort * std::exp2((log_width - other_log_width) / *strategy->rate());
  }
};

class Race {
 public:
  Race(const Strategies& strategies, const Goal& goal, Job& job,
       const std::function<void(const ProvedEnclosure&)>& on_best)
      : goal_(goal), log_goal_(log2_of(goal.width)), job_(job), on_best_(on_best) {
    for (const auto& strategy : strategies) runners_.push_back({strategy.get()});
  }

  Outcome run() {
    Stop stop = Stop::done;
    try {
      const Watch watch = job_.watch();
      for (double effort = first_effort; !is_won(); effort *= effort_growth) {
        if (const auto reason = reason_to_end(effort)) {
          stop = *reason;
          break;
        }
        effort = run_round(effort);
      }
    } catch (const Stopped& stopped) {
      if (!best_) throw;
      if (!is_won()) stop = stopped.reason;
    }
    if (!best_) throw std::logic_error("no strategy gave an enclosure");
    Outcome outcome{*best_, stop};
    if (const Runner* runner = quickest(); runner != nullptr && !is_won()) {
      outcome.seconds_needed = runner->effort_for(log_goal_) * runner->seconds_per_effort;
      // A strategy that is far behind says little about the one that is ahead.
      const double reached = log2_of(width_of(best_->rho().range));
      if (runner->log_width < reached + 2)
        outcome.seconds_for_a_digit = runner->effort_for(reached - std::log2(10)) * runner->seconds_per_effort;
    }
    for (const Runner& runner : runners_) {
      if (std::string obstacle = runner.strategy->obstacle(); !obstacle.empty() && !is_won())
        outcome.obstacles.push_back(std::move(obstacle));
    }
    if (out_of_memory_) outcome.obstacles.emplace_back("The machine ran out of memory.");
    return outcome;
  }

 private:
  [[nodiscard]] bool is_won() const {
    return best_ && (best_->rho().exact || width_of(best_->rho().range) <= goal_.width ||
                     (goal_.suffices && goal_.suffices(*best_)));
  }

  template <std::invocable<const Runner&> Score>
  [[nodiscard]] const Runner* least(const Score& score) const {
    const Runner* found = nullptr;
    for (const Runner& runner : runners_) {
      if (runner.active && runner.strategy->rate() && runner.effort > 0 &&
          (found == nullptr || score(runner) < score(*found))) {
        found = &runner;
      }
    }
    return found;
  }

  [[nodiscard]] const Runner* quickest() const {
    return least([&](const Runner& runner) {
      return std::log2(runner.effort) + (runner.log_width - log_goal_) / *runner.strategy->rate();
    });
  }

  [[nodiscard]] std::optional<Stop> reason_to_end(double effort) const {
    job_.poll();
    const bool any_active = std::ranges::any_of(runners_, &Runner::active);
    if (!best_)
      return any_active && effort < hopeless_effort ? std::nullopt : std::optional(Stop::out_of_reach);
    if (out_of_time_) return Stop::time_limit;
    if (goal_.allowance && effort > *goal_.allowance) return Stop::done;
    if (!any_active) return goal_.allowance ? Stop::done : Stop::out_of_reach;
    const Runner* runner = quickest();
    const bool hopeless = runner == nullptr || runner->effort_for(log_goal_) > hopeless_effort;
    if (hopeless && !job_.seconds_left() && effort > patience && !gaining_) return Stop::out_of_reach;
    return std::nullopt;
  }

  // Returns the effort that the round came to.
  double run_round(double effort) {
    const Runner* ahead = least([&](const Runner& runner) { return runner.log_width_at(effort); });
    Runner* leader = ahead != nullptr ? &runners_[static_cast<std::size_t>(ahead - runners_.data())] : nullptr;
    const double needed = leader != nullptr ? leader->effort_for(log_goal_) * forecast_margin
                                            : std::numeric_limits<double>::infinity();
    const auto is_closing_in = [](const Runner& runner) {
      return runner.active && runner.strategy->is_closing_in();
    };
    // A rival that is closing in may need only a part of this round, so the leader must be cheaper than that.
    const bool leader_finishes =
        needed <= effort * (std::ranges::any_of(runners_, is_closing_in) ? waiting_share : 1);
    gaining_ = false;
    for (Runner& runner : runners_) {
      if (runner.active && !is_won() && &runner != leader) run_other(runner, effort, leader_finishes);
    }
    if (leader == nullptr || is_won()) return effort;
    if (needed > effort && std::ranges::any_of(runners_, is_closing_in)) {
      const double share = effort * (needed > far_from_goal * effort ? trailing_share : waiting_share);
      if (share > leader->effort) run_stage(*leader, share);
      return effort;
    }
    const std::optional<double> planned = plan_for(*leader, effort, needed);
    out_of_time_ = !planned;
    if (!planned) return effort;
    // A stage that cannot beat the best enclosure is cut down to a probe.
    if (!best_ || leader->log_width_at(*planned) <= log2_of(width_of(best_->rho().range)) + 2) {
      run_stage(*leader, *planned);
    } else if (effort * trailing_share > leader->effort) {
      run_stage(*leader, effort * trailing_share);
    }
    return *planned == needed ? std::max(needed, effort / effort_growth) : effort;
  }

  // Each strategy gets one full stage. After that one without a rate gets every round's effort, and the others
  // a small share of it, unless the leader is about to finish.
  void run_other(Runner& runner, double effort, bool leader_finishes) {
    if (runner.strategy->rate()) {
      if (runner.effort == 0) return run_stage(runner, effort);
      if (!leader_finishes && effort * trailing_share > runner.effort)
        run_stage(runner, effort * trailing_share);
    } else if (!leader_finishes) {
      const std::optional<Rational> before = best_ ? std::optional(width_of(best_->rho().range)) : std::nullopt;
      run_stage(runner, effort);
      gaining_ = gaining_ || (before && width_of(best_->rho().range) * effort_growth * effort_growth < *before);
    }
  }

  // The effort of the leader's next stage. Nothing if not even a stage like its last would end in time.
  [[nodiscard]] std::optional<double> plan_for(const Runner& leader, double effort, double needed) const {
    // A forecast from a much smaller stage is not worth a leap.
    const bool is_fresh = leader.effort * effort_growth * effort_growth >= effort;
    double planned = needed <= effort * (is_fresh ? longest_leap : 1) ? needed : effort;
    planned = std::max(planned, leader.effort * forecast_margin);
    if (goal_.allowance) planned = std::min(planned, *goal_.allowance);
    const std::optional<double> left = job_.seconds_left();
    if (!left) return planned;
    // The last stage that fits takes most of the time that is left.
    const double affordable = 0.85 * *left / leader.seconds_per_effort;
    if (affordable < planned || (affordable < planned * 3 && planned < needed))
      planned = std::min(affordable, needed);
    return planned < leader.effort && affordable < leader.effort ? std::nullopt : std::optional(planned);
  }

  void run_stage(Runner& runner, double effort) {
    const double started = job_.seconds();
    const auto offer = [&](const ProvedEnclosure& proved) {
      runner.log_width = log2_of(width_of(proved.rho().range));
      if (best_ && !proved.rho().exact && width_of(proved.rho().range) >= width_of(best_->rho().range)) return;
      const Watch undisturbed({});
      best_ = proved;
      on_best_(*best_);
    };
    Stage stage{effort, goal_.width, job_, offer};
    if (const Runner* rival = quickest()) stage.rival_effort = rival->effort_for(log_goal_);
    if (goal_.allowance) stage.most_effort = *goal_.allowance;
    if (best_) stage.best_width = width_of(best_->rho().range);
    try {
      runner.active = runner.strategy->improve(stage);
    } catch (const std::bad_alloc&) {
      if (!best_) throw;
      runner.active = false;
      out_of_memory_ = true;
    }
    runner.effort = effort;
    runner.seconds_per_effort = (job_.seconds() - started) / effort;
  }

  const Goal& goal_;
  double log_goal_;
  Job& job_;
  const std::function<void(const ProvedEnclosure&)>& on_best_;
  std::vector<Runner> runners_;
  std::optional<ProvedEnclosure> best_;
  bool gaining_ = false;
  bool out_of_time_ = false;
  bool out_of_memory_ = false;
};

}  // namespace

double log2_of(const Rational& value) {
  if (value <= 0) return -std::numeric_limits<double>::infinity();
  const long scale = bits_for(value);
  return std::log2(to_double(value * power_of_two(scale), Round::up)) - static_cast<double>(scale);
}

Outcome race(const Strategies& strategies, const Goal& goal, Job& job,
             const std::function<void(const ProvedEnclosure&)>& on_best) {
  return Race(strategies, goal, job, on_best).run();
}

Outcome race_to(const Model& model, Method method, const Goal& goal, Job& job,
                const std::function<void(const ProvedEnclosure&)>& on_best) {
  Outcome outcome = race(strategies_for(model, method, job, true), goal, job, [&](const ProvedEnclosure& best) {
    if (on_best) on_best(best);
  });
  job.poll();
  return outcome;
}

}  // namespace rotcert::core
