#include <fmt/core.h>

#include "report/facts.hpp"
#include "report/json.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

namespace {

std::string range_text(const CountRange& range) {
  return range.is_decided() ? fmt::format("{}", range.lower)
                            : fmt::format("from {} to {}, undecided", range.lower, range.upper);
}

Json range_json(const CountRange& range) { return {{"lower", range.lower}, {"upper", range.upper}}; }

Json step_json(const std::optional<std::uint64_t>& step) { return step ? Json(*step) : Json(nullptr); }

Json counted_json(const Counted& result) {
  Json json{{"format", report_format},
            {"binary", range_json(result.binary)},
            {"visits", range_json(result.visits)},
            {"classical", result.classical ? json_of(*result.classical) : Json(nullptr)},
            {"undecided_step", step_json(result.undecided_step)},
            {"steps", result.steps},
            {"lift", name_of(result.lift)},
            {"bits", result.bits}};
  add_caveats(json, result.assumptions, result.stop, result.notes);
  return json;
}

Json estimate_json(const Estimate& result) {
  Json json{{"format", report_format},
            {"value", json_of(result.value)},
            {"certified", Estimate::certified},
            {"algorithm", name_of(result.algorithm)},
            {"bits", result.bits}};
  add_caveats(json, result.assumptions, result.stop, result.notes);
  return json;
}

void add_counts(Facts& facts, const Counted& result) {
  facts.add("steps", fmt::format("{}", result.steps));
  facts.add("binary count", range_text(result.binary));
  facts.add("visits", range_text(result.visits));
  if (result.classical) {
    facts.add("classical average",
              fmt::format("{} ({} lift)", text_of(*result.classical), name_of(result.lift)));
  }
  if (result.undecided_step) facts.add("undecided from", fmt::format("step {}", *result.undecided_step));
}

void add_estimate(Facts& facts, const Estimate& result) {
  facts.add("estimate", fmt::format("{} (not certified)", result.value.value_or("none")));
  facts.add("algorithm", fmt::format("{}, at {} bits", name_of(result.algorithm), result.bits));
}

}  // namespace

std::string report(const Counted& result, Format format) {
  if (format == Format::json) return dump(counted_json(result));
  Facts facts;
  add_counts(facts, result);
  facts.add("proved at", fmt::format("{} bits", result.bits));
  facts.add_caveats(result.assumptions, result.notes);
  return facts.laid_out(format);
}

std::string report(const Estimate& result, Format format) {
  if (format == Format::json) return dump(estimate_json(result));
  Facts facts;
  add_estimate(facts, result);
  facts.add_caveats(result.assumptions, result.notes);
  return facts.laid_out(format);
}

std::string report(const CodeComparison& result, Format format) {
  if (format == Format::json) {
    return dump({{"format", report_format},
                 {"verdict", name_of(result.verdict)},
                 {"first_difference", step_json(result.first_difference)},
                 {"estimate", estimate_json(result.estimated)},
                 {"count", counted_json(result.counted)}});
  }
  Facts facts;
  facts.add("verdict", std::string(name_of(result.verdict)));
  const std::string_view agreement =
      result.verdict == Verdict::confirmed ? "agree at every step" : "agree at every step that was decided";
  facts.add("the two codes", result.first_difference
                                 ? fmt::format("first differ at step {}", *result.first_difference)
                                 : std::string(agreement));
  add_estimate(facts, result.estimated);
  add_counts(facts, result.counted);
  facts.add_caveats(result.counted.assumptions, result.counted.notes);
  return facts.laid_out(format);
}

}  // namespace rotcert
