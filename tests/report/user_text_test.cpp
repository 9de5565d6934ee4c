#include <cstring>
#include <nlohmann/json.hpp>
#include <set>

#include "report/latex_text.hpp"
#include "report/printable.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(user_text_test)

// As TOML and JSON write them: C0, DEL, C1, both separators, an override, an isolate and a mark.
const std::string escaped_controls = R"(\u001b[2J\r\u000b\b\u007f\u0085\u009b\u2028\u2029\u202e\u2066\u200f)";
const std::string controls = nlohmann::json::parse('"' + escaped_controls + '"').get<std::string>();

std::string file_named(const std::string& escaped_name) {
  return "name = \"" + escaped_name + "\"\n[parameters]\nb = 0.25\n[fibre]\nkind = 'formula'\nmap = 'x + b'\n";
}

bool is_plain_ascii(const std::string& text) {
  return std::ranges::all_of(text, [](char byte) { return byte == '\n' || (byte >= ' ' && byte <= '~'); });
}

std::string theorem_of(const std::string& toml, const Lift& lift = {}) {
  return report(certify(System::from_toml(toml), {.width = "0.1", .lift = lift}), Format::latex);
}

BOOST_AUTO_TEST_CASE(only_control_characters_and_stray_bytes_are_changed) {
  BOOST_TEST(printable("Αθήνα 東京 𝜋 \\n") == "Αθήνα 東京 𝜋 \\n");
  BOOST_TEST(printable("a\tb\nc\033d\u009b") == "a b c<U+001B>d<U+009B>");
  // A lone C1 byte, a long form of a line feed, a surrogate, a code past Unicode, and a cut character.
  for (const char* stray : {"\x9b", "\xc0\x8a", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x80"}) {
    std::string replaced;
    for (std::size_t left = std::strlen(stray); left > 0; --left) replaced += "\ufffd";
    BOOST_TEST(printable(stray) == replaced);
  }
}

BOOST_AUTO_TEST_CASE(a_name_cannot_pass_for_a_result) {
  const std::string forged = "rotation number in [9, 9]";
  for (const std::string& name : {forged, "a\\n" + forged, escaped_controls + forged}) {
    const System system = System::from_toml(file_named(name));
    const std::string text = "\n" + report(certify(system));
    BOOST_TEST((is_plain_ascii(text) && text.find("\n" + forged) == std::string::npos), text);
    BOOST_TEST(mentions(text, forged));
  }
  BOOST_TEST(mentions(report(certify(example("arnold"), {.lift = Lift::anchored("0\n+ 0", 0)})), "0 + 0,0"));
}

BOOST_AUTO_TEST_CASE(reports_of_any_format_hold_no_control_character) {
  const CheckedTable table{.rows = {{2, {}, {}, controls}}, .notes = {controls}};
  for (const Format format : {Format::text, Format::json, Format::latex})
    BOOST_TEST(is_plain_ascii(report(table, format)), report(table, format));
  BOOST_TEST((nlohmann::json::parse(report(table, Format::json)).at("notes").at(0) == controls));
}

BOOST_AUTO_TEST_CASE(an_error_is_one_line_wherever_its_text_is_from) {
  const Scratch scratch;
  scratch.write("text", "a\n" + controls + "z");
  scratch.write("key.toml", file_named("a") + "\"" + escaped_controls + "\\n\" = true");
  scratch.write("t.csv", "b,value\n0.3,\u009b\u0085\n");
  for (const std::string line : {R"("$T")", R"(certify "$T")", R"(certify --map "$T")",
                                 R"(certify --map x --set "$T=1")", R"(certify --map x "--$T")",
                                 R"(certify --map x --lift "$T")", R"(certify --map x --certificate "$T/c")",
                                 "certify key.toml", "crosscheck $E/arnold.toml --table t.csv"}) {
    const Scratch::Ran ran = scratch.run("T=$(<text); $R " + line);
    BOOST_TEST((ran.exit == 2 && is_plain_ascii(ran.out + ran.err) && std::ranges::count(ran.err, '\n') == 1),
               line << ": " << ran.err);
  }
  BOOST_TEST(mentions(scratch.run("$R").err, "\nExamples:\n"));
}

BOOST_AUTO_TEST_CASE(any_name_is_drawn_as_it_stands) {
  const Scratch scratch;
  Swept swept = patient_sweep(System::from_toml(file_named("")), {.axes = {{"b", 0, 1, 3}}});
  for (const auto& [name, xml] : std::vector<std::pair<std::string, std::string>>{
           {"'tis a''b", "'tis a''b"},
           {R"("7 `echo` @a \n \101 # ; \)", R"("7 `echo` @a \n \101 # ; \)"},
           {"&#xZZ; &#x41; &amp;", "&#x26;#xZZ; &#x26;#x41; &amp;amp;"},
           {"<a> ]]>", "&lt;a> ]]&#x3E;"},
           {"Αθήνα\n\x01\uffff\xff", "Αθήνα &lt;U+0001>&lt;U+FFFF>\ufffd"},
           {std::string(5000, 'a'), std::string(90, 'a') + "..."}}) {
    swept.name = name;
    plot(swept, scratch.path("p.svg"));
    BOOST_TEST((scratch.read("p.svg").find(">" + xml + "</text>") != std::string::npos), xml);
    BOOST_TEST(scratch.run("! command -v xmllint || xmllint --nonet --noout p.svg").exit == 0, xml);
  }
}

BOOST_AUTO_TEST_CASE(latex_spells_what_its_fonts_have_and_names_the_rest) {
  for (const auto& [text, latex] : std::vector<std::pair<std::string, std::string>>{
           {"Αή", R"(\ensuremath{\mathrm{A}}\ensuremath{\acute{\eta }})"},
           {"η\u0301", R"(\ensuremath{\acute{\eta }})"},
           {"Erdős, Łíǘ", R"(Erd\H{o}s, \L{}\'{\i}\ensuremath{\acute{\mbox{\"{u}}}})"},
           {"Ж", R"(\textless{}U+0416\textgreater{}\allowbreak{})"},
           {"--retry?`", "-{}-retry?{}`"}}) {
    BOOST_TEST(latex_text(text) == latex);
  }
  BOOST_TEST(is_plain_ascii(theorem_of(file_named("Ἀθῆναι Москва 東京 þ 😀" + escaped_controls))));
}

BOOST_AUTO_TEST_CASE(a_name_too_long_for_a_title_can_break_across_lines) {
  BOOST_TEST(mentions(theorem_of(file_named("short")), R"(\begin{theorem}[{short}])"));
  const std::string theorem = theorem_of(file_named(std::string(100000, 'a')));
  BOOST_TEST((theorem.starts_with(R"(\begin{theorem}\raggedright)") && theorem.size() < 2000));
}

BOOST_AUTO_TEST_CASE(different_parameters_look_different) {
  std::set<std::string> seen;
  for (char32_t letter = 'A'; letter < 0x400; letter = letter == 'z' ? 0x380 : letter + 1)
    BOOST_TEST(seen.insert(latex_letter(letter)).second, code_point_text(letter));
}

BOOST_AUTO_TEST_CASE(the_theorems_symbols_give_way_to_parameters) {
  const auto with = [](const std::string& name) {
    return theorem_of("parameters = {'" + name +
                          "' = 9}\nbase = {kind = 'rotation', angle = ['golden', 'sqrt(2)']}\n"
                          "fibre = {kind = 'schroedinger', energy = '" +
                          name + "', potential = 0}",
                      Lift::standard());
  };
  for (const auto& [name, part] :
       std::vector<std::pair<std::string, std::string>>{{"ρ", R"(number $\tilde{\rho}$)"},
                                                        {"rho", R"(number $\tilde{\rho}$)"},
                                                        {"F", R"(Let $\tilde{F}$ be)"},
                                                        {"F", R"(with $\tilde{F}(0))"},
                                                        {"N", R"(states $\tilde{N}$)"},
                                                        {"ψ", R"($\tilde{\psi}_{n+1})"},
                                                        {"n", R"($\psi_{\tilde{n}+1})"},
                                                        {"w", R"($\tilde{w} = (w_{1}, w_{2})$)"}}) {
    BOOST_TEST(mentions(with(name), part));
  }
  BOOST_TEST(with("E").find("tilde") == std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()
