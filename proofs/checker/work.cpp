#include "work.hpp"

#include <flint/flint.h>
#include <flint/ulong_extras.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <numeric>
#include <thread>
#include <utility>

#include "forecast.hpp"
#include "outlook.hpp"

#if !FLINT_USES_TLS
#error "FLINT must be built with thread-local storage, or threads would share its caches"
#endif

namespace rotcert::checker {
namespace {

struct Meter {
  const Options& options;
  std::atomic<std::uint64_t> spent = 0;
  std::atomic<bool> failed = false;
  /// Guards all that follows.
  std::mutex mutex{};
  PieceRecord whole{};
  Forecaster forecaster{options};
  int busy_threads = 1;
  /// The work that one of them has done, on average.
  double done_by_each = 0;
};

// Not passed as arguments, because every exact operation is metered, however deep it lies.
thread_local Meter* meter = nullptr;
thread_local PieceRecord* current_piece = nullptr;
thread_local std::uint64_t unreported = 0;
thread_local std::uint64_t reported = 0;

// A whole batch goes to the piece in which it ends, which is fair on average.
void report_batch(double work) {
  const std::scoped_lock lock(meter->mutex);
  book(*current_piece, work);
  meter->done_by_each += work / std::max(meter->busy_threads, 1);
  if (meter->forecaster.is_due()) meter->forecaster.observe(meter->done_by_each, work_left(meter->whole));
}

StageRecord* open_record(StageRecord record) {
  const std::scoped_lock lock(meter->mutex);
  record.owner = current_piece;
  return &current_piece->stages.emplace_back(std::move(record));
}

void close_record(const StageRecord* record) {
  const std::scoped_lock lock(meter->mutex);
  record->owner->stages.remove_if([&](const StageRecord& other) { return &other == record; });
}

void change_busy_threads(int change) {
  const std::scoped_lock lock(meter->mutex);
  meter->busy_threads += change;
}

// While it lives, this thread's work is booked to one piece of the stage.
class RunningPiece {
 public:
  RunningPiece(StageRecord& stage, double planned) : outer_(current_piece) {
    const std::scoped_lock lock(meter->mutex);
    piece_ = stage.running.insert(stage.running.end(), {planned, &stage});
    current_piece = &*piece_;
  }
  RunningPiece(const RunningPiece&) = delete;
  RunningPiece& operator=(const RunningPiece&) = delete;
  ~RunningPiece() {
    const std::scoped_lock lock(meter->mutex);
    StageRecord& stage = *piece_->stage;
    stage.planned_for_done += piece_->planned;
    stage.spent_on_done += piece_->spent + piece_->searched;
    stage.running.erase(piece_);
    current_piece = outer_;
  }

 private:
  PieceRecord* outer_;
  std::list<PieceRecord>::iterator piece_;
};

// A step near count / golden ratio, and coprime to it. Its multiples meet every index once, and the first few
// are a fair sample of all.
std::size_t spreading_step(std::size_t count) {
  constexpr double golden = 0.6180339887498949;
  auto step = static_cast<std::size_t>(golden * static_cast<double>(count));
  while (std::gcd(step, count) != 1) ++step;
  return step;
}

}  // namespace

void with_options(const Options& options, const std::function<void()>& task) {
  Meter own{options};
  const std::unique_ptr<Meter, void (*)(Meter*)> scope(meter = &own, [](Meter*) {
    meter = nullptr;
    current_piece = nullptr;
  });
  current_piece = &own.whole;
  reported += std::exchange(unreported, 0);
  task();
}

void spend(std::uint64_t work) {
  constexpr std::uint64_t batch = 1U << 14U;
  if ((unreported += work) < batch) return;
  const std::uint64_t fresh = std::exchange(unreported, 0);
  reported += fresh;
  if ((meter->spent += fresh) > meter->options.work_limit || meter->failed) undecided("within the work limit");
  report_batch(static_cast<double>(fresh));
}

std::uint64_t work_done() { return reported + unreported; }

Stage::Stage(std::size_t count, double work) : count_(count), record_(open_record({.planned = work})) {}

Stage::Stage(std::vector<double> work_of_each)
    : count_(work_of_each.size()),
      work_of_each_(std::move(work_of_each)),
      record_(open_record({.planned = std::reduce(work_of_each_.begin(), work_of_each_.end())})) {}

Stage::~Stage() { close_record(record_); }

void Stage::run(std::size_t piece, const std::function<void()>& task) const {
  const RunningPiece running(*record_, work_of_each_.empty()
                                           ? record_->planned.value_or(0) / static_cast<double>(count_)
                                           : work_of_each_.at(piece));
  task();
}

void Stage::run_in_order(const IndexedTask& task) const {
  for (std::size_t i = 0; i < count_; ++i) run(i, [&] { task(i); });
}

void Stage::expect_threads() const {
  const std::scoped_lock lock(meter->mutex);
  record_->lanes =
      static_cast<double>(std::max<std::size_t>(std::min<std::size_t>(count_, meter->options.threads), 1));
}

void Stage::run_in_parallel(const IndexedTask& task) const {
  if (count_ == 0) return;
  expect_threads();
  const std::size_t step = spreading_step(count_);
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  const auto serve = [&, shared = meter] {
    meter = shared;
    change_busy_threads(1);
    try {
      for (std::size_t turn = next++; turn < count_ && !meter->failed; turn = next++) {
        const std::size_t i = n_mulmod2(turn, step, count_);
        run(i, [&] { task(i); });
      }
    } catch (...) {
      if (!meter->failed.exchange(true)) failure = std::current_exception();
    }
    change_busy_threads(-1);
  };
  change_busy_threads(-1);
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>(count_, meter->options.threads)) {
    helpers.emplace_back([&] {
      serve();
      flint_cleanup();
    });
  }
  serve();
  helpers.clear();
  change_busy_threads(1);
  if (failure) std::rethrow_exception(failure);
  // Pieces are skipped after any failure, even one that another stage holds.
  if (meter->failed) undecided("the pieces that were left after a failure");
}

Search::Search() : record_(open_record({.is_search = true})) {}

Search::Search(std::uint64_t budget)
    : record_(open_record({.is_search = true, .budget = static_cast<double>(budget)})) {}

Search::~Search() { close_record(record_); }

void Search::expect_further(double work) const {
  const std::scoped_lock lock(meter->mutex);
  record_->planned = record_->spent + work;
}

}  // namespace rotcert::checker
