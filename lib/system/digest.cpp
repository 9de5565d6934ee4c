#include "system/digest.hpp"

#include <fmt/core.h>
#include <nettle/sha2.h>

#include <nlohmann/json.hpp>

#include "formula/vocabulary.hpp"

namespace rotcert::core {
namespace {

using Json = nlohmann::ordered_json;

Json entry_json(const Entry& entry) {
  if (!entry.items) return entry.text;
  Json list = Json::array();
  for (const Entry& item : *entry.items) list.push_back(entry_json(item));
  return list;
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

}  // namespace

Json json_of(const Description& description) {
  return {{"name", description.name},
          {"parameters", table_json(description.parameters)},
          {"base", description.base ? kind_json(*description.base) : Json(nullptr)},
          {"fibre", kind_json(description.fibre)}};
}

std::string sha256_of(std::string_view content) {
  sha256_ctx context{};
  sha256_init(&context);
  sha256_update(&context, content.size(), reinterpret_cast<const std::uint8_t*>(content.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  std::string text;
  for (const std::uint8_t byte : digest) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace rotcert::core
