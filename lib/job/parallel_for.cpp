#include "job/parallel_for.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <future>

#include "arithmetic/environment.hpp"
#include "job/watch.hpp"

namespace rotcert::core {

#ifdef ROTCERT_PLAIN_THREADS
// For the thread sanitizer, which cannot see the synchronisation inside a packaged oneTBB.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  const Watch::Look look = Watch::current();
  const auto work = [&] {
    const FloatEnvironment environment;
    const Watch watch(look);
    for (std::size_t index = next++; index < count; index = next++) task(index);
  };
  std::future<void> other = std::async(count > 1 ? std::launch::async : std::launch::deferred, work);
  work();
  other.get();
}
#else
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  // A cancelled loop returns as if it had finished. Its own context keeps an outer failure from cancelling it.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const Watch::Look look = Watch::current();
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(
        tbb::blocked_range<std::size_t>(0, count),
        [&](const tbb::blocked_range<std::size_t>& range) {
          const FloatEnvironment environment;
          const Watch watch(look);
          for (std::size_t index = range.begin(); index != range.end(); ++index) task(index);
        },
        tbb::simple_partitioner(), context);
  });
}

#endif

}  // namespace rotcert::core
