// The further functions, the map's variable, and wrapped maps that jump by whole turns.
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

Json unforced(const std::string& formula, const Json& witness = {{"kind", "mean"}, {"law", nullptr}}) {
  Json certificate = loosely({{"kind", "formula"}, {"map", formula}}, nullptr);
  certificate["witness"] = witness;
  return certificate;
}

// Shows that the lift has turns / periods <= rho <= (turns + 1) / periods.
Json between_turns(int turns, int periods) {
  const auto side = [&](int more) {
    return Json{{"start", "0.01"}, {"turns", turns + more}, {"periods", periods}, {"bits", 53}};
  };
  return {{"kind", "orbit"}, {"lower", side(0)}, {"upper", side(1)}};
}

Json folding(const std::string& formula) {
  Json certificate = unforced(
      formula,
      Json::parse(R"({"kind": "line", "scale_bits": 0, "depths": [[0]], "lower": [[0]], "upper": null})"));
  certificate["system"]["base"] = {{"kind", "iid"}, {"values", {"0", "0.01"}}};
  certificate["monotone"] = false;
  return certificate;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(spellings)

BOOST_AUTO_TEST_CASE(further_functions_have_their_values) {
  const std::vector<std::pair<std::string, std::string>> values{{"round(0.5)", "0"},
                                                                {"round(1.5)", "2"},
                                                                {"np.rint(2.5)", "2"},
                                                                {"Round[-1.5]", "-2"},
                                                                {"around(-0.5)", "0"},
                                                                {"round(0.51)", "1"},
                                                                {"nint(2.5)", "3"},
                                                                {"std::round(-0.5)", "-1"},
                                                                {"ANINT(-0.49)", "0"},
                                                                {"int(-1.5)", "-1"},
                                                                {"trunc(1.5)", "1"},
                                                                {"Ceiling[-1.5]", "-1"},
                                                                {"ceil(2)", "2"},
                                                                {"sign(0)", "0"},
                                                                {"sign(-3)", "-1"},
                                                                {"sign(3)", "1"},
                                                                {"DSIGN(-3, 0)", "3"},
                                                                {"copysign(3, -1)", "-3"},
                                                                {"fmod(-7, 3)", "-1"},
                                                                {"DMOD(7, -3)", "1"},
                                                                {"MOD(-7, 3)", "2"},
                                                                {"np.remainder(7, -3)", "-2"},
                                                                {"Mod[6, 3, 1]", "3"},
                                                                {"FractionalPart[-1.25]", "-1/4"},
                                                                {"atan2(0, -1)", "pi"},
                                                                {"atan2(0, 1)", "0"},
                                                                {"atan(-1, -1)", "-3*pi/4"},
                                                                {"ArcTan[0, -2]", "-pi/2"},
                                                                {"np.arctan2(1, 0)", "pi/2"},
                                                                {"asin(-1)", "-pi/2"},
                                                                {"arcsin(1/2)", "pi/6"},
                                                                {"dacos(-1/2)", "2*pi/3"},
                                                                {"sinh(log(2))", "(2 - exp(-log(2)))/2"},
                                                                {"cosh(1) - sinh(1)", "exp(-1)"},
                                                                {"tanh(1) + tanh(-1)", "0"},
                                                                {"floor(10*tanh(1))", "7"},
                                                                {"sinpi(1/6)", "1/2"},
                                                                {"cospi(1)", "-1"},
                                                                {"alog(1)", "0"}};
  for (const auto& [formula, value] : values)
    expect(claiming(unforced("x + " + formula), "-9", "9", value), Verdict::verified);
  for (const std::string formula : {"arctan(1, 2)", "remainder(1, 2)", "math.remainder(1, 2)", "Math.round(1)",
                                    "copysign(1)", "atan2(1)", "sign(1, 2, 3)", "dfloor(1)", "sign"})
    expect(unforced("x + " + formula), Verdict::malformed);
  for (const std::string formula : {"atan2(0, 0)", "asin(1.01)", "acos(-1.01)", "fmod(1, 0)"})
    expect(unforced("x + " + formula), Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(further_names_are_not_reserved) {
  Json certificate = claiming(unforced("x + round*sign(sign)"), "-9", "9", "-1/4");
  certificate["system"]["parameters"] = {{"sign", "-2"}, {"round", "1/4"}};
  expect(certificate, Verdict::verified);
  certificate["system"]["fibre"]["map"] = "x - np.round";
  expect(certificate, Verdict::malformed);
  certificate["system"]["parameters"]["ln"] = "1";
  expect(certificate, Verdict::malformed, "cannot be named");
}

// Each vector keeps to one chart, or crosses the cut. The means are integrals of a linear angle.
BOOST_AUTO_TEST_CASE(atan2_has_one_value_in_every_chart) {
  for (const auto& [angle, lower, upper] :
       std::vector<std::array<std::string, 3>>{{"w", "0.499", "0.501"},
                                               {"2 + w", "2.499", "2.501"},
                                               {"-2 - w", "-2.501", "-2.499"},
                                               {"5*w - 2", "0.499", "0.501"},
                                               {"2*pi*w + 1", "-0.001", "0.001"}}) {
    Json certificate =
        unforced(std::string("x + atan2(sin(").append(angle).append("), cos(").append(angle).append("))"));
    certificate["system"]["base"] = base_for("w");
    expect(claiming(certificate, lower, upper), Verdict::verified);
  }
}

BOOST_AUTO_TEST_CASE(the_variable_is_given_or_found) {
  expect(unforced("θ + golden"), Verdict::verified, "whose variable is θ");
  for (const std::string formula : {"t + u", "x + t", "NaN + 1", "np.t"})
    expect(unforced(formula), Verdict::malformed);
  Json certificate = unforced("t + b");
  certificate["system"]["parameters"]["b"] = "1";
  certificate["system"]["base"] = base_for("w");
  certificate["system"]["fibre"]["variable"] = "t";
  expect(certificate, Verdict::verified, "whose variable is t");
  for (const char* name : {"b", "w", "Pi", "sin", "M_PI", "2t"}) {
    certificate["system"]["fibre"]["variable"] = name;
    expect(certificate, Verdict::malformed, "cannot be named");
  }
}

// The first map has rho = 1/3, and the others turn the circle by 0.305.
BOOST_AUTO_TEST_CASE(whole_turns_are_taken_out) {
  const std::string blaschke = "atan2(sin(2*pi*x), cos(2*pi*x) + 0.8)";
  for (const auto& [formula, turns] :
       std::vector<std::pair<std::string, int>>{{"mod(" + blaschke + "/(2*pi) + 0.35, 1)", 33},
                                                {"fmod(mod(x + 0.305, 1), 1)", 30},
                                                {"frac(x + 0.305 - 2*(0.2 < x < 0.7))", 30},
                                                {"Mod[if(x^2 < 1/3, x + 0.305, x - 0.695), 1, -1/2]", 30},
                                                {"frac(x + 0.305 + floor(2*x)/2 - 3*(x >= 1/2)/2)", 30}}) {
    expect(unforced(formula, between_turns(turns, 100)), Verdict::verified, "agrees with the formula at x = 0");
    expect(unforced(formula, between_turns(turns + 1, 100)), Verdict::refuted);
  }
  Json radians = unforced("mod(atan2(sin(x), cos(x) + 0.8) + 0.7*pi, 2*pi)", between_turns(33, 100));
  radians["system"]["fibre"]["period"] = "2*pi";
  expect(radians, Verdict::verified);
  // The trace is 3 cos(0.3 pi) and the determinant 2, so rho = 0.28573.
  expect(unforced("mod(atan2(2*sin(pi*x), cos(pi*x))/pi + 0.3, 1)", between_turns(285, 1000)),
         Verdict::verified);
  expect(unforced("x + 0.3 - (x >= 1/2)"), Verdict::refuted);
  expect(unforced("mod(mod(2*x, 1), 1)"), Verdict::refuted);
  expect(unforced("mod(atan2(sin(2*pi*x), cos(2*pi*x) + 1.5)/(2*pi), 1)"), Verdict::refuted);
  // Half a turn is no whole one.
  expect(unforced("mod(mod(x + 0.3, 1/2), 1)", between_turns(0, 1)), Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(the_lift_agrees_with_the_formula_at_zero) {
  Json certificate = unforced("mod(mod(x + 2.25, 1) + floor(x + 3), 1)");
  certificate["lift"] = "continuous";
  expect(claiming(certificate, "3.25", "3.25"), Verdict::verified);
  certificate["system"]["base"] = base_for("w");
  certificate["system"]["fibre"]["map"] = "mod(mod(x + 3*w, 1), 1)";
  expect(claiming(certificate, "0.499", "0.501"), Verdict::verified);
}

// Both (x >= 1/2) and (x >= 1/4) are monotone lifts of the constant 0.
BOOST_AUTO_TEST_CASE(a_constant_map_keeps_its_formula) {
  expect(unforced("frac(1/3 + (x >= 1/4))", one_mark("1/3", "1/3", 1)), Verdict::verified);
  expect(unforced("frac(1/3 - (x >= 1/4))", one_mark("1/3", "1/3", 0)), Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(nothing_is_assumed_of_a_lift_that_was_chosen) {
  Json certificate = map("mod(x/4 + (x >= 1/2)/4 + floor(x + w)/2 - (x > w), 1)");
  certificate["assumptions"] = {"monotone"};
  expect(certificate, Verdict::verified, "as it stands");
  certificate["system"]["fibre"]["map"] = "mod(x/2 + floor(x + w)/2, 1)";
  expect(certificate, Verdict::verified, "as it stands");
}

// Each claims 0 for a system whose value is near 0.15. One state is mended, and the other keeps a whole drop.
BOOST_AUTO_TEST_CASE(an_assumption_hides_no_jump_beside_a_mended_state) {
  for (const char* name : {"mended-beside-hidden.json", "mended-beside-untouched.json"})
    expect(Json::parse(fault(name)), Verdict::undecided, "whole turns");
}

BOOST_AUTO_TEST_CASE(a_fold_keeps_the_jumps_that_are_not_whole) {
  expect(claiming(folding("frac(x + 0.5 + floor(2*x)/2 - 1.5*(x >= 1/2))"), "0.49", "0.51"), Verdict::verified,
         "taken out");
  expect(claiming(folding("frac(x + 0.5 - 0.25*(x >= 1/2))"), "0.24", "0.51"), Verdict::verified,
         "as it stands");
  expect(folding("frac(x + (x^2 > 1/4)/2 - 1.5*(x^3 > 1/8))"), Verdict::undecided, "whole turns");
}

// The first is a continuous lift, in which dropping the floor would make a jump.
BOOST_AUTO_TEST_CASE(a_fold_keeps_no_jump_that_may_be_whole_or_was_cancelled) {
  for (const std::string inside :
       {"floor(x + w) + frac(x + w)^2", "frac(x + w)^2", "floor(x + w) + 0.9*frac(x + w)^2",
        "floor(x + 0.5) + 0.9*frac(x + 0.5)^2"}) {
    Json certificate = folding("mod(" + inside + ", 1)");
    certificate["system"]["base"] = {{"kind", "iid"}, {"uniform", {"0.4", "0.5"}}};
    expect(certificate, Verdict::undecided, "whole turns");
  }
}

BOOST_AUTO_TEST_CASE(an_angle_that_turns_with_the_base_is_followed_cheaply) {
  for (const std::string base :
       {"kind = 'periodic'\nvalues = [0.15, 0.7, 1.45]", "kind = 'rotation'\nangle = 'golden'"}) {
    for (const std::string vector :
         {"sin(2*pi*(x + w)), cos(2*pi*(x + w)) + 0.5", "sin(2*pi*x) + 0.1*sin(2*pi*w), cos(2*pi*x) + 0.5"}) {
      const Json certificate = produce(("[base]\n" + base + "\n[fibre]\nkind = 'formula'\nmap = 'mod(atan2(")
                                           .append(vector)
                                           .append(")/(2*pi), 1)'\n"),
                                       "--width 2e-3 --lift standard");
      const Report report = check(certificate.dump(), {.work_limit = 20'000'000});
      BOOST_CHECK_MESSAGE(report.verdict == Verdict::verified, base << ", " << vector << ": " << report.text);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
