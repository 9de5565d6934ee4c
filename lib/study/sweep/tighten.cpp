#include "study/sweep/tighten.hpp"

#include "arithmetic/decimal.hpp"
#include "study/family/family.hpp"

namespace rotcert::core {
namespace {

// The rows along one axis, with the other parameter fixed.
struct Line {
  std::size_t axis = 0;
  std::vector<std::size_t> indices;
};

std::vector<Line> lines_of(const Grid& grid) {
  std::vector<Line> lines;
  for (std::size_t axis = 0; axis < grid.options().axes.size(); ++axis) {
    for (std::size_t first = 0; first < grid.size(); ++first) {
      if (grid.place(first, axis) != 0) continue;
      Line& line = lines.emplace_back(Line{axis, {}});
      for (std::size_t i = 0; i < grid.options().axes[axis].points; ++i)
        line.indices.push_back(first + i * grid.stride(axis));
    }
  }
  return lines;
}

// A lift that jumps somewhere along the run leaves the stretches on both sides of the jump.
void prove_trends(const Grid& grid, std::size_t axis, std::span<const std::size_t> run,
                  std::vector<SweepRow>& rows) {
  if (run.size() < 2) return;
  const auto found =
      MapFamily::between(grid.system_at(run.front()), grid.options().axes[axis].parameter,
                         grid.value(run.front(), axis), grid.value(run.back(), axis), grid.options().lift);
  if (const auto* family = std::get_if<MapFamily>(&found)) {
    // A row may rest only on the assumptions that it names.
    const auto names_all = [&](std::size_t index) { return rows[index].assumptions == family->assumptions(); };
    const Trend trend = std::ranges::all_of(run, names_all) ? family->trend() : Trend::unknown;
    for (const std::size_t index : run.first(run.size() - 1)) rows[index].trends[axis] = trend;
  } else if (std::get<MapFamily::Obstacle>(found) == MapFamily::Obstacle::lift && run.size() > 2) {
    prove_trends(grid, axis, run.first(run.size() / 2 + 1), rows);
    prove_trends(grid, axis, run.subspan(run.size() / 2), rows);
  }
}

// rho(below) <= rho(above). Returns whether either row has changed.
bool share(SweepRow& below, SweepRow& above) {
  const Range low = to_range(*below.enclosure);
  const Range high = to_range(*above.enclosure);
  if (low.lower.value > high.upper.value) throw std::logic_error("two rows contradict a proved trend");
  const bool raises = low.lower.value > high.lower.value;
  const bool lowers = high.upper.value < low.upper.value;
  if (raises) above.enclosure->lower = below.enclosure->lower;
  if (lowers) below.enclosure->upper = above.enclosure->upper;
  return raises || lowers;
}

// Rows between two with one exact value, along one trend, have that value.
void fill_plateaus(const Line& line, std::vector<SweepRow>& rows) {
  std::optional<std::size_t> start;
  for (std::size_t i = 0; i < line.indices.size(); ++i) {
    const SweepRow& row = rows[line.indices[i]];
    if (start && row.exact == rows[line.indices[*start]].exact) {
      for (std::size_t between = *start + 1; between < i; ++between)
        rows[line.indices[between]].exact = row.exact;
    }
    if (row.exact) start = i;
    if (start && (row.trends[line.axis] == Trend::unknown ||
                  row.trends[line.axis] != rows[line.indices[*start]].trends[line.axis])) {
      start.reset();
    }
  }
}

}  // namespace

bool tighten(const Grid& grid, std::vector<SweepRow>& rows, Job& job) {
  const std::vector<Line> lines = lines_of(grid);
  job.set_activity("proving monotonicity");
  std::atomic<std::size_t> unfinished = 0;
  parallel_for(lines.size(), [&](std::size_t i) {
    const std::vector<std::size_t>& indices = lines[i].indices;
    for (auto first = indices.begin(); first != indices.end() && !job.is_interrupted();) {
      const auto last =
          std::find_if(first, indices.end(), [&](std::size_t index) { return !rows[index].enclosure; });
      Job part(job.control_for_part(grid.time_for_each_point()));
      part.allow_stop();
      try {
        part.watched([&] { prove_trends(grid, lines[i].axis, {first, last}, rows); });
      } catch (const Stopped&) {
        ++unfinished;
      }
      first = last == indices.end() ? last : last + 1;
    }
  });
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Line& line : lines) {
      const auto share_after = [&](std::size_t i) {
        SweepRow& row = rows[line.indices[i]];
        SweepRow& next = rows[line.indices[i + 1]];
        const Trend trend = row.trends[line.axis];
        if (trend != Trend::unknown && (trend == Trend::rising ? share(row, next) : share(next, row)))
          changed = true;
      };
      for (std::size_t i = 0; i + 1 < line.indices.size(); ++i) share_after(i);
      for (std::size_t i = line.indices.size() - 1; i > 0; --i) share_after(i - 1);
    }
  }
  for (const Line& line : lines) fill_plateaus(line, rows);
  for (SweepRow& row : rows) {
    if (row.enclosure && width_of(to_range(*row.enclosure)) <= grid.width()) row.stop = Stop::done;
  }
  return unfinished == 0;
}

}  // namespace rotcert::core
