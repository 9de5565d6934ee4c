#include "report/json.hpp"

#include "report/printable.hpp"
#include "report/stopped.hpp"
#include "system/names.hpp"

namespace rotcert::core {

Json json_of(const Enclosure& enclosure) {
  return {{"lower", enclosure.lower.decimal()}, {"upper", enclosure.upper.decimal()}};
}

Json json_of(const std::optional<Enclosure>& enclosure) {
  return enclosure ? json_of(*enclosure) : Json(nullptr);
}

Json json_of(const IntervalEnd& end) {
  Json json = json_of(end.enclosure);
  json["exact"] = json_of(end.exact);
  return json;
}

Json json_of(const std::optional<std::string>& text) { return text ? Json(*text) : Json(nullptr); }

void add_caveats(Json& json, const std::vector<std::string>& assumptions, Stop stop,
                 const std::vector<std::string>& notes) {
  json.update({{"assumptions", assumptions}, {"stop", name_of(stop)}, {"notes", notes}});
}

Json json_of(const Certified& result) {
  Json json{{"format", report_format}};
  json.update(json_of(result.enclosure));
  json["width"] = result.enclosure.width().decimal();
  json["exact"] = json_of(result.exact);
  json["method"] = name_of(result.method);
  json["lift"] = name_of(result.lift);
  json["accelerate"] = result.accelerate;

  json["steps"] = result.steps;
  json["seconds"] = result.seconds;
  json["budget"] = {{"truncation", result.budget.truncation.decimal()},
                    {"quadrature", result.budget.quadrature.decimal()},
                    {"rounding", result.budget.rounding.decimal()}};
  if (!result.monotone) json["monotone"] = false;
  if (result.theorem_bound) json["theorem_bound"] = json_of(*result.theorem_bound);
  if (const auto& usual = result.continuous)
    (json["continuous"] = json_of(usual->enclosure))["exact"] = json_of(usual->exact);
  if (result.ids) (json["ids"] = json_of(*result.ids))["exact"] = json_of(result.exact_ids);
  add_caveats(json, result.assumptions, result.stop, result.notes);
  return json;
}

std::string json_report_of(const StoppedError& stopped) {
  Json json{{"format", report_format}, {"lower", nullptr}, {"upper", nullptr}, {"exact", nullptr}};
  add_caveats(json, {}, stopped.reason(), {"Stopped short before anything was proved."});
  return dump(std::move(json), "");
}

std::string dump(Json json, std::string_view certificate_sha256) {
  if (!certificate_sha256.empty()) json["certificate_sha256"] = certificate_sha256;
  return printable_json(json.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

}  // namespace rotcert::core
