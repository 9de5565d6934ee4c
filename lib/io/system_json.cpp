#include "io/system_json.hpp"

#include <nlohmann/json.hpp>

#include "io/digest.hpp"
#include "io/text.hpp"

namespace rotcert::core {

using Json = nlohmann::ordered_json;

namespace {

Json entry_json(const Entry& entry) {
  if (!entry.items) return entry.text;
  Json items = entry.is_table ? Json::object() : Json::array();
  for (const Entry& item : *entry.items)
    (entry.is_table ? items[item.place.key] : items.emplace_back()) = entry_json(item);
  return items;
}

Json table_json(const Table& table) {
  Json json = Json::object();
  for (const Entry& entry : table.entries) json[entry.place.key] = entry_json(entry);
  return json;
}

Json kind_json(const Table& table) {
  Json json = table_json(table);
  if (const Entry* kind = table.find("kind")) json["kind"] = lower_case(kind->text);
  return json;
}

Json with_sorted_keys(const Json& json) {
  if (json.is_array()) {
    Json items = Json::array();
    for (const Json& item : json) items.push_back(with_sorted_keys(item));
    return items;
  }
  if (!json.is_object()) return json;
  std::map<std::string, Json> sorted;
  for (const auto& [key, value] : json.items()) sorted[key] = with_sorted_keys(value);
  Json result = Json::object();
  for (auto& [key, value] : sorted) result[key] = std::move(value);
  return result;
}

}  // namespace

Json json_of(const SystemText& system) {
  return {{"name", system.name},
          {"parameters", table_json(system.parameters)},
          {"base", system.base ? kind_json(*system.base) : Json(nullptr)},
          {"fibre", kind_json(system.fibre)}};
}

std::string digest_of(const SweepSettings& settings) {
  Json json = json_of(settings.system);
  json.erase("name");
  for (const auto& [parameter, first, last, points] : settings.axes)
    json["axes"].push_back({parameter, first, last, points});
  json["options"] = {settings.width, settings.method, settings.lift_kind,
                     settings.q,     settings.alpha,  settings.accelerate};
  if (!settings.question.empty()) json["question"] = settings.question;
  return sha256_of(with_sorted_keys(json).dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace rotcert::core
