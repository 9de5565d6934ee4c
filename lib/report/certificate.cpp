#include <fmt/core.h>

#include "arithmetic/environment.hpp"
#include "method/problem.hpp"
#include "report/facts.hpp"
#include "report/json.hpp"
#include "rotcert/report.hpp"
#include "study/plateau/proof.hpp"
#include "system/digest.hpp"
#include "system/output_file.hpp"

namespace rotcert::core {

namespace {

constexpr int certificate_format = 1;

Json certificate_head(const System& system, const Lift& lift, std::uint64_t accelerate,
                      const std::vector<std::string>& assumptions) {
  const Json anchor{{"q", lift.q.text()}, {"alpha", lift.alpha.text()}};
  return {{"format", certificate_format},
          {"generator", "rotcert " ROTCERT_VERSION},
          {"system", json_of(system.description())},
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

Json side_json(const SideProof& side) {
  return {{"at", to_formula(side.at)}, {"shift", to_formula(side.shift)}, {"witness", side.witness->to_json()}};
}

Json plateau_json(const PlateauSearch& search) {
  Json spans = Json::array();
  for (const SpanProof& span : search.proof->spans) {
    spans.push_back({{"to", to_formula(span.to)},
                     {"lower", side_json(span.sides.lower.value)},
                     {"upper", side_json(span.sides.upper.value)}});
  }
  Json beyond = Json::array();
  for (const PointProof& point : search.proof->beyond) {
    Json& json = beyond.emplace_back(Json{{"at", to_formula(point.at)}});
    json.update(json_of(point.enclosure));
    json["witness"] = point.witness->to_json();
  }
  return {{"kind", "plateau"},
          {"parameter", search.parameter},
          {"from", search.plateau->from},
          {"to", search.plateau->to},
          {"spans", spans},
          {"beyond", beyond}};
}

}  // namespace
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

std::string write_certificate(const PlateauSearch& result, const std::filesystem::path& file) {
  using namespace core;
  const FloatEnvironment environment;
  if (!result.plateau || !result.proof) throw InputError("no plateau was found, so there is no certificate");
  Json certificate = certificate_head(result.proof->system, result.lift, result.accelerate, result.assumptions);
  certificate.update(json_of(result.plateau->enclosure));
  certificate["exact"] = result.plateau->exact;
  certificate["witness"] = plateau_json(result);
  return save_certificate(certificate, file);
}

}  // namespace rotcert
