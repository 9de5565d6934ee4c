// Rigid rotations, and the parts of a rational rotation.
#include "smooth_support.hpp"

namespace rotcert::checker::test {
namespace {

Json mean_witness(const Json& law = nullptr) { return {{"kind", "mean"}, {"law", law}}; }

Json rigid(const std::string& g, const std::string& exact = "0") {
  const bool is_solid = g.find("w3") != std::string::npos;
  return certify_exactly(is_solid ? rotation_by({"golden", "sqrt(2)", "sqrt(3)"}) : base_for(g),
                         formula("x + " + g), mean_witness(), exact);
}

// The mean starts with these digits, and the last of them is neither 0 nor 9.
void expect_digits(const Json& certificate, const std::string& digits) {
  const auto moved = [&](int by) {
    return digits.substr(0, digits.size() - 1) + static_cast<char>(digits.back() + by);
  };
  expect(claiming(certificate, digits, moved(1)), Verdict::verified);
  expect(claiming(certificate, moved(-1), digits), Verdict::refuted);
  expect(claiming(certificate, moved(1), "99"), Verdict::refuted);
}

Json part(const std::string& to, const std::string& value, const Json& witness = mean_witness()) {
  return {{"to", to}, {"lower", value}, {"upper", value}, {"witness", witness}};
}

Json parts_witness(int axis, const std::vector<Json>& parts) {
  return {{"kind", "parts"}, {"axis", axis}, {"parts", parts}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(means)

BOOST_AUTO_TEST_CASE(closed_forms) {
  for (const auto& [g, mean] :
       std::vector<std::pair<std::string, std::string>>{{"if(w < 1/2, 4*w, 4 - 4*w)", "1"},
                                                        {"w + sin(pi*w)/2", "1/2 + 1/pi"},
                                                        {"exp(w)/3", "(exp(1) - 1)/3"},
                                                        {"cos(w)", "sin(1)"},
                                                        {"w^2*exp(-w)", "2 - 5/e"},
                                                        {"exp(w)^2", "(e^2 - 1)/2"},
                                                        {"sin(w)*cos(w)", "sin(1)^2/2"},
                                                        {"sin(2*pi*w)^4", "3/8"},
                                                        {"(w + sin(2*pi*w))^2", "5/6 - 1/pi"},
                                                        {"w^3*cos(2*pi*w)", "3/(4*pi^2)"},
                                                        {"exp(w)*sin(w)", "(e*(sin(1) - cos(1)) + 1)/2"},
                                                        {"cos(w + pi/4)", "(sin(1) + cos(1) - 1)/sqrt(2)"},
                                                        {"abs(sin(2*pi*w))", "2/pi"},
                                                        {"abs(cos(2*pi*(w + golden)))", "2/pi"},
                                                        {"max(w, 1/pi)", "1/2 + 1/(2*pi^2)"},
                                                        {"min(w^2, 1/2)", "1/2 - sqrt(2)/6"},
                                                        {"frac(3*w)*floor(2*w)", "7/24"},
                                                        {"floor(2*sin(2*pi*w))^2", "11/6"},
                                                        {"(w1 + w2)^2*(w1 < 1/2)", "1/3"},
                                                        {"sin(pi*(w1 + w2))^2*w3", "1/4"},
                                                        {"exp(w1 - w2)", "e + 1/e - 2"}}) {
    expect(rigid(g, mean), Verdict::verified);
    expect(rigid(g, mean + " + 1e-40"), Verdict::refuted);
    expect(rigid(g, mean + " - 1e-40"), Verdict::refuted);
  }
  expect(with(rigid("4*w", "1/2"), "/lift", "standard"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(quadrature) {
  expect_digits(rigid("1/(1 + w^2)"), "0.7853981633974483096156608458198757210492923498437764552437361");
  expect_digits(rigid("sqrt(w)"), "0.666666666666666666666666666666");
  expect_digits(rigid("1/12 - w*log(w)"), "0.333333333333333333333333333333");
  expect_digits(rigid("sin(w)/w"), "0.946083070367183014941353313823");
  expect_digits(rigid("(exp(w) < 2)"), "0.693147180559945309417232121458");
  expect_digits(rigid("abs(exp(w) - 2)"), "0.49087055069882647302921595718");
  expect_digits(rigid("atan(w)"), "0.43882457311747565490704478");
  expect_digits(rigid("1/(1 + w1 + w2)"), "0.52324814376454783651");
  expect_digits(rigid("sqrt(w1) + sqrt(w2) + 3*w3^(1/3)"), "3.58333333333333333333");
  expect_digits(rigid("exp(w1*w2*w3)"), "1.146499072528");
  expect_digits(rigid("(w1^2 + w2^2 < 1)"), "0.785");
  refuse(rigid("1/(1 + w^2)", "pi/4"));
}

BOOST_AUTO_TEST_CASE(nothing_hides_between_the_nodes_of_a_rule) {
  for (const std::string spike :
       {"exp(-(1e6*(w - 1/pi))^2)", "1/(1 + (1e6*(w - 1/pi))^2)", "(abs(exp(w) - 2) < 1e-6)"})
    expect(claiming(rigid(spike), "0", "0.0000001"), Verdict::refuted);
  // 1 + sin(1000)/1000.
  expect_digits(rigid("1 + 2*w*cos(1000*w^2)"), "1.000826879540532");
  // The root has its branch points beside 1/2, and is within 1e-10 of |w - 1/2| on average.
  expect(claiming(rigid("sqrt((w - 1/2)^2 + 1e-12)"), "0.25", "0.2500000001"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(rotation_matrices) {
  const auto turn = [](const std::string& angle, const std::string& exact) {
    return certify_exactly(
        rotation_by("golden"),
        rows({"cos(" + angle + ")", "-sin(" + angle + ")", "sin(" + angle + ")", "cos(" + angle + ")"}),
        mean_witness(), exact);
  };
  expect(turn("2*pi*w", "1/2"), Verdict::verified);
  expect(with(turn("2*pi*w", "1"), "/lift", "continuous"), Verdict::verified);
  expect(turn("-pi*w/2", "3/4"), Verdict::verified);
  expect_digits(turn("2*pi*w^2", "0"), "0.373773447853214191");
}

BOOST_AUTO_TEST_CASE(every_law) {
  const Json noise{{"kind", "iid"}, {"uniform", {"1", "3"}}};
  expect(certify_exactly(noise, formula("x + w^2"), mean_witness(), "13/3"), Verdict::verified);
  expect_digits(certify_exactly(noise, formula("x + 1/w"), mean_witness(), "0"), "0.5493061443340548");
  Json finite = listed("iid", {"0", "1"});
  finite["probabilities"] = {"1/4", "3/4"};
  expect(certify_exactly(finite, formula("x + w"), mean_witness(), "3/4"), Verdict::verified);
  refuse(certify_exactly(finite, formula("x + w"), mean_witness({"1/2", "1/2"}), "1/2"));
  const Json chain = Json::parse(
      R"({"kind": "markov", "values": ["0", "1"], "transitions": [["0.9", "0.1"], ["0.3", "0.7"]]})");
  expect(certify_exactly(chain, formula("x + w"), mean_witness({"3/4", "1/4"}), "1/4"), Verdict::verified);
  refuse(certify_exactly(chain, formula("x + w"), mean_witness({"1/2", "1/2"}), "1/2"), "stationary");
  refuse(rigid("w + 1e-30*sin(2*pi*x)", "1/2"), "rigid");
  expect(with(rigid("0", "1/2"), "/system/fibre/map", "if(w < 1/2, x + 1, x)"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(parts_are_weighed_by_their_lengths) {
  const Json witness = parts_witness(0, {part("0.3", "1/2"), part("1/2", "0")});
  const Json certificate = certify_exactly(rotation_by("1/2"), formula("x + (w < 0.3)"), witness, "0.3");
  expect(certificate, Verdict::verified);
  refuse(with(with(certificate, "/witness/parts/0/to", "0.4"), "/exact", "0.4"), "throughout a part");
  refuse(with(with(certificate, "/witness/parts/0", part("0.3", "1")), "/exact", "0.6"), "sum");
  refuse(with(certificate, "/witness/parts/1/to", "0.4"), "1/q");
  refuse(with(certificate, "/witness/parts/1/to", "0.3"), "rise");
  refuse(with(certificate, "/witness/parts/1/witness", witness), "another kind");
  refuse(with(certificate, "/system/fibre/map", "x + (w < 0.3) + 1e-30*w"), "throughout a part");
  refuse(with(certificate, "/system/base/angle", "golden"), "fraction");
}

BOOST_AUTO_TEST_CASE(a_thin_part_rests_on_whole_bounds) {
  const Json thin = with(part("0.1932", "0", nullptr), "/upper", "1");
  const Json certificate =
      certify(rotation_by("1/2"), formula("x + (exp(w) < 2)"),
              parts_witness(0, {part("0.1931", "1"), thin, part("1/2", "1/2")}), "0.693", "0.6933");
  expect(certificate, Verdict::verified);
  refuse(with(certificate, "/witness/parts/1/lower", "1"), "F(0)");
  refuse(with(certificate, "/witness/parts/1/lower", "1/4"), "whole");
}

// The maps do not commute. In the order 0, 2, 1 they take 0 to 1/4, 1/4 and 0; in the other they do not.
BOOST_AUTO_TEST_CASE(a_part_visits_its_states_in_order) {
  const Json fixed{{"start", "0"}, {"turns", 0}, {"periods", 1}, {"bits", 0}};
  const Json witness =
      parts_witness(0, {part("1/3", "0", {{"kind", "orbit"}, {"lower", fixed}, {"upper", fixed}})});
  const Json fibre = formula("x + if(w < 1/3, 1/4, if(w < 2/3, -1/4, sin(2*pi*(x - 1/4))/10))");
  expect(certify_exactly(rotation_by("2/3"), fibre, witness, "0"), Verdict::verified);
  refuse(certify_exactly(rotation_by("1/3"), fibre, witness, "0"), "orbit");
}

BOOST_AUTO_TEST_CASE(a_part_of_a_torus_keeps_its_other_axes) {
  const Json witness = parts_witness(1, {part("0.1", "1/6"), part("1/3", "0")});
  const Json certificate = certify_exactly(rotation_by(Json::array({"golden", "2/3"})),
                                           formula("x + w1*(1/3 < w2 < 1/3 + 0.1)"), witness, "1/20");
  expect(certificate, Verdict::verified);
  refuse(with(certificate, "/witness/axis", 0), "fraction");
}

BOOST_AUTO_TEST_CASE(a_slope_that_may_be_zero_leaves_the_mean_to_quadrature) {
  expect(Json::parse(fault("undecided-slope.json")), Verdict::verified);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
