#include "support.hpp"

namespace rotcert::checker::test {
namespace {

// Its claim is so loose that only a hypothesis can fail.
Json loosely(const Json& fibre, const Json& base = {{"kind", "rotation"}, {"angle", "golden"}}) {
  Json certificate = Json::parse(R"({"format": 1, "lift": "given", "accelerate": 1, "assumptions": [],
    "lower": "-9", "upper": "9", "exact": null,
    "witness": {"kind": "direct", "steps": 1, "grid_bits": 0, "reach": [-9, 9], "axes": [[]], "counts": []}})");
  certificate["system"] = {{"parameters", Json::object()}, {"base", base}, {"fibre", fibre}};
  return certificate;
}

Json map(const std::string& formula) { return loosely({{"kind", "formula"}, {"map", formula}}); }
Json arnold(const std::string& alpha, const std::string& beta = "0") {
  return loosely({{"kind", "arnold"}, {"alpha", alpha}, {"beta", beta}});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hypotheses)

BOOST_AUTO_TEST_CASE(borderline_ones_are_proved) {
  for (const char* alpha :
       {"1", "sin(2*pi*w)", "(9 + frac(sqrt(2)*w))/10", "4*w*(1 - w)", "frac(2*sin(2*pi*w))"}) {
    expect(arnold(alpha), Verdict::verified);
  }
  for (const char* beta :
       {"sqrt(w)", "atan(1/w)", "sin(log(w))", "if(w > 1/3, sqrt(w - 1/3), 0)", "1/(w^2 - w + 1)"}) {
    expect(arnold("0", beta), Verdict::verified);
  }
  for (const char* formula :
       {"x + 0.3 + sin(2*pi*x)/(2*pi)", "x + (1 + w)*sin(6*pi*(x + w))/(12*pi)", "x^2", "sqrt(x)", "x^(4/3)",
        "max(x, 0.3)/0.7", "x/2 + (x >= 1/3)/2", "x/2 + (x > 1/3)/2", "frac(x) + w"}) {
    expect(map(formula), Verdict::verified);
  }
}

BOOST_AUTO_TEST_CASE(maps_that_decrease_are_refuted) {
  for (const char* alpha : {"1 + 1e-50", "-1.0000001*sin(2*pi*w)", "if(0.3 < w < 0.3 + 1e-30, 2, 0)"})
    expect(arnold(alpha), Verdict::refuted, "monotone");
  for (const char* formula : {"x + sin(2*pi*x)", "x + 1.0000000001*sin(2*pi*x)/(2*pi)", "2*x - (x >= 1/3)",
                              "x + (x == 1/2)/9", "x - (x == 1/pi)/9", "x + (x <= 0)/9 + x/9"}) {
    expect(map(formula), Verdict::refuted, "monotone");
  }
  expect(map("x + floor(sin(pi*x))/9"), Verdict::undecided, "monotone");
  expect(loosely({{"kind", "piecewise-linear"}, {"points", Json::parse(R"([["0", "0.5"], ["0.5", "1.6"]])")}}),
         Verdict::refuted, "monotone");
}

BOOST_AUTO_TEST_CASE(the_others_are_refuted) {
  expect(map("2*x"), Verdict::refuted, "degree-one");
  expect(map("x + 0*sqrt(w - 1/2)"), Verdict::refuted, "domain");
  expect(arnold("0", "1/floor(w)"), Verdict::refuted, "domain");
  expect(map("x + (x - 1/2)/(x - 1/2)"), Verdict::undecided, "domain");
  expect(arnold("0", "1/w"), Verdict::refuted, "2^21");
  expect(loosely({{"kind", "matrix"}, {"entries", Json::parse(R"([["1", "2*w"], ["1", "1"]])")}}),
         Verdict::refuted, "determinant");
  const Json fibre = arnold("0")["system"]["fibre"];
  const auto over = [&](const char* base) { return loosely(fibre, Json::parse(base)); };
  expect(over(R"({"kind": "iid", "values": ["0", "1"], "probabilities": ["0.33", "0.66"]})"), Verdict::refuted,
         "probabilities");
  expect(over(R"({"kind": "iid", "values": ["0", "1"], "probabilities": ["-1", "2"]})"), Verdict::refuted,
         "probabilities");
  expect(over(R"({"kind": "markov", "values": ["0", "1"], "transitions": [["1", "0"], ["1", "0"]]})"),
         Verdict::undecided, "irreducible");
  expect(over(R"({"kind": "exchange", "cuts": ["0.5", "0.4"], "order": ["3", "2", "1"]})"), Verdict::refuted,
         "cuts");
  expect(over(R"({"kind": "rotation", "angle": "0.5", "speed": "2"})"), Verdict::malformed, "speed");
}

BOOST_AUTO_TEST_CASE(an_assumption_covers_only_what_is_undecided_and_is_printed) {
  Json hidden = arnold("sin(1)^2 + cos(1)^2");
  expect(hidden, Verdict::undecided, "monotone");
  hidden["assumptions"] = {"domain"};
  expect(hidden, Verdict::undecided, "monotone");
  hidden["assumptions"] = {"monotone"};
  expect(hidden, Verdict::verified, "ASSUME the hypothesis 'monotone'");
  hidden["system"]["fibre"]["alpha"] = "2";
  expect(hidden, Verdict::refuted, "monotone");
}

// The domain holds, but for w < 1/2 the map drops just after x = 0, where its formula cancels to no drop.
BOOST_AUTO_TEST_CASE(an_assumed_domain_does_not_prove_a_map_monotone) {
  Json drop = map("x + x/(1 + (w > 1/2))/2 - if(x > 0, x/(x + (w > 1/2)), 0)/2");
  drop["assumptions"] = {"domain"};
  expect(drop, Verdict::undecided, "monotone");
}

// The map is defined for almost every w at each b, but it jumps where b passes w.
BOOST_AUTO_TEST_CASE(an_assumed_domain_does_not_hide_a_pole_on_a_plateau) {
  Json pole = small_plateau();
  pole["assumptions"] = {"domain"};
  pole["system"]["base"] = {{"kind", "rotation"}, {"angle", "golden"}};
  pole["system"]["fibre"]["beta"] = "atan(1/(w - b))/pi";
  expect(pole, Verdict::undecided, "'domain'");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
