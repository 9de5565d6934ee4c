#define BOOST_TEST_MODULE checker
#include "support.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

namespace rotcert::checker::test {
namespace {

namespace fs = std::filesystem;

struct Folder {
  fs::path path = fs::temp_directory_path() / ("rotcert-checker-tests-" + std::to_string(getpid()));

  Folder() { fs::create_directories(path); }
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
};

std::string content_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

}  // namespace

fs::path scratch(const std::string& name) {
  static const Folder folder;
  return folder.path / name;
}

fs::path written(const std::string& name, const std::string& content) {
  std::ofstream(scratch(name)) << content;
  return scratch(name);
}

Run run(const std::string& program, const std::string& arguments) {
  const fs::path log = scratch("output");
  const int status = std::system(("'" + program + "' " + arguments + " > '" + log.string() + "' 2>&1").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, content_of(log)};
}

Json produce(const std::string& system, const std::string& options, const std::string& command) {
  const bool is_text = system.find('=') != std::string::npos;
  const fs::path file = is_text ? written("system.toml", system) : fs::path(EXAMPLES) / (system + ".toml");
  const fs::path certificate = scratch("produced.json");
  fs::remove(certificate);
  const Run result = run(PRODUCER, command + " '" + file.string() + "' " + options + " --certificate '" +
                                       certificate.string() + "'");
  // Status 3 is for a run that stops short, whose certificate is as true as any.
  BOOST_REQUIRE_MESSAGE((result.status == 0 || result.status == 3) && fs::exists(certificate),
                        system << ' ' << options << ": " << result.output);
  return Json::parse(content_of(certificate));
}

std::string fault(const std::string& name) { return content_of(fs::path(FAULTS) / name); }

Json base_for(const std::string& formulas) {
  const bool is_torus = formulas.find("w1") != std::string::npos || formulas.find("w2") != std::string::npos;
  return {{"kind", "rotation"}, {"angle", is_torus ? Json::array({"golden", "sqrt(2)"}) : Json("golden")}};
}

Json loosely(const Json& fibre, const Json& base) {
  Json certificate = Json::parse(R"({"format": 1, "lift": "given", "accelerate": 1, "assumptions": [],
    "lower": "-9", "upper": "9", "exact": null,
    "witness": {"kind": "direct", "steps": 1, "grid_bits": 0, "reach": [-9, 9], "axes": [[]], "counts": []}})");
  if (base.contains("angle") && base["angle"].is_array())
    certificate["witness"]["axes"].push_back(Json::array());
  certificate["system"] = {{"parameters", Json::object()}, {"base", base}, {"fibre", fibre}};
  return certificate;
}

Json map(const std::string& formula) {
  return loosely({{"kind", "formula"}, {"map", formula}}, base_for(formula));
}

Json arnold(const std::string& alpha, const std::string& beta) {
  return loosely({{"kind", "arnold"}, {"alpha", alpha}, {"beta", beta}}, base_for(alpha + beta));
}

Json matrix(const std::array<std::string, 4>& entries) {
  const auto& [a, b, c, d] = entries;
  const Json rows = Json::array({Json::array({a, b}), Json::array({c, d})});
  return loosely({{"kind", "matrix"}, {"entries", rows}}, base_for(rows.dump()));
}

Json claiming(Json certificate, const std::string& lower, const std::string& upper, const Json& exact) {
  certificate.update({{"lower", lower}, {"upper", upper}, {"exact", exact}});
  return certificate;
}

Json one_mark(const std::string& lower, const std::string& upper, int count) {
  const Json marks{{"lower", Json::array({lower})}, {"upper", Json::array({upper})}};
  return {{"kind", "marks"}, {"marks", marks}, {"counts", Json::array({count})}, {"law", nullptr}};
}

Json small_plateau() {
  const auto side = [](const std::string& at, const std::string& shift) {
    const Json fixed{{"kind", "orbit"},
                     {"lower", {{"start", "1/4"}, {"turns", 0}, {"periods", 1}, {"bits", 53}}},
                     {"upper", {{"start", "3/4"}, {"turns", 0}, {"periods", 1}, {"bits", 53}}}};
    return Json{{"at", at}, {"shift", shift}, {"witness", fixed}};
  };
  Json certificate = Json::parse(R"({
    "format": 1, "lift": "given", "accelerate": 1, "assumptions": [], "lower": "0", "upper": "0", "exact": "0",
    "system": {"parameters": {"b": "0"}, "base": null, "fibre": {"kind": "arnold", "alpha": "1/2", "beta": "b"}},
    "witness": {"kind": "plateau", "parameter": "b", "from": "-0.05", "to": "0.05", "beyond": [
      {"at": "1/2", "lower": "0.5", "upper": "0.5", "witness": {"kind": "orbit",
        "lower": {"start": "0", "turns": 1, "periods": 2, "bits": 0},
        "upper": {"start": "0", "turns": 1, "periods": 2, "bits": 0}}}]}})");
  certificate["witness"]["spans"] = {
      {{"to", "0"}, {"lower", side("-1/20", "0")}, {"upper", side("0", "0")}},
      {{"to", "1/20"}, {"lower", side("1/40", "-1/30")}, {"upper", side("1/40", "1/30")}}};
  return certificate;
}

Report check_briefly(const std::string& certificate) { return check(certificate, {.work_limit = 10'000'000}); }

void expect(const Json& certificate, Verdict verdict, const std::string& words) {
  const Report report = check(certificate.dump(), {.threads = 2});
  BOOST_CHECK_MESSAGE(report.verdict == verdict && report.text.find(words) != std::string::npos,
                      certificate["system"] << " gives: " << report.text);
}

}  // namespace rotcert::checker::test
