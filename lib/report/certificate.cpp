#include "report/certificate.hpp"

#include <fmt/core.h>
#include <nettle/sha2.h>

#include "arithmetic/environment.hpp"
#include "formula/vocabulary.hpp"
#include "method/problem.hpp"
#include "report/output_file.hpp"
#include "report/text.hpp"
#include "rotcert/report.hpp"

namespace rotcert::core {
namespace {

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

}  // namespace

Json json_of(const System& system) {
  const Description& description = system.description();
  return {{"name", description.name},
          {"parameters", table_json(description.parameters)},
          {"base", description.base ? kind_json(*description.base) : Json(nullptr)},
          {"fibre", kind_json(description.fibre)}};
}

Json certificate_head(const System& system, const Lift& lift, std::uint64_t accelerate,
                      const std::vector<std::string>& assumptions) {
  const Json anchor{{"q", lift.q.text()}, {"alpha", lift.alpha.text()}};
  return {{"format", certificate_format},
          {"generator", "rotcert " ROTCERT_VERSION},
          {"system", json_of(system)},
          {"lift", lift.kind == Lift::Kind::anchored ? anchor : Json(name_of(lift))},
          {"accelerate", accelerate},
          {"assumptions", assumptions}};
}

// One top-level key to a line: the claim is easy to read, and the witness takes no room for indentation.
std::string save_certificate(const Json& certificate, const std::filesystem::path& file) {
  std::string text;
  for (const auto& [key, value] : certificate.items()) {
    text += fmt::format("{}\n\"{}\": {}", text.empty() ? "{" : ",", key,
                        value.dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  text += "\n}\n";
  write_atomically(file, text);
  return sha256_of(text);
}

}  // namespace rotcert::core

namespace rotcert {

std::string write_certificate(const Certified& result, const std::filesystem::path& file) {
  using namespace core;
  const FloatEnvironment environment;
  if (!result.proof) throw InputError("only a result of certify has a certificate");
  Json certificate = certificate_head(result.proof->system, result.lift, result.accelerate, result.assumptions);
  certificate.update(json_of(result.enclosure));
  certificate["exact"] = json_of(result.exact);
  certificate["witness"] = result.proof->witness->to_json();
  return save_certificate(certificate, file);
}

}  // namespace rotcert
