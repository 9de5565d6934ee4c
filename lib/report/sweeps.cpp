#include "report/sweeps.hpp"

#include <fmt/core.h>

#include "report/facts.hpp"
#include "report/json.hpp"

namespace rotcert {

using namespace core;

std::vector<Step> core::steps_of(const Swept& swept) {
  std::vector<Step> steps;
  for (std::size_t i = 0; swept.axes.size() == 1 && i + 1 < swept.rows.size(); ++i) {
    const SweepRow& row = swept.rows[i];
    if (!row.exact || row.exact != swept.rows[i + 1].exact || row.trends[0] == Trend::unknown) continue;
    if (steps.empty() || steps.back().last != i) steps.push_back({i, i});
    steps.back().last = i + 1;
  }
  return steps;
}

bool core::has_intervals(const Swept& swept) {
  return std::ranges::any_of(swept.rows, [](const SweepRow& row) { return row.least.has_value(); });
}

std::string report(const Swept& result, Format format) {
  const auto rows_with = [&](const auto& test) { return std::ranges::count_if(result.rows, test); };
  const auto done = rows_with([](const SweepRow& row) { return row.stop == Stop::done; });
  const auto exact = rows_with([](const SweepRow& row) {
    return row.least ? row.least->exact && row.greatest->exact : row.exact.has_value();
  });
  const auto failed = rows_with([](const SweepRow& row) { return row.error.has_value(); });
  Facts facts;
  facts.add("points", fmt::format("{}, of which {} were computed now", result.rows.size(), result.computed));
  facts.add("at the width", fmt::format("{}, of which {} are exact", done, exact));
  Json json{{"format", report_format},     {"points", result.rows.size()},
            {"computed", result.computed}, {"done", done},
            {"exact_points", exact},       {"failed", failed},
            {"monotone", Json::object()},  {"plateaus", Json::array()}};
  for (std::size_t axis = 0; axis < result.axes.size() && !has_intervals(result); ++axis) {
    const auto proved = static_cast<std::size_t>(
        rows_with([&](const SweepRow& row) { return row.trends[axis] != Trend::unknown; }));
    const std::size_t gaps = result.rows.size() - result.rows.size() / result.axes[axis].points;
    facts.add("monotone in " + result.axes[axis].parameter,
              fmt::format("proved on {} of the {} gaps between neighbours", proved, gaps));
    json["monotone"][result.axes[axis].parameter] = {{"proved", proved}, {"gaps", gaps}};
  }
  const std::vector<Step> steps = steps_of(result);
  for (const auto& [first, last] : steps) {
    json["plateaus"].push_back({{"from", result.rows[first].values[0]},
                                {"to", result.rows[last].values[0]},
                                {"exact", *result.rows[first].exact}});
  }
  if (!steps.empty()) facts.add("proved plateaus", fmt::format("{}", steps.size()));
  add_caveats(json, result.assumptions, result.stop, result.notes);
  facts.add_caveats(result.assumptions, result.notes);
  return format == Format::json ? dump(json) : facts.laid_out(format);
}

}  // namespace rotcert
