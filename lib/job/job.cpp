#include "job/job.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <ctime>

#include "arithmetic/environment.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

constexpr double seconds_between_reports = 0.2;
// Both must pass, so that a small job gets its first result on a busy machine too.
constexpr double grace_seconds = 0.5;
constexpr double grace_processor_seconds = 0.2;

}  // namespace

Job::Job(Control control) : control_(std::move(control)) {
  if (control_.time_limit && !(control_.time_limit->count() >= 0))
    throw InputError("the time limit must not be negative");
}

unsigned Job::threads() const {
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return control_.threads == 0 ? cores : std::min(control_.threads, cores);
}

void Job::run(const std::function<void()>& work) const {
  const FloatEnvironment outer;
  const auto size = static_cast<int>(threads());
  const auto guarded = [&] {
    const FloatEnvironment inner;
    const Watch unwatched({});
    try {
      work();
    } catch (const Stopped& stopped) {
      throw StoppedError(std::string("stopped ") +
                             (stopped.reason == Stop::time_limit ? "at the time limit" : "by an interrupt") +
                             " before anything was proved",
                         stopped.reason);
    }
  };
  // Making an arena costs more than a small job does, so one of the right size is kept.
  if (size == tbb::this_task_arena::max_concurrency()) return tbb::this_task_arena::isolate(guarded);
  tbb::task_arena(size).execute(guarded);
}

void Job::record(std::uint64_t steps, double effort) {
  steps_ += steps;
  effort_ += static_cast<std::uint64_t>(effort);
}

bool Job::is_interrupted() {
  if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) {
    // The callbacks may work with formulas, and must not come back here.
    const Watch unwatched({});
    if (control_.interrupted && control_.interrupted()) interrupted_ = true;
    if (control_.on_progress && seconds() >= progress_.seconds + seconds_between_reports) {
      progress_.seconds = seconds();
      control_.on_progress(progress_);
    }
  }
  return interrupted_;
}

Control Job::control_for_part(std::optional<std::chrono::duration<double>> time_limit) {
  return {control_.threads, time_limit, [this] { return is_interrupted(); }, {}, control_.memory_gigabytes};
}

bool Job::is_grace_over() {
  const Notice now{seconds(), static_cast<double>(std::clock()) / CLOCKS_PER_SEC};
  const std::scoped_lock lock(mutex_);
  if (!notice_) notice_ = now;
  return now.seconds >= notice_->seconds + grace_seconds &&
         now.processor_seconds >= notice_->processor_seconds + grace_processor_seconds;
}

void Job::poll() {
  const bool interrupted = is_interrupted();
  if (!interrupted && seconds_left().value_or(1) > 0) return;
  if (stoppable_ || is_grace_over()) throw Stopped{interrupted ? Stop::interrupted : Stop::time_limit};
}

void Job::set_activity(std::string activity) {
  const std::scoped_lock lock(mutex_);
  progress_.activity = std::move(activity);
}

void Job::allow_stop(std::optional<Enclosure> best) {
  const std::scoped_lock lock(mutex_);
  progress_.enclosure = std::move(best);
  stoppable_ = true;
}

double Job::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::optional<double> Job::seconds_left() const {
  if (!control_.time_limit) return std::nullopt;
  return control_.time_limit->count() - seconds();
}

}  // namespace rotcert::core
