#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <optional>

namespace rotcert::cli {

/// Keeps one thread out of a job and its arena, for a library such as MPI that must be called on that thread.
class Funnel {
 public:
  /// Runs `work` on a new thread, and makes its calls on this one until it ends. Throws what it throws.
  void run(const std::function<void()>& work);
  /// From within that work, on one thread at a time: has `task` run, and waits for it.
  void call(const std::function<void()>& task);

 private:
  // An empty task ends the run.
  void post(std::packaged_task<void()> task);
  std::packaged_task<void()> take();

  std::mutex mutex_;
  std::condition_variable posted_;
  std::optional<std::packaged_task<void()>> task_;
};

}  // namespace rotcert::cli
