#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>

#include "job/parallel_for.hpp"
#include "job/watch.hpp"
#include "rotcert/control.hpp"

namespace rotcert::core {

/// Thrown by Job::poll, and caught by whoever holds the best result so far.
struct Stopped {
  Stop reason;
};

/// One call into the library: its threads, its clock, and the work that it has done.
class Job {
 public:
  /// Throws InputError for a time limit that is negative or not a number.
  explicit Job(Control control);

  /// Runs `work` on the job's threads, in the default floating-point environment. If it is stopped and has
  /// nothing to return, this throws StoppedError.
  void run(const std::function<void()>& work) const;

  [[nodiscard]] unsigned threads() const;

  /// Any thread may call these. `effort` is in nominal nanoseconds.
  void record(std::uint64_t steps, double effort);
  /// Reports progress, and throws Stopped if the job should end. One that has nothing to return yet gets a
  /// moment more.
  void poll();
  /// While the result lives, all work with formulas polls: on this thread, and in its parallel loops.
  [[nodiscard]] Watch watch() {
    return Watch([this] { poll(); });
  }
  template <std::invocable Work>
  auto watched(const Work& work) {
    const Watch watching = watch();
    return work();
  }
  /// Reports progress too, but never throws.
  [[nodiscard]] bool is_interrupted();
  /// For one of many jobs that run inside this one, on its threads.
  [[nodiscard]] Control control_for_part(std::optional<std::chrono::duration<double>> time_limit);
  void set_activity(std::string activity);
  /// There is something to return now, so the job may be stopped.
  void allow_stop(std::optional<Enclosure> best = {});

  [[nodiscard]] bool has_result() const { return stoppable_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] double effort() const { return static_cast<double>(effort_); }
  /// In bytes.
  [[nodiscard]] double memory_limit() const { return control_.memory_gigabytes * 1e9; }
  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::optional<double> seconds_left() const;

 private:
  /// When the job first saw that it should end, by the clock and in processor time.
  struct Notice {
    double seconds = 0;
    double processor_seconds = 0;
  };

  bool is_grace_over();

  Control control_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> steps_ = 0;
  std::atomic<std::uint64_t> effort_ = 0;
  std::atomic<bool> stoppable_ = false;
  std::atomic<bool> interrupted_ = false;
  std::mutex mutex_;
  Progress progress_;
  std::optional<Notice> notice_;
};

/// For a job whose time limit is meant for each of its parts.
inline Control without_time_limit(Control control) {
  control.time_limit.reset();
  return control;
}

}  // namespace rotcert::core
