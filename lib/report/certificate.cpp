#include <fmt/core.h>

#include "arithmetic/environment.hpp"
#include "method/attempt.hpp"
#include "report/json.hpp"
#include "report/printable.hpp"
#include "rotcert/report.hpp"
#include "system/digest.hpp"
#include "system/names.hpp"
#include "system/output_file.hpp"

namespace rotcert {

using namespace core;

namespace {

constexpr int certificate_format = 1;

template <class Result>
concept Proved = std::same_as<Result, Certified> || std::same_as<Result, PlateauSearch>;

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
                 const std::filesystem::path& file) {
  const FloatEnvironment environment;
  const Lift& lift = result.lift;
  const Json anchor{{"q", lift.q.text()}, {"alpha", lift.alpha.text()}};
  Json certificate{{"format", certificate_format},
                   {"generator", "rotcert " ROTCERT_VERSION},
                   {"system", json_of(description_of(result.proof->system))},
                   {"lift", lift.kind == Lift::Kind::anchored ? anchor : Json(name_of(lift))},
                   {"accelerate", result.accelerate},
                   {"assumptions", result.assumptions}};
  certificate.update(json_of(enclosure));
  certificate["exact"] = json_of(exact);
  certificate["witness"] = result.proof->witness->to_json();
  const std::string text = laid_out(certificate);
  write_atomically(file, text);
  return sha256_of(text);
}

}  // namespace

std::string write_certificate(const Certified& result, const std::filesystem::path& file) {
  if (!result.proof) throw InputError("this result keeps no proof, so it has no certificate");
  return save(result, result.enclosure, result.exact, file);
}

std::string write_certificate(const PlateauSearch& result, const std::filesystem::path& file) {
  if (!result.plateau || !result.proof) throw InputError("no plateau was found, so there is no certificate");
  return save(result, result.plateau->enclosure, result.plateau->exact, file);
}

}  // namespace rotcert
