#include <fmt/core.h>

#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(system_test)

const std::string clean = "[parameters]\nb = 0.3\n\n[fibre]\nkind = \"arnold\"\nalpha = 0.5\nbeta = \"b\"\n";

Enclosure enclosure_of(const System& system) { return certify(system, {.width = "1e-6"}).enclosure; }

std::string file_refusal(const std::string& text) {
  return error_of([&] { enclosure_of(System::from_toml(text)); });
}

BOOST_AUTO_TEST_CASE(files_as_people_save_them_read_alike) {
  std::string utf16 = "\xff\xfe";
  std::string crlf = "\xef\xbb\xbf";
  for (const char character : clean) {
    utf16.append({character, '\0'});
    crlf += character == '\n' ? "\r\n" : std::string(1, character);
  }
  const std::string shouted =
      "name = 'π' # 0,5\n[FIBRE]\nKind = 'Arnold'\nALPHA = 5.0D-1\nBeta = 'b'\n[Parameters]\nb = 'c/10'\nc = "
      "3\n";
  const std::string greek = "# " + std::string(200, '.') +
                            "\n[parameters]\nΩ = 0.3\n[fibre]\nkind = 'arnold'\nalpha = 0.5\nbeta = 'Ω'";
  std::string dotted;
  for (int i = 0; i < 100000; ++i) dotted += "'#'.";
  BOOST_TEST(mentions(file_refusal(dotted + "a = 1"), "too many parts"));
  std::erase(dotted, '\'');
  std::ranges::replace(dotted, '#', 'b');
  BOOST_TEST(mentions(file_refusal("a = [{a = 1, " + dotted + "c = 1}]"), "too many parts"));
  for (const std::string& text : {utf16, utf16.substr(2), crlf, shouted, greek})
    BOOST_TEST((enclosure_of(System::from_toml(text)) == enclosure_of(System::from_toml(clean))));
}

BOOST_AUTO_TEST_CASE(unquoted_numbers_are_exact) {
  BOOST_TEST(certify(system_of("", "kind = 'arnold'\nalpha = 0\nbeta = 0.1")).exact.value_or("") == "1/10");
  BOOST_TEST(mentions(file_refusal("[fibre]\nkind = 'arnold'\nalpha = 1.00000000000000000000000001\nbeta = 0"),
                      "monotone"));
  BOOST_TEST(certify(System::from_toml("[parameters]\na = 1e400\nb = 100000000000000000000\n[fibre]\nkind = "
                                       "'formula'\nmap = 'x + b^20/a/4'"))
                 .exact.value_or("") == "1/4");
}

BOOST_AUTO_TEST_CASE(bad_files_give_the_place_and_the_cause) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"[fibre\n", "line 1: not valid TOML"},
           {"", "[fibre] table is missing"},
           {"[fiber]\n", "did you mean 'fibre'"},
           {clean + "alfa = 1", "line 8: unknown key 'alfa'"},
           {clean + "Alpha = 1", "twice"},
           {"[fibre]\nkind = 'arnlod'", "line 2: kind: unknown kind 'arnlod'; did you mean 'arnold'"},
           {"[fibre]\nkind = 'arnold'\nalpha = 0.5", "'beta' is missing"},
           {"[fibre]\nkind = 'arnold'\nalpha = 0,5", "line 3: this looks like a decimal comma"},
           {"[fibre]\nkind = 'arnold'\nalpha = nan", "finite"},
           {"[fibre]\nkind = 'arnold'\nalpha = 0.5\nbeta = 'w'",
            "line 4: beta: in 'w' at character 1: unknown name"},
           {"[base]\nkind = 'iid'\nvalues = [0,1, 0,45]\n" + clean, "decimal comma"},
           {"[base]\nkind = 'iid'\nvalues = [0,05]\n" + clean, "decimal comma"},
           {"[parameters]\na = 'b'\nb = 'a'\n[fibre]\nkind = 'formula'\nmap = 'x + a'", "circle"},
           {"[base]\nkind = 'rotation'\nangle = [0.1]\n[parameters]\nw = 1\n[fibre]", "the base's variable"},
           {"name = 'caf\xe9'\n" + clean, "UTF-8"},
           {std::string(5 << 20, '#'), "limit"}}) {
    BOOST_TEST(mentions(file_refusal(text), message));
  }
  BOOST_TEST(mentions(refusal_of(example("arnold").with("kk", 1)), "did you mean 'k'"));
}

BOOST_AUTO_TEST_CASE(bad_bases_are_refused) {
  for (const auto& [base, message] : std::vector<std::pair<std::string, std::string>>{
           {"kind = 'exchange'\ncuts = [0.7, 0.3]\norder = [3, 2, 1]", "line 3: cuts: the cuts must increase"},
           {"kind = 'exchange'\ncuts = [0.3]\norder = [1, 1]", "twice"},
           {"kind = 'iid'\nvalues = [0, 1]\nprobabilities = [1.5, -0.5]", "must not be negative"},
           {"kind = 'iid'\nvalues = [0, 1]\nprobabilities = [0.5, 0.49]", "sum to 1"},
           {"kind = 'markov'\nvalues = [0, 1]\ntransitions = [[0.9, 0.3], [0.1, 0.7]]", "'1.2' in row 1"},
           {"kind = 'iid'\nuniform = [1, 0]", "lower end"},
           {"kind = 'markov'\nvalues = [0, 1]\ntransitions = [[1, 0], [0.5, 0.5]]", "reducible"},
           {"kind = 'rotation'\nangle = 'abs(log(6) - log(2) - log(3))'", "cannot decide"},
           {"kind = 'expanding'\nfactor = 1.5", "whole number"}}) {
    BOOST_TEST(mentions(refusal_of(system_of(base, arnold("0.5", "w"))), message));
  }
}

BOOST_AUTO_TEST_CASE(false_hypotheses_are_refuted_with_a_witness) {
  for (const auto& [fibre, message] : std::vector<std::pair<std::string, std::string>>{
           {arnold("1.2", "0"), "'monotone' is false"},
           {arnold("sin(2*pi*w)*(1 + 1e-30)", "0"), "at w = 1/4"},
           {arnold("if(abs(w - 1/pi) < 1e-12, 2, 0)", "0"), "monotone"},
           {arnold("0.5", "sqrt(w - 2)"), "line 7: beta: hypothesis 'domain' is false at w = 1/2"},
           {arnold("0.5", "0*sqrt(w - 1/2)"), "domain"},
           {arnold("0.5", "1/(w - 1/3)"), "bounded"},
           {"kind = 'formula'\nmap = '2*x'", "degree 2"},
           {"kind = 'formula'\nmap = 'x + sin(2*3.14159*x)/9'", "write pi"},
           {"kind = 'formula'\nmap = 'x + sin(2*pi*x)/9 % 1'", "only the last term"},
           {"kind = 'formula'\nmap = 'x*(1 + w/2)'", "degree-one"},
           {"kind = 'formula'\nmap = 'x + if(x < 1/3, 0, if(x < 2/3, -0.01, 0))'", "x = 1/3"},
           {"kind = 'formula'\nmap = 'x + if(x == 1/2, 0.1, 0)'", "monotone"},
           {"kind = 'formula'\nmap = 'x + 0.45 - 0.55*sin(2*pi*x)'", "1/(2*pi) missing"},
           {"kind = 'formula'\nmap = 'x + 1.2 + 0.7*sin(x)'", "period = \"2*pi\""},
           {"kind = 'matrix'\nentries = [['max(w - 1/2, 0)', 0], [0, 1]]", "'determinant' is false at w = 1/3"},
           {"kind = 'piecewise-linear'\npoints = [[0, 0.5], [0.5, 0.4]]", "must increase"},
           {"kind = 'piecewise-linear'\npoints = [[0.5, 0], ['w', 0.4]]", "x must increase"}}) {
    BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, fibre)), message));
  }
}

BOOST_AUTO_TEST_CASE(hypotheses_that_only_just_hold_are_proved) {
  for (const std::string& fibre :
       {arnold("1", "w"), arnold("-sin(2*pi*w)", "w"), arnold("4*w*(1 - w)", "sqrt(w*(1 - w))"),
        arnold("(9 + frac(sqrt(2)*w))/10", "0"), arnold("0.5", "if(w < golden, sqrt(golden - w), 0)"),
        arnold("0.5", "atan(1/(w - 1/2))"), arnold("if(w == 1/2, 5, 0.5)", "0"),
        std::string("kind = 'formula'\nmap = '(exp(2*x) - 1)/(exp(2) - 1) + w'"),
        std::string("kind = 'formula'\nmap = 'x + w + sin(2*pi*x)/(2*pi)'"),
        std::string("kind = 'formula'\nmap = 'x + w + sin(x + w)'\nperiod = '2*pi'"),
        std::string("kind = 'formula'\nmap = 'w + if(x < 1/3, 2*x, (x + 1)/2)'")}) {
    BOOST_TEST(refusal_of(system_of(golden_rotation, fibre)) == "no error");
  }
}

BOOST_AUTO_TEST_CASE(an_angle_in_radians_gets_a_note) {
  const auto notes_for = [](const std::string& angle) {
    return certify(system_of("kind = 'rotation'\nangle = '" + angle + "'", arnold("0", "w")), {.width = "0.1"})
        .notes;
  };
  BOOST_TEST(mentions(notes_for("2*pi*golden").at(0), "not radians"));
  BOOST_TEST((notes_for("1/pi").empty() && notes_for("pi - 3").empty()));
}

BOOST_AUTO_TEST_CASE(parameters_that_double_a_formula_meet_its_limit) {
  std::string text = "[fibre]\nkind = 'formula'\nmap = 'x + p40'\n[parameters]\np0 = 'sin(1)'\n";
  for (int i = 0; i < 40; ++i) text += fmt::format("p{0} = '(p{1} + cos(p{1}))/2'\n", i + 1, i);
  BOOST_TEST(mentions(file_refusal(text), "2000000 operations"));
}

BOOST_AUTO_TEST_CASE(only_an_undecided_hypothesis_can_be_assumed) {
  const System undecided = system_of("", arnold("sin(1)^2 + cos(1)^2", "0.5"));
  BOOST_TEST(mentions(refusal_of(undecided), "--assume monotone"));
  const Certified result = certify(undecided.assuming("monotone"));
  for (const Format format : {Format::text, Format::json, Format::latex})
    BOOST_TEST(mentions(report(result, format), "monotone"));
  BOOST_TEST(mentions(refusal_of(system_of("", arnold("1.2", "0")).assuming("monotone")), "is false"));
  BOOST_TEST(certify(example("arnold").assuming("monotone")).assumptions.empty());
}

BOOST_AUTO_TEST_CASE(a_pole_at_the_open_end_of_a_branch_is_neither_refuted_nor_trusted) {
  const System drops_at_zero = System::from_map("1.3*x + 0.1 - 0.3*if(x > 0, x*x^(-1/3)*x^(-2/3), 0)");
  BOOST_TEST(mentions(refusal_of(drops_at_zero), "--assume domain"));
  BOOST_TEST(mentions(refusal_of(drops_at_zero.assuming("domain")), "monotone"));
}

BOOST_AUTO_TEST_SUITE_END()
