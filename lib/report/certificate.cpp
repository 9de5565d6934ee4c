#include <fmt/core.h>

#include "arithmetic/environment.hpp"
#include "io/digest.hpp"
#include "io/output_file.hpp"
#include "io/system_json.hpp"
#include "report/claims.hpp"
#include "report/json.hpp"
#include "report/printable.hpp"
#include "rotcert/report.hpp"
#include "study/level/witness.hpp"
#include "system/description.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

namespace {

constexpr int certificate_format = 1;

template <class Result>
concept Proved = std::same_as<Result, Certified> || std::same_as<Result, PlateauSearch> ||
    std::same_as<Result, RotationInterval> || std::same_as<Result, Solved>;

// One top-level key to a line: the claim is easy to read, and the witness takes no room for indentation.
std::string laid_out(const Json& certificate) {
  std::string text;
  for (const auto& [key, value] : certificate.items()) {
    text += fmt::format("{}\n\"{}\": {}", text.empty() ? "{" : ",", key,
                        printable_json(value.dump(-1, ' ', false, Json::error_handler_t::replace)));
  }
  return text + "\n}\n";
}

template <Proved Result>
std::string save(const Result& result, const Enclosure& enclosure, const std::optional<std::string>& exact,
                 Json witness, const std::filesystem::path& file) {
  const FloatEnvironment environment;
  const Lift& lift = result.lift;
  const Json anchor{{"q", lift.q.text()}, {"alpha", lift.alpha.text()}};
  Json certificate{{"format", certificate_format},
                   {"generator", "rotcert " ROTCERT_VERSION},
                   {"system", json_of(description_of(result.proof->system))},
                   {"lift", lift.kind == Lift::Kind::anchored ? anchor : Json(name_of(lift))},
                   {"accelerate", result.accelerate},
                   {"assumptions", result.assumptions}};
  if constexpr (std::same_as<Result, Certified> || std::same_as<Result, RotationInterval>) {
    if (!result.monotone) certificate["monotone"] = false;
  }
  certificate.update(json_of(enclosure));
  certificate["exact"] = json_of(exact);
  certificate["witness"] = std::move(witness);
  const std::string text = laid_out(certificate);
  write_atomically(file, text);
  return sha256_of(text);
}

}  // namespace

std::string write_certificate(const Certified& result, const std::filesystem::path& file) {
  if (!result.proof) throw InputError("this result keeps no proof, so it has no certificate");
  return save(result, result.enclosure, result.exact, witness_json(result), file);
}

std::string write_certificate(const PlateauSearch& result, const std::filesystem::path& file) {
  if (!result.plateau || !result.proof) throw InputError("no plateau was found, so there is no certificate");
  return save(result, result.plateau->enclosure, result.plateau->exact, witness_json(result), file);
}

std::string write_certificate(const RotationInterval& result, const std::filesystem::path& file) {
  if (!result.proof) throw InputError("this result keeps no proof, so it has no certificate");
  return save(result, {result.least.enclosure.lower, result.greatest.enclosure.upper}, std::nullopt,
              witness_json(result), file);
}

std::string write_certificate(const Solved& result, const std::filesystem::path& file) {
  if (!result.proof) throw InputError("this result keeps no proof, so it has no certificate");
  return save(result, witness_in<LevelWitness>(*result.proof).value, result.value, witness_json(result), file);
}

}  // namespace rotcert
