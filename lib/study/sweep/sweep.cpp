#include "study/sweep/sweep.hpp"

#include <fmt/core.h>

#include "study/family.hpp"
#include "study/sweep/tighten.hpp"
#include "system/default_lift.hpp"

namespace rotcert::core {
namespace {

bool is_missing(const SweepRow& row) { return row.stop == Stop::interrupted; }

void summarise(const std::optional<std::string>& write_error, Swept& swept) {
  const auto missing = std::ranges::count_if(swept.rows, is_missing);
  const auto failed =
      std::ranges::count_if(swept.rows, [](const SweepRow& row) { return row.error.has_value(); });
  const auto short_rows = std::ranges::count_if(
      swept.rows, [](const SweepRow& row) { return !row.error && !is_missing(row) && row.stop != Stop::done; });
  for (const SweepRow& row : swept.rows) {
    merge_assumptions(swept.assumptions, row.assumptions);
    if (swept.stop == Stop::done || is_missing(row)) swept.stop = row.stop;
  }
  if (failed > 0) {
    const SweepRow& first =
        *std::ranges::find_if(swept.rows, [](const SweepRow& row) { return row.error.has_value(); });
    swept.notes.push_back(
        fmt::format("{} of the points failed, as marked in the rows. The first: {}", failed, *first.error));
  }
  if (short_rows > 0) {
    swept.notes.push_back(fmt::format(
        "{} of the points stopped short of the width; --retry with a longer --time-limit tries them again.",
        short_rows));
  }
  if (write_error) {
    swept.stop = Stop::out_of_reach;
    swept.notes.push_back(*write_error + ".");
  }
  if (missing > 0 || write_error) {
    swept.notes.push_back(
        fmt::format("Stopped short with {} of the points missing; the same command resumes.", missing));
  }
}

// The default lift may jump, or the maps fold, at some points of the grid only. Rows do not say so.
void note_how_points_were_read(const Grid& grid, Swept& swept, Job& outer) {
  constexpr std::size_t most_points = 4096;
  const std::size_t points = std::min(grid.size(), most_points);
  Job job(outer.control_for_part(grid.time_for_each_point()));
  job.allow_stop();
  const Watch watch = job.watch();
  bool may_jump = true;
  bool may_fold = true;
  try {
    for (std::size_t i = 0; i < points && (may_jump || may_fold); ++i) {
      const std::size_t index = points == 1 ? 0 : (grid.size() - 1) * i / (points - 1);
      if (!swept.rows[index].enclosure) continue;
      const Model model = build_model(grid.system_at(index), Folds::allowed_under_noise);
      if (may_fold && model.fold)
        swept.notes.push_back("This holds at some of the points. " + note_on_fold(model.fold->status()));
      may_fold = may_fold && is_noise(model.base) && !model.fold;
      if (!may_jump) continue;
      const DefaultLift lift(model, grid.options().lift);
      may_jump = lift.is_chosen() && !lift.jumps();
      if (lift.jumps() && std::ranges::count(swept.notes, lift.notes().back()) == 0)
        swept.notes.push_back(lift.notes().back());
    }
  } catch (const Stopped&) {
    return;
  } catch (const InputError&) {
    // A row from an earlier release may be for a map that is refused now.
    return;
  }
}

Swept run(const System& system, const SweepOptions& options, const Dispatch& dispatch, Job& job) {
  const Grid grid(system, options);
  Swept swept{system.name(), options.axes, {}, grid.has_ids(), 0, Stop::done, {}, grid.notes()};
  swept.rows.reserve(grid.size());
  for (std::size_t index = 0; index < grid.size(); ++index) swept.rows.push_back(grid.blank_row(index));
  std::optional<SweepFile> file;
  if (options.output) {
    check_writable(*options.output);
    file.emplace(grid, *options.output, swept.rows);
  }
  std::vector<std::size_t> wanted;
  for (std::size_t index = 0; index < grid.size(); ++index) {
    if (is_missing(swept.rows[index]) || (options.retry && swept.rows[index].stop != Stop::done))
      wanted.push_back(index);
  }

  std::mutex keeping;
  std::optional<std::string> write_error;
  const auto try_writing = [&](const std::function<void()>& write) {
    try {
      if (file && !write_error) write();
    } catch (const InputError& error) {
      write_error = error.what();
    }
    return !write_error;
  };
  const auto keep = [&](PlacedRow placed) {
    const std::scoped_lock lock(keeping);
    if (is_missing(placed.row) || !try_writing([&] { file->append(placed.row); })) return false;
    swept.rows[placed.index] = std::move(placed.row);
    job.set_activity(
        fmt::format("{} of {} points", grid.size() - wanted.size() + ++swept.computed, grid.size()));
    return true;
  };
  dispatch(grid, wanted, keep, job);

  if (std::ranges::none_of(swept.rows, is_missing)) {
    if (!tighten(grid, swept.rows, job)) {
      swept.notes.emplace_back(
          "Monotonicity in a parameter was not settled in the time of one point, so some rows do not tighten "
          "each other.");
    }
    try_writing([&] { file->finish(swept.rows); });
  }
  note_how_points_were_read(grid, swept, job);
  summarise(write_error, swept);
  if (job.is_interrupted()) swept.stop = Stop::interrupted;
  return swept;
}

}  // namespace

void dispatch_locally(const Grid& grid, std::span<const std::size_t> indices,
                      const std::function<bool(PlacedRow)>& keep, Job& job) {
  std::atomic<bool> going = true;
  parallel_for(indices.size(), [&](std::size_t i) {
    if (going && (job.is_interrupted() || !keep({indices[i], grid.compute(indices[i], job)}))) going = false;
  });
}

Swept sweep_with(const System& system, const SweepOptions& options, const Dispatch& dispatch) {
  Job job(without_time_limit(options.control));
  Swept swept;
  job.run([&] { swept = run(system, options, dispatch, job); });
  return swept;
}

}  // namespace rotcert::core

namespace rotcert {

Swept sweep(const System& system, const SweepOptions& options) {
  return core::sweep_with(system, options, core::dispatch_locally);
}

}  // namespace rotcert
