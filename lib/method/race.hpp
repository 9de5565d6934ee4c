#pragma once

#include "method/strategy.hpp"

namespace rotcert::core {

struct Goal {
  Rational width;
  /// If set, the race is done once about this much effort is spent, whatever the width.
  std::optional<double> allowance{};
  /// If set, the race is also done once this accepts the best enclosure.
  std::function<bool(const Attempt&)> suffices{};
};

struct Outcome {
  Attempt best;
  Stop stop = Stop::done;
  /// The nominal seconds that the goal would take, where there is a forecast.
  std::optional<double> seconds_needed{};
  std::vector<std::string> obstacles{};
};

/// Gives the strategies more and more effort, most of it to the one that is ahead, until the goal is met.
/// Unless the job is stopped, every choice depends on nominal effort alone, so the outcome is reproducible.
/// `on_best` sees each enclosure that is narrower than those before; it should allow the job to stop.
Outcome race(const Strategies& strategies, const Goal& goal, Job& job,
             const std::function<void(const Attempt&)>& on_best);

}  // namespace rotcert::core
