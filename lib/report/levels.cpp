#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "report/facts.hpp"
#include "report/json.hpp"
#include "report/latex.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

namespace {

// Contains the distance between the two ends.
std::optional<Enclosure> length_of(const LevelSet& set) {
  if (!set.locked) return std::nullopt;
  const Range length = to_range(*set.right) - to_range(*set.left);
  const Rational scale = width_of(length) > 0 ? width_of(length) : length.lower.value;
  return to_enclosure(length, places_for(std::min(scale, Rational(1))));
}

Json set_json(const LevelSet& set) {
  return {{"taken", name_of(set.taken)},
          {"left", json_of(set.left)},
          {"right", json_of(set.right)},
          {"locked", set.locked},
          {"length", json_of(length_of(set))},
          {"connected", set.connected},
          {"from", set.from},
          {"to", set.to}};
}

std::string row_summary(const TongueRow& row) {
  if (row.error) return "error: " + *row.error;
  if (!row.set) return "not reached";
  if (row.set->taken == Taken::never) return fmt::format("never taken in [{}, {}]", row.set->from, row.set->to);
  return fmt::format("from {} to {}{}", text_of(*row.set->left), text_of(*row.set->right),
                     row.set->locked                ? ", locked"
                     : row.set->taken == Taken::yes ? ""
                                                    : ", if it is taken");
}

}  // namespace

std::string report(const Solved& result, Format format, std::string_view sha256) {
  if (format == Format::latex) return latex_of(result, sha256);
  const LevelSet& set = result.set;
  if (format == Format::json) {
    Json json{{"format", report_format}, {"parameter", result.parameter}, {"value", result.value}};
    if (result.ids) json["ids"] = {{"exact", *result.ids}};
    json.update(set_json(set));
    json.update(
        {{"lift", name_of(result.lift)}, {"accelerate", result.accelerate}, {"seconds", result.seconds}});
    add_caveats(json, result.assumptions, result.stop, result.notes);
    return dump(std::move(json), sha256);
  }
  Facts facts;
  facts.add("rotation number", result.value);
  if (result.ids) facts.add("density of states", *result.ids);
  facts.add(set.taken == Taken::never ? "is never taken for"
            : set.taken == Taken::yes ? "is taken for some"
                                      : "may be taken for",
            fmt::format("{} in [{}, {}]", result.parameter, set.from, set.to));
  if (set.left && set.right) {
    facts.add("left end in", text_of(*set.left));
    facts.add("right end in", text_of(*set.right));
    facts.add("locked", !set.locked     ? "not proved"
                        : set.connected ? "yes, at every value between them"
                                        : "at more than one value");
    if (const auto length = length_of(set)) facts.add("their distance in", text_of(*length));
  }
  facts.add_lift(result.lift, result.accelerate);
  facts.add_caveats(result.assumptions, result.notes, sha256);
  return title_of(result.proof) + facts.laid_out(format);
}

// Along a second parameter the rows are many, and are in the file.
std::string report(const Tongues& result, Format format) {
  const auto done = std::ranges::count(result.rows, Stop::done, &TongueRow::stop);
  const auto failed =
      std::ranges::count_if(result.rows, [](const TongueRow& row) { return row.error.has_value(); });
  const auto locked =
      std::ranges::count_if(result.rows, [](const TongueRow& row) { return row.set && row.set->locked; });
  Json json{{"format", report_format},
            {"parameter", result.parameter},
            {"points", result.rows.size()},
            {"computed", result.computed},
            {"done", done},
            {"locked_points", locked},
            {"failed", failed}};
  Facts facts;
  facts.add("points", fmt::format("{}, of which {} were computed now", result.rows.size(), result.computed));
  facts.add("at the width", fmt::format("{}, of which {} are locked", done, locked));
  for (const TongueRow& row : result.rows) {
    if (result.along) break;
    Json entry{{result.is_ids ? "ids" : "value", row.value}};
    if (row.set) entry.update(set_json(*row.set));
    entry.update({{"stop", name_of(row.stop)}, {"error", json_of(row.error)}});
    json["rows"].push_back(std::move(entry));
    facts.add(fmt::format("{} {}", result.is_ids ? "states" : "rho", row.value),
              fmt::format("{} {}", result.parameter, row_summary(row)));
  }
  add_caveats(json, result.assumptions, result.stop, result.notes);
  facts.add_caveats(result.assumptions, result.notes);
  return format == Format::json ? dump(json) : facts.laid_out(format);
}

}  // namespace rotcert
