#include "study/sweep/sweep.hpp"

#include "method/problem.hpp"
#include "study/sweep/tighten.hpp"
#include "system/default_lift.hpp"

namespace rotcert::core {
namespace {

// The default lift may jump, or the maps fold, at some points of the grid only. Rows do not say so.
void note_how_points_were_read(const Grid& grid, Swept& swept, Job& outer) {
  constexpr std::size_t most_points = 4096;
  const std::size_t points = std::min(grid.size(), most_points);
  Job job(outer.control_for_part(grid.time_for_each_point()));
  job.allow_stop();
  const Watch watch = job.watch();
  bool may_jump = true;
  bool may_fold = !grid.options().interval;
  try {
    for (std::size_t i = 0; i < points && (may_jump || may_fold); ++i) {
      const std::size_t index = points == 1 ? 0 : (grid.size() - 1) * i / (points - 1);
      if (!swept.rows[index].enclosure) continue;
      const Model model = build_model(grid.system_at(index), Folds::allowed);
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
  Filling filling(grid, options.output,
                  [&](const PlacedRow& placed) { swept.rows[placed.index] = grid.row_of(placed); });
  filling.run(dispatch, options.retry, job);
  if (filling.is_complete()) {
    if (!options.interval && !tighten(grid, swept.rows, job)) {
      swept.notes.emplace_back(
          "Monotonicity in a parameter was not settled in the time of one point, so some rows do not tighten "
          "each other.");
    }
    filling.finish([&](std::size_t index) { return grid.fields_of(swept.rows[index]); });
  }
  note_how_points_were_read(grid, swept, job);
  const Filling::Summary summary = filling.summary([&](std::size_t index) {
    const SweepRow& row = swept.rows[index];
    return RowStatus{row.stop, row.error, row.assumptions};
  });
  swept.computed = summary.computed;
  swept.stop = job.is_interrupted() ? Stop::interrupted : summary.stop;
  swept.assumptions = summary.assumptions;
  swept.notes.insert(swept.notes.end(), summary.notes.begin(), summary.notes.end());
  return swept;
}

}  // namespace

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
