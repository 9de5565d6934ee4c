#pragma once

#include <vector>

#include "check.hpp"

/// Threads, the work limit, and the plan of work behind the forecast. No bound rests on any of them.
namespace rotcert::checker {

struct StageRecord;

/// Runs `task` under these options. All that follows may be used only within it.
void with_options(const Options& options, const std::function<void()>& task);

/// Throws a Rejection once the work limit is passed, or another thread has failed.
void spend(std::uint64_t work);
/// All that this thread has spent. It measures budgets, so that no verdict depends on the clock.
std::uint64_t work_done();

using IndexedTask = std::function<void(std::size_t)>;

/// Pieces of work that lie ahead. The forecast counts them from now on, and corrects the plan by what the first
/// ones take. So the proportions matter more than the amounts, and neither changes what is done.
class Stage {
 public:
  /// `count` pieces, which together take about `work`.
  Stage(std::size_t count, double work);
  explicit Stage(std::vector<double> work_of_each);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

  /// Does one piece, on this thread.
  void run(std::size_t piece, const std::function<void()>& task) const;
  /// Each returns only if task(i) has returned for every piece i.
  void run_in_order(const IndexedTask& task) const;
  void run_in_parallel(const IndexedTask& task) const;
  /// Tells the forecast beforehand that the pieces will run in parallel.
  void expect_threads() const;

 private:
  std::size_t count_;
  /// Empty if the pieces are alike.
  std::vector<double> work_of_each_;
  StageRecord* record_;
};

/// Work that goes on until it succeeds, and comes on top of any plan.
class Search {
 public:
  Search();
  explicit Search(std::uint64_t budget);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  void expect_further(double work) const;

 private:
  StageRecord* record_;
};

/// For pieces of which nothing is known beforehand.
inline void parallel_for(std::size_t count, const IndexedTask& task) {
  Stage(count, static_cast<double>(count)).run_in_parallel(task);
}

}  // namespace rotcert::checker
