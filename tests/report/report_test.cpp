#include <nlohmann/json.hpp>
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(report_test)

const std::string awkward_name =
    "name = \"50% of $x_1 & `touch hacked` ' \\\\input{y}\"\n[parameters]\nb_1 = 0.5\n[fibre]\nkind = "
    "'formula'\nmap = 'x + b_1 + sin(2*pi*x)/8'";

BOOST_AUTO_TEST_CASE(json_has_strings_for_reals_and_integers_for_counts) {
  const auto json = nlohmann::json::parse(
      report(certify(example("almost-mathieu"), {.steps = 20, .cells = 50}), Format::json));
  BOOST_TEST((json["format"] == 1 && json["exact"].is_null() && json["method"] == "direct" &&
              json["lift"] == "standard" && json["assumptions"].empty()));
  BOOST_TEST((json["steps"].is_number_integer() && json["seconds"].is_number()));
  for (const char* field : {"/lower", "/upper", "/width", "/budget/truncation", "/budget/quadrature",
                            "/budget/rounding", "/theorem_bound/lower", "/ids/upper"}) {
    BOOST_TEST(json.at(nlohmann::json::json_pointer(field)).is_string(), field);
  }
  const auto counted = nlohmann::json::parse(report(count(example("arnold"), {{10}}), Format::json));
  BOOST_TEST((counted["binary"]["lower"] == 2 && counted["visits"]["upper"] == 2 &&
              counted["classical"]["lower"].is_string()));
  BOOST_TEST((nlohmann::json::parse(
                  report(estimate(example("arnold"), {.orbit = {10}}), Format::json))["certified"] == false));
}

BOOST_AUTO_TEST_CASE(a_theorem_states_the_system_and_cites_its_certificate) {
  const Scratch scratch;
  const Certified result = certify(System::from_toml(awkward_name));
  const std::string digest = write_certificate(result, scratch.path("c.json"));
  BOOST_TEST(scratch.run("sha256sum c.json").out.substr(0, 64) == digest);
  const std::string theorem = report(result, Format::latex, digest);
  for (const std::string& part :
       {digest, std::string(R"(50\% of \$x\_1 \& )"), std::string(R"(\textbackslash{}input\{y\})"),
        std::string(R"(\rho = \frac{1}{2})"), std::string(R"(\mathit{b\_1} = 0.5)")}) {
    BOOST_TEST(mentions(theorem, part));
  }
}

BOOST_AUTO_TEST_CASE(latex_holds_no_character_that_pdflatex_lacks) {
  const System system = System::from_toml("name = 'ρ at Ω ≤ 1'\nfibre = {kind = 'formula', map = 'x + π/10'}");
  for (const std::string& text : {report(certify(system, {.width = "0.1"}), Format::latex),
                                  report(crosscheck(system, "−π/10"), Format::latex)}) {
    BOOST_TEST(std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; }),
               text);
    BOOST_TEST(mentions(text, R"(\ensuremath{\)"));
  }
}

BOOST_AUTO_TEST_CASE(every_kind_of_system_can_be_stated) {
  for (const auto& file : std::filesystem::directory_iterator(EXAMPLES)) {
    if (file.path().extension() != ".toml") continue;
    const System system = System::from_file(file);
    const std::string theorem = file.path().stem() == "forced-supercritical"
                                    ? report(rotation_interval(system, {.width = "0.1"}), Format::latex)
                                    : report(certify(system, {.width = "0.1"}), Format::latex);
    BOOST_TEST((std::ranges::count(theorem, '{') == std::ranges::count(theorem, '}') &&
                std::ranges::count(theorem, '$') % 2 == 0),
               theorem);
  }
}

BOOST_AUTO_TEST_CASE(plots_keep_text_as_text) {
  const Scratch scratch;
  const Swept swept =
      patient_sweep(System::from_toml(awkward_name), {.axes = {{"b_1", 0, 1, 101}}, .width = "1e-4"});
  for (const char* name : {"p.svg", "p.pdf", "p.png"}) plot(swept, scratch.path(name));
  BOOST_TEST(mentions(scratch.read("p.svg"), "`touch hacked`"));
  BOOST_TEST(mentions(scratch.read("p.svg"), ">b_1<"));
  BOOST_TEST(mentions(scratch.read("p.svg"), ">1/2<"));
  BOOST_TEST((scratch.read("p.pdf").starts_with("%PDF") && scratch.read("p.png").starts_with("\x89PNG")));
  plot(patient_sweep(example("arnold"), {.axes = {{"b", 0, 1, 9}, {"k", 0, "1.2", 5}}, .width = "1e-3"}),
       scratch.path("t.svg"));
  BOOST_TEST(mentions(scratch.read("t.svg"), "proved exact"));
}

BOOST_AUTO_TEST_SUITE_END()
