#include "work.hpp"

#include <flint/flint.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#if !FLINT_USES_TLS
#error "FLINT must be built with thread-local storage, or threads would share its caches"
#endif

namespace rotcert::checker {
namespace {

struct Meter {
  const Options& options;
  std::atomic<std::uint64_t> spent = 0;
  std::atomic<bool> failed = false;
  std::mutex mutex{};
  std::uint64_t spent_at_start = 0;
  double expected = 0;
};

// Not passed as an argument, because every exact operation is metered, however deep it lies.
thread_local Meter* meter = nullptr;
thread_local std::uint64_t unreported = 0;
thread_local std::uint64_t reported = 0;

}  // namespace

void with_options(const Options& options, const std::function<void()>& task) {
  Meter own{options};
  const std::unique_ptr<Meter, void (*)(Meter*)> scope(meter = &own, [](Meter*) { meter = nullptr; });
  unreported = 0;
  task();
}

void spend(std::uint64_t work) {
  constexpr std::uint64_t batch = 1U << 14U;
  if ((unreported += work) < batch) return;
  reported += unreported;
  const std::uint64_t spent = meter->spent += std::exchange(unreported, 0);
  if (spent > meter->options.work_limit || meter->failed) undecided("within the work limit");
  const std::unique_lock lock(meter->mutex, std::try_to_lock);
  if (lock && meter->options.on_progress && meter->expected > 0)
    meter->options.on_progress(static_cast<double>(spent - meter->spent_at_start) / meter->expected);
}

std::uint64_t work_done() { return reported + unreported; }

void announce(double work) {
  meter->spent_at_start = meter->spent;
  meter->expected = work;
  if (meter->options.on_start) meter->options.on_start(work);
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  const auto serve = [&, shared = meter] {
    meter = shared;
    try {
      for (std::size_t i = next++; i < count && !meter->failed; i = next++) task(i);
    } catch (...) {
      if (!meter->failed.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>(count, meter->options.threads)) {
    helpers.emplace_back([&] {
      serve();
      flint_cleanup();
    });
  }
  serve();
  helpers.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace rotcert::checker
