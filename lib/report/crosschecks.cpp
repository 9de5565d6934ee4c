#include <fmt/core.h>

#include "report/facts.hpp"
#include "report/json.hpp"
#include "study/family/family.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

namespace {

Json checked_json(const Crosschecked& result) {
  Json json{
      {"format", report_format},       {"verdict", name_of(result.verdict)},      {"value", result.value},
      {"tolerance", result.tolerance}, {"correct_places", result.correct_places}, {"hints", result.hints}};
  json.update(json_of(result.certified));
  return json;
}

std::string_view verdict_of(const CheckedRow& row) {
  if (row.error) return "error";
  return name_of(row.result ? row.result->verdict : Verdict::undecided);
}

std::string places_text(const Crosschecked& result) {
  return fmt::format("{} decimal place{}", result.correct_places, result.correct_places == 1 ? "" : "s");
}

std::string row_text(const CheckedRow& row) {
  if (row.error) return fmt::format("{}: {}", verdict_of(row), *row.error);
  const Crosschecked& result = *row.result;
  std::vector<std::string> parts{fmt::format("{}: {}{}value={} (tolerance {}) is right to {}; rho is in {}.",
                                             verdict_of(row), joined(row.settings, " "),
                                             row.settings.empty() ? "" : " ", result.value, result.tolerance,
                                             places_text(result), text_of(result.certified.enclosure))};
  parts.insert(parts.end(), result.hints.begin(), result.hints.end());
  return joined(parts, " ");
}

}  // namespace

std::string report(const Crosschecked& result, Format format) {
  if (format == Format::json) return dump(checked_json(result));
  const Certified& certified = result.certified;
  Facts facts;
  facts.add("verdict", std::string(name_of(result.verdict)));
  facts.add("value", fmt::format("{}, with tolerance {}", result.value, result.tolerance));
  facts.add("digits right", places_text(result));
  facts.add(certified.monotone ? "rotation number in" : "averages in", text_of(certified.enclosure));
  if (certified.exact) facts.add("exactly", *certified.exact);
  facts.add("lift", name_of(certified.lift));
  facts.say(result.hints);
  facts.add_caveats(certified.assumptions, certified.notes);
  return facts.laid_out(format);
}

std::string report(const CheckedTable& result, Format format) {
  std::map<std::string_view, std::size_t> totals;
  std::vector<std::string> assumptions;
  std::vector<std::string> notes = result.notes;
  Json rows = Json::array();
  Facts facts;
  for (const CheckedRow& row : result.rows) {
    ++totals[verdict_of(row)];
    if (row.result) merge_assumptions(assumptions, row.result->certified.assumptions);
    if (format != Format::json) {
      if (row.result || row.error) facts.add(fmt::format("line {}", row.line), row_text(row));
      continue;
    }
    Json& json = rows.emplace_back(Json{{"line", row.line},
                                        {"verdict", verdict_of(row)},
                                        {"settings", row.settings},
                                        {"error", json_of(row.error)}});
    if (row.result) json.update(checked_json(*row.result));
  }
  if (format == Format::json) {
    return dump(
        {{"format", report_format}, {"rows", std::move(rows)}, {"assumptions", assumptions}, {"notes", notes}});
  }
  std::vector<std::string> counts;
  counts.reserve(totals.size());
  for (const auto& [verdict, total] : totals)
    counts.push_back(fmt::format("{} {}", total, verdict == "error" ? "in error" : verdict));
  facts.add("in all", joined(counts, ", "));
  facts.add_caveats(assumptions, notes);
  return facts.laid_out(format);
}

}  // namespace rotcert
