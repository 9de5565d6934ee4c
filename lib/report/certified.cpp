#include <fmt/core.h>

#include "report/facts.hpp"
#include "report/json.hpp"
#include "report/latex.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

namespace {

Json plateau_json(const PlateauSearch& result) {
  Json json{{"format", report_format}, {"parameter", result.parameter}};
  for (const char* key : {"exact", "from", "to", "lower", "upper", "differs_below", "differs_above"})
    json[key] = nullptr;
  if (const auto& plateau = result.plateau) {
    json.update(json_of(plateau->enclosure));
    json.update({{"exact", plateau->exact},
                 {"from", plateau->from},
                 {"to", plateau->to},
                 {"differs_below", json_of(plateau->differs_below)},
                 {"differs_above", json_of(plateau->differs_above)}});
    if (plateau->exact_ids) json["ids"] = {{"exact", *plateau->exact_ids}};
  }
  json.update({{"lift", name_of(result.lift)}, {"accelerate", result.accelerate}, {"seconds", result.seconds}});
  add_caveats(json, result.assumptions, result.stop, result.notes);
  return json;
}

}  // namespace

std::string report(const Certified& result, Format format, std::string_view sha256) {
  if (format == Format::json) return dump(json_of(result), sha256);
  if (format == Format::latex) return latex_of(result, sha256);
  Facts facts;
  facts.add(result.monotone ? "rotation number in" : "all averages in", text_of(result.enclosure));
  if (result.exact) facts.add("exactly", *result.exact);
  if (result.ids) facts.add("density of states", text_of(*result.ids));
  if (result.exact_ids) facts.add("exactly", *result.exact_ids);
  const auto& [truncation, quadrature, rounding] = result.budget;
  if (!result.exact) {
    facts.add("width",
              fmt::format("{} (truncation {}, quadrature {}, rounding {})", result.enclosure.width().decimal(),
                          truncation.decimal(), quadrature.decimal(), rounding.decimal()));
  }
  if (result.theorem_bound) facts.add("paper's 1/n bound", text_of(*result.theorem_bound));
  facts.add_lift(result.lift, result.accelerate);
  if (const auto& usual = result.continuous) {
    facts.add("continuous lift", text_of(usual->enclosure));
    if (usual->exact) facts.add("exactly", *usual->exact);
  }
  facts.add("proved by", fmt::format("the {} method, in {:.3g} steps and {:.2f} s", name_of(result.method),
                                     static_cast<double>(result.steps), result.seconds));
  facts.add_caveats(result.assumptions, result.notes, sha256);
  return title_of(result.proof) + facts.laid_out(format);
}

std::string report(const PlateauSearch& result, Format format, std::string_view sha256) {
  if (format == Format::json) return dump(plateau_json(result), sha256);
  if (format == Format::latex && result.plateau) return latex_of(result, sha256);
  Facts facts;
  if (const auto& plateau = result.plateau) {
    facts.add("rotation number", fmt::format("exactly {}", plateau->exact));
    if (plateau->exact_ids) facts.add("density of states", fmt::format("exactly {}", *plateau->exact_ids));
    facts.add("for all", fmt::format("{} in [{}, {}]", result.parameter, plateau->from, plateau->to));
    for (const auto& point : {plateau->differs_below, plateau->differs_above}) {
      if (point) facts.add("but not at", fmt::format("{} = {}", result.parameter, *point));
    }
    facts.add_lift(result.lift, result.accelerate);
  }
  facts.add_caveats(result.assumptions, result.notes, sha256);
  return title_of(result.proof) + facts.laid_out(format);
}

}  // namespace rotcert
