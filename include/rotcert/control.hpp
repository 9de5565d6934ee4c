#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "rotcert/enclosure.hpp"

namespace rotcert {

struct Progress {
  double seconds = 0;
  std::string activity;
  /// The best enclosure so far, if the job has one.
  std::optional<Enclosure> enclosure;
};

/// How a job runs. The threads never change its result, but a time or memory limit that is near may.
/// The callbacks may run on any of the job's threads, but never two at once.
struct Control {
  /// 0 uses every core.
  unsigned threads = 0;
  std::optional<std::chrono::duration<double>> time_limit{};
  /// Polled often. Once it returns true, the job returns what it has proved so far.
  std::function<bool()> interrupted{};
  std::function<void(const Progress&)> on_progress{};
  /// An enclosure that would need more than about this stops short.
  double memory_gigabytes = 1.8;
};

/// Why a job ended. What it returns is true in every case.
enum class Stop {
  done,
  time_limit,
  interrupted,
  /// More time would not help, or far too much would be needed.
  out_of_reach,
};

}  // namespace rotcert
