#pragma once

#include "check.hpp"

/// Threads, progress and the work limit. No bound rests on any of them.
namespace rotcert::checker {

/// Runs `task` under these options. The functions below may be called only within it.
void with_options(const Options& options, const std::function<void()>& task);

/// Throws a Rejection once the work limit is passed, or another thread has failed.
void spend(std::uint64_t work);
/// All that this thread has spent. It measures budgets, so that no verdict depends on the clock.
std::uint64_t work_done();
void announce(double work);

/// Returns only if task(i) has returned for every i below `count`.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace rotcert::checker
