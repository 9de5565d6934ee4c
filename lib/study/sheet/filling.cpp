#include "study/sheet/filling.hpp"
#include <fmt/core.h>
#include "study/family/family.hpp"

namespace rotcert::core {

void dispatch_locally(const Sheet& sheet, std::span<const std::size_t> indices,
                      const std::function<bool(const PlacedRow&)>& keep, Job& job) {
  std::atomic<bool> going = true;
  parallel_for(indices.size(), [&](std::size_t i) {
    if (!going) return;
    auto fields = job.is_interrupted() ? std::nullopt : sheet.compute(indices[i], job);
    if (!fields || !keep({indices[i], std::move(*fields)})) going = false;
  });
}

Filling::Filling(const Sheet& sheet, const std::optional<std::filesystem::path>& output,
                 std::function<void(const PlacedRow&)> take)
    : sheet_(sheet), take_(std::move(take)), stops_(sheet.size(), Stop::interrupted) {
  if (!output) return;
  check_writable(*output);
  file_.emplace(sheet, *output, [&](const PlacedRow& placed) { keep(placed); });
}

void Filling::keep(const PlacedRow& placed) {
  stops_[placed.index] = RowStatus::read(placed.fields).stop;
  take_(placed);
}

bool Filling::try_writing(const std::function<void()>& write) {
  try {
    if (file_ && !write_error_) write();
  } catch (const InputError& error) {
    write_error_ = error.what();
  }
  return !write_error_;
}

void Filling::run(const Dispatch& dispatch, bool retry, Job& job) {
  std::vector<std::size_t> wanted;
  for (std::size_t index = 0; index < stops_.size(); ++index) {
    if (stops_[index] == Stop::interrupted || (retry && stops_[index] != Stop::done)) wanted.push_back(index);
  }
  std::mutex keeping;
  const auto write_and_keep = [&](const PlacedRow& placed) {
    const std::scoped_lock lock(keeping);
    if (!try_writing([&] { file_->append(placed.fields); })) return false;
    keep(placed);
    job.set_activity(
        fmt::format("{} of {} points", stops_.size() - wanted.size() + ++computed_, stops_.size()));
    return true;
  };
  dispatch(sheet_, wanted, write_and_keep, job);
}

void Filling::finish(const std::function<Fields(std::size_t index)>& row_at) {
  try_writing([&] { file_->finish(row_at); });
}

Filling::Summary Filling::summary(const std::function<RowStatus(std::size_t index)>& status_at) const {
  Summary summary{computed_, Stop::done, {}, {}};
  std::size_t missing = 0;
  std::size_t errors = 0;
  std::size_t short_rows = 0;
  std::string first_error;
  for (std::size_t index = 0; index < stops_.size(); ++index) {
    const RowStatus status = status_at(index);
    merge_assumptions(summary.assumptions, status.assumptions);
    if (summary.stop == Stop::done || status.stop == Stop::interrupted) summary.stop = status.stop;
    if (status.error && errors++ == 0) first_error = *status.error;
    if (!status.error && status.stop != Stop::done) ++(status.stop == Stop::interrupted ? missing : short_rows);
  }
  if (errors > 0)
    summary.notes.push_back(
        fmt::format("{} of the points failed, as marked in the rows. The first: {}", errors, first_error));
  if (short_rows > 0) {
    summary.notes.push_back(fmt::format(
        "{} of the points stopped short of the width; --retry with a longer --time-limit tries them again.",
        short_rows));
  }
  if (write_error_) {
    summary.stop = Stop::out_of_reach;
    summary.notes.push_back(*write_error_ + ".");
  }
  if (missing > 0 || write_error_)
    summary.notes.push_back(
        fmt::format("Stopped short with {} of the points missing; the same command resumes.", missing));
  return summary;
}

}  // namespace rotcert::core
