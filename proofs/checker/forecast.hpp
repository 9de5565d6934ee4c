#pragma once

#include <deque>
#include <optional>

#include "check.hpp"

namespace rotcert::checker {

/// Turns the work that is left into seconds, at the pace of this run, and decides when to tell the user.
class Forecaster {
 public:
  /// Starts the clock.
  explicit Forecaster(const Options& options);

  /// Whether anyone listens, and the last observation is old enough.
  [[nodiscard]] bool is_due() const;
  /// Both amounts of work are for one thread.
  void observe(double done, double left);

 private:
  struct Observation {
    double seconds = 0;
    double done = 0;
    double seconds_left = 0;
  };

  [[nodiscard]] double elapsed() const;
  [[nodiscard]] double steady_seconds_left() const;
  [[nodiscard]] bool is_news(double seconds, double total) const;

  const Options& options_;
  double start_;
  /// The latest ones, over which the pace is measured.
  std::deque<Observation> recent_{{}};
  std::optional<Forecast> told_;
};

}  // namespace rotcert::checker
