#include "forecast.hpp"

#include <algorithm>
#include <chrono>
#include <vector>

namespace rotcert::checker {
namespace {

// These times are shares of Options::long_seconds.
constexpr double observation_gap = 0.025;
constexpr double first_forecast = 0.5;
constexpr double last_call = 0.8;

constexpr std::size_t observations_for_pace = 12;
constexpr std::size_t observations_for_median = 5;
constexpr double revision_factor = 2;

double read_clock(const Options& options) {
  if (options.clock) return options.clock();
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

Forecaster::Forecaster(const Options& options) : options_(options), start_(read_clock(options)) {}

double Forecaster::elapsed() const { return read_clock(options_) - start_; }

bool Forecaster::is_due() const {
  return (options_.on_forecast || options_.on_progress) &&
         elapsed() >= recent_.back().seconds + observation_gap * options_.long_seconds;
}

// A median, as the work left leaps for a moment between two stages.
double Forecaster::steady_seconds_left() const {
  std::vector<double> latest;
  for (std::size_t i = recent_.size() - 1; i > 0 && latest.size() < observations_for_median; --i)
    latest.push_back(recent_[i].seconds_left);
  std::ranges::sort(latest);
  return latest[latest.size() / 2];
}

// A check that is still running at the last call may yet be long, whatever its plan says.
bool Forecaster::is_news(double seconds, double total) const {
  const double long_seconds = options_.long_seconds;
  if (!told_) return seconds >= (total > long_seconds ? first_forecast : last_call) * long_seconds;
  const bool is_off = std::max(total / told_->total, told_->total / total) > revision_factor;
  // The lines grow rarer, so that an estimate that swings cannot flood the screen.
  return is_off && seconds >= std::max(1.5 * told_->elapsed, told_->elapsed + first_forecast * long_seconds);
}

void Forecaster::observe(double done, double left) {
  const double seconds = elapsed();
  const Observation& oldest = recent_.front();
  if (done <= oldest.done) return;
  recent_.push_back({seconds, done, left * (seconds - oldest.seconds) / (done - oldest.done)});
  if (recent_.size() > observations_for_pace) recent_.pop_front();
  const double total = seconds + steady_seconds_left();
  if (options_.on_progress) options_.on_progress(seconds / total);
  if (options_.on_forecast && is_news(seconds, total)) {
    told_ = {seconds, total, told_.has_value()};
    options_.on_forecast(*told_);
  }
}

}  // namespace rotcert::checker
