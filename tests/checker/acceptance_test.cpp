#include "support.hpp"

namespace rotcert::checker::test {
namespace {

void accept(const std::string& kind, const std::string& system, const std::string& options,
            const std::string& command = "certify") {
  const Json certificate = produce(system, options, command);
  BOOST_CHECK_MESSAGE(certificate["witness"]["kind"] == kind, system << " has no witness of the kind " << kind);
  expect(certificate, Verdict::verified, certificate["exact"].is_null() ? "lies in" : "equals");
}

std::string arnold_over(const std::string& base, const std::string& beta) {
  return "base = {" + base + "}\nfibre = {kind = 'arnold', alpha = 0.9, beta = '" + beta + "'}";
}

std::string operator_over(const std::string& angle, const std::string& energy, const std::string& potential) {
  return "base = {kind = 'rotation', " + angle + "}\nfibre = {kind = 'schroedinger', energy = " + energy +
         ", potential = '" + potential + "'}";
}

std::string map_over_golden(const std::string& map) {
  return "base = {kind = 'rotation', angle = 'golden'}\nfibre = {kind = 'formula', map = '" + map + "'}";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(acceptance)

BOOST_AUTO_TEST_CASE(every_example_with_every_lift) {
  for (const auto& file : std::filesystem::directory_iterator(EXAMPLES)) {
    if (file.path().extension() != ".toml") continue;
    const std::string command = file.path().stem() == "forced-supercritical" ? "interval" : "certify";
    for (const std::string lift : {"given", "standard --accelerate 2", "1/4,-3/8"})
      expect(produce(file.path().stem(), "--width 0.1 --lift " + lift, command), Verdict::verified);
  }
}

BOOST_AUTO_TEST_CASE(towers) {
  accept("tower", "interval-exchange", "--width 1e-9 --lift standard");
  accept("tower", "staircase", "--width 1e-25");
  accept("tower", "staircase", "--set a=0.2");
  accept("tower", "staircase", "--set a=0.4");
  accept("tower", "almost-mathieu", "");
  accept("tower", "smooth-forcing", "--width 1e-4 --method tower");
  accept("tower", arnold_over("kind = 'rotation', angle = '1/3'", "0.2 + 0.3*w"),
         "--width 1e-2 --method tower");
  accept("tower",
         arnold_over("kind = 'exchange', cuts = ['1/pi', '1/2', 'sqrt(2)/2'], order = [2, 1, 4, 3]",
                     "0.1 + 0.3*w"),
         "--width 1e-4 --method tower");
}

BOOST_AUTO_TEST_CASE(conjugacies_and_graphs) {
  const std::string options = "--method conjugacy --width ";
  accept("conjugacy", "arnold", options + "1e-100");
  accept("conjugacy", "smooth-forcing", options + "1e-9");
  accept("conjugacy", "fibre = {kind = 'formula', map = 'x + 0.3 + 0.003/(1.1 + sin(2*pi*x))'}",
         options + "1e-30");
  accept("conjugacy", map_over_golden("x + 0.17 + 0.02*sin(2*pi*x) + 0.3*sin(2*pi*w)"),
         options + "1e-12 --lift standard");
  accept("conjugacy",
         "base = {kind = 'rotation', angle = ['1/3', 'golden']}\n"
         "fibre = {kind = 'arnold', alpha = 0.2, beta = '0.3 + 0.1*floor(3*w1)*cos(2*pi*w2)'}",
         options + "1e-9");
  accept("graphs", "two-frequencies", options + "1e-9");
  accept("graphs", map_over_golden("x + golden + 0.01 + 0.1*sin(2*pi*(x - w))"), options + "1e-9");
  accept("graphs", map_over_golden("x + 0.5 + 0.06*sin(4*pi*x) + 0.02*cos(2*pi*w)"),
         options + "1e-9 --accelerate 3");
}

BOOST_AUTO_TEST_CASE(reductions) {
  const std::string options = "--method conjugacy --width 1e-12";
  accept("reduction", "conjugated-rotation", options);
  accept("reduction", operator_over("angle = 'golden'", "1.5", "0.6*cos(2*pi*w)"),
         "--method conjugacy --width 1e-50");
  accept("reduction", operator_over("angle = 'golden'", "0.8", "cos(2*pi*w)"), options);
  accept("reduction", operator_over("angle = ['golden', '1/2']", "1.5", "if(w2 < 1/2, cos(2*pi*w1)/2, 0)"),
         options);
  for (const std::string lift : {" --lift standard", " --lift continuous"}) {
    accept("reduction",
           "base = {kind = 'rotation', angle = 'golden'}\n"
           "fibre = {kind = 'matrix', entries = [[2, 0], ['0.1*sin(2*pi*w) - 0.03', 0.5]]}",
           options + lift);
  }
}

BOOST_AUTO_TEST_CASE(parts_and_means) {
  accept("parts", arnold_over("kind = 'rotation', angle = '2/5'", "if(w < 0.3, 0.1, 0.37)"), "--width 1e-9");
  accept("parts", arnold_over("kind = 'rotation', angle = '1/3'", "if(sin(2*pi*w) > 0.3, 0.1, 0.37)"),
         "--width 1e-9");
  accept("parts", operator_over("angle = '3/7'", "0.5", "if(w < 1/pi, 1, 0)"), "--width 1e-20");
  for (const std::string g :
       {"if(w < 1/2, 4*w, 4 - 4*w)", "w*sin(w)^3*cos(2*w + 1)", "w^2*exp(w)*exp(pi*w + 1)",
        "if(w < 1/pi, sin(w), cos(pi*w))^2", "exp(sin(2*pi*w)) + sqrt(w) + abs(cos(3*w) - 0.2)"})
    accept("mean", map_over_golden("x + " + g), "--width 1e-15");
}

BOOST_AUTO_TEST_CASE(ties_and_exact_jumps) {
  accept("tower", "one-quarter", "");
  accept("tower", "one-quarter", "--lift standard");
  accept("tower", map_over_golden("x + floor(2*sin(2*pi*w))"), "--method tower");
  accept("tower", arnold_over("kind = 'rotation', angle = '1/(1 + pi)'", "0.1 + 0.3*frac((1 + pi)*w)"),
         "--width 1e-12");
  accept("tower",
         "base = {kind = 'rotation', angle = 'golden'}\nfibre = {kind = 'schroedinger', energy = 0.5, "
         "potential = 'if(w >= 1 - golden, 2 + w/1000, 0)'}",
         "--width 1e-12");
}

BOOST_AUTO_TEST_CASE(direct_counts) {
  accept("direct", "interval-exchange", "--steps 40 --cells 100");
  accept("direct", "record-highs", "--steps 1 --cells 7");
  accept("orbit", "arnold", "--steps 1000");
  accept("direct", "two-frequencies", "--steps 20 --cells 100");
}

BOOST_AUTO_TEST_CASE(orbits) {
  accept("orbit", "arnold", "--set k=1 --set b=0.606661063469 --width 1e-8");
  accept("orbit", "fibre = {kind = 'formula', map = 'x + 0.1'}", "--method orbit");
  accept("orbit", "fibre = {kind = 'formula', map = '(x + 1 + sin(x)) % (2*pi)', period = '2*pi'}",
         "--width 1e-6");
  accept("orbit", arnold_over("kind = 'periodic', values = [0.1, 1.3, -0.2]", "w"),
         "--width 1e-6 --lift standard");
  accept("orbit", map_over_golden("x + 1/3"), "--method orbit");
}

BOOST_AUTO_TEST_CASE(chains) {
  for (const char* example : {"two-maps", "markov", "additive-noise", "anderson-bernoulli"})
    accept("chain", example, "--method chain --width 1e-4");
  for (const char* example : {"doubling", "lloyd"}) accept("chain", example, "--method chain --width 2e-2");
  accept("chain", arnold_over("kind = 'iid', uniform = [0, 'pi']", "-2*w"),
         "--method chain --width 1e-3 --lift standard");
}

// The two jumps cancel, which no interval round them shows.
BOOST_AUTO_TEST_CASE(a_chains_cell_is_split_at_its_jumps) {
  Json certificate =
      produce(arnold_over("kind = 'iid', uniform = [0, 1]", "0.2 + w^2/4"), "--method chain --width 2e-2");
  certificate["system"]["fibre"]["beta"] = "0.2 + w^2/4 + (w > 1/3) + (3*w < 1) - 1";
  expect(certificate, Verdict::verified);
  certificate["system"]["fibre"]["beta"] = "0.2 + w^2/4 + (w > 1/3) + (3*w < 1.001) - 1";
  BOOST_CHECK(check(certificate.dump()).verdict != Verdict::verified);
}

BOOST_AUTO_TEST_CASE(marks) {
  accept("marks",
         arnold_over("kind = 'iid', values = [-0.01, 1.02], probabilities = ['1/pi', '1 - 1/pi']", "w"), "");
  accept("marks",
         arnold_over(
             "kind = 'markov', values = [0.01, 1], transitions = [['golden', '1 - golden'], [0.3, 0.7]]", "w"),
         "");
  accept("marks", arnold_over("kind = 'expanding', factor = 2", "0.05*w"), "");
}

BOOST_AUTO_TEST_CASE(plateaus) {
  expect(small_plateau(), Verdict::verified, "any number in [-0.05, 0.05]");
  accept("plateau", "staircase", "--vary a --at 0.4 --width 1e-2 --lift 0,2 --accelerate 2", "plateau");
  accept("plateau", "staircase", "--vary a --at 0.2 --width 1e-3", "plateau");
  accept("plateau", "fibre = {kind = 'matrix', entries = [[2, 't'], ['1 + t', 3]]}",
         "--vary t --at 0.5 --width 0.1", "plateau");
  accept("plateau", "almost-mathieu", "--vary E --at 1 --width 1e-1", "plateau");
  accept("plateau", "arnold", "--set b=0.5 --vary k --at 0.5 --width 1e-1", "plateau");
}

BOOST_AUTO_TEST_CASE(maps_that_jump_or_touch_a_bound) {
  for (const std::string formula : {"x/2 + 3/4 + floor(x)/2", "mod(x/2 + 3/4, 1)"})
    expect(produce("fibre = {kind = 'formula', map = '" + formula + "'}", ""), Verdict::verified, "equals 1/2");
  expect(produce("fibre = {kind = 'formula', map = 'x - abs(x - 1/2) + abs(1/2 - x)'}", ""), Verdict::verified,
         "equals 0");
  Json stairs = claiming(map("floor(3*x)/3 + 1/3"), "0.3", "0.4", "1/3");
  const Json cycle{{"start", "0"}, {"turns", 1}, {"periods", 3}, {"bits", 0}};
  stairs["witness"] = {{"kind", "orbit"}, {"lower", cycle}, {"upper", cycle}};
  expect(stairs, Verdict::verified, "equals 1/3");
  expect(produce(fault("determinant-touches-zero.toml"), "--width 2e-2"), Verdict::verified);
  accept("plateau", fault("matrix-family.toml"), "--vary a --at 3 --width 0.1", "plateau");
}

// The matrix fixes the direction (1, 1) at a = 2, and turns every direction backward as a grows.
BOOST_AUTO_TEST_CASE(a_matrix_is_monotone_in_its_parameter_by_a_quadratic_form) {
  Json certificate = claiming(matrix({"a", "-1", "1", "0"}), "0", "0", "0");
  certificate["system"].update({{"base", nullptr}, {"parameters", {{"a", "3"}}}});
  const auto side = [](const char* at, const char* mark) {
    return Json{{"at", at}, {"shift", "0"}, {"witness", one_mark(mark, mark, 0)}};
  };
  const Json span{{"to", "4000"}, {"lower", side("4000", "0")}, {"upper", side("2", "1/4")}};
  certificate["witness"] = {{"kind", "plateau"},
                            {"parameter", "a"},
                            {"from", "2"},
                            {"to", "4000"},
                            {"spans", Json::array({span})},
                            {"beyond", Json::array()}};
  expect(certificate, Verdict::verified, "[2, 4000]");
  certificate["witness"]["spans"][0]["upper"] = side("4000", "1/4");
  expect(certificate, Verdict::refuted, "span");
  certificate["witness"]["spans"][0] = span;
  certificate["system"]["fibre"]["entries"][1][1] = "2*(a - 2)";
  expect(certificate, Verdict::refuted, "span");
}

BOOST_AUTO_TEST_CASE(a_span_may_end_at_a_kink_in_the_parameter) {
  Json certificate = small_plateau();
  certificate["system"]["fibre"]["beta"] = "max(b, -9*b)";
  certificate["witness"]["from"] = "0";
  certificate["witness"]["spans"].erase(0);
  expect(certificate, Verdict::verified);
  certificate["system"]["fibre"]["beta"] = "min(b, 9*b)";
  expect(certificate, Verdict::verified);
  certificate["system"]["fibre"]["beta"] = "max(b, 9*b)";
  expect(certificate, Verdict::refuted, "span");
}

BOOST_AUTO_TEST_CASE(a_floor_that_returns_to_zero_stays_in_the_base) {
  accept("tower", arnold_over("kind = 'rotation', angle = '1/3'", "0.2 + 0.3*w^w"),
         "--width 2e-2 --method tower");
}

BOOST_AUTO_TEST_CASE(a_parameter_does_not_stand_in_for_a_librarys_constant) {
  Json certificate = produce("parameters = {e = 0.5}\nfibre = {kind = 'formula', map = 'x + e/10'}", "");
  expect(certificate, Verdict::verified, "1/20");
  certificate["system"]["fibre"]["map"] = "x + np.e/10";
  expect(certificate, Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(the_theorem_gives_the_density_of_states) {
  expect(produce("almost-mathieu", ""), Verdict::verified, "[0.61803398874989484");
}

// Each F(0) is a whole number, which every enclosure of 1/3 - 1/3 straddles.
BOOST_AUTO_TEST_CASE(a_witness_may_rest_on_a_whole_value_at_zero) {
  const auto over = [](const std::string& base, const std::string& shift) {
    return "base = {" + base + "}\nfibre = {kind = 'formula', map = '((1 + x)^2 - 1)/3 + " + shift + "'}";
  };
  accept("orbit", "fibre = {kind = 'formula', map = '(4^x - 1)/3'}", "");
  for (const char* shift : {"w/4", "floor(2*w)"})
    accept("chain", over("kind = 'iid', uniform = [0, 1]", shift), "--width 0.05 --method chain");
  Json cycle = produce(over("kind = 'periodic', values = [1, 2]", "w"), "--method orbit");
  expect(cycle, Verdict::verified, "equals 3/2");
  cycle["system"]["base"]["values"] = Json::array({"1", "2 - 1e-9"});
  expect(cycle, Verdict::refuted, "lower orbit");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
