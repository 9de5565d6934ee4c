#pragma once

#include <atomic>
#include <mutex>

#include "rotcert/rotcert.hpp"

namespace rotcert::python {

/// The options that all commands share, and the way to watch and stop one from another thread. Nothing here
/// touches Python, so the library's threads never wait for the interpreter's lock.
class Call {
 public:
  Call(Method chosen, Lift asked, std::uint64_t acceleration, unsigned threads, std::optional<double> seconds,
       std::optional<double> gigabytes)
      : method(chosen), lift(std::move(asked)), accelerate(acceleration) {
    control.threads = threads;
    if (seconds) control.time_limit = std::chrono::duration<double>(*seconds);
    control.memory_gigabytes = gigabytes.value_or(control.memory_gigabytes);
    control.interrupted = [this] { return is_interrupted_.load(); };
    control.on_progress = [this](const Progress& progress) {
      say(progress.activity + (progress.enclosure ? ", width " + progress.enclosure->width().decimal() : ""));
    };
  }

  void interrupt() { is_interrupted_ = true; }

  void say(std::string activity) {
    const std::scoped_lock lock(mutex_);
    activity_ = std::move(activity);
  }

  [[nodiscard]] std::string activity() {
    const std::scoped_lock lock(mutex_);
    return activity_;
  }

  Method method;
  Lift lift;
  std::uint64_t accelerate;
  Control control;

 private:
  std::atomic<bool> is_interrupted_ = false;
  std::mutex mutex_;
  std::string activity_;
};

}  // namespace rotcert::python
