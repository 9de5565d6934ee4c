#include "support.hpp"

namespace rotcert::checker::test {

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

BOOST_AUTO_TEST_CASE(narrow_margins_and_shared_parts_are_proved) {
  for (const char* name : {"nearly-critical.toml", "large-determinant.toml", "chained-parameters.toml"})
    expect(produce(fault(name), "--width 0.2"), Verdict::verified);
  expect(map("x + 1.0001*(cos(2*pi*w)*sin(2*pi*x) + sin(2*pi*w)*cos(2*pi*x))/(2*pi)"), Verdict::refuted,
         "monotone");
}

BOOST_AUTO_TEST_CASE(a_derivative_is_not_judged_at_a_shared_kink) {
  for (const char* formula : {"x - abs(x - 1/2) + abs(1/2 - x)", "x - abs(2*x^2 - 1) + 2*abs(1/2 - x^2)",
                              "max(x, w) + min(x, w) - w"})
    expect(map(formula), Verdict::verified);
  expect(map("x - abs(2*x - 1) + abs(1/2 - x)/2"), Verdict::refuted, "monotone");
}

BOOST_AUTO_TEST_CASE(each_branch_is_proved_where_it_is_taken) {
  for (const char* beta :
       {"if(w^2 < 1/2, w/(-2), 0)", "if(sin(2*pi*w) > 0.3, 1/(w - 2), 0)",
        "if(w^2 < 1/2, sqrt(1/2 - w^2), sqrt(pi*w^2 - pi/2))", "if(w1^2 + w2^2 < 1, sqrt(1 - w1^2 - w2^2), 0)",
        "if(w > 1/3, if(log(w - 1/3) > -1, sqrt(log(w - 1/3) + 1), 0), 0)", "if(w > 2, 1/0, 1)"}) {
    expect(arnold("0", beta), Verdict::verified);
  }
  for (const char* beta :
       {"if(w^2 < 1/2, sqrt(0.4999 - w^2), 0)", "if(w^2 < 1/2, 0, sqrt(1/2 - w^2))", "if(w > 1/2, 1/0, 1)"})
    expect(arnold("0", beta), Verdict::refuted, "domain");
}

BOOST_AUTO_TEST_CASE(a_strict_inequality_may_fail_on_a_null_set_of_w) {
  for (const char* beta :
       {"atan(1/(sqrt(w) - 0.3))", "atan(1/(atan(w) - w))", "atan(1/(frac(7*w^2) - 1/2))",
        "atan(1/(max(w, 1 - w) - 0.7))", "atan(1/(w1 - w2))", "atan(log(abs(tan(3*w) - 1)))"}) {
    expect(arnold("0", beta), Verdict::verified);
  }
  for (const char* formula : {"x*(1 + w)/(x + w)", "x + 0*log(x + w^2)"})
    expect(map(formula), Verdict::verified);
  expect(matrix({"0.5", "-1", "(0.8*cos(pi*w))^2", "0"}), Verdict::verified);
  const Json corners = Json::parse(R"([["0", "0"], ["sin(pi*w)^2/2", "0.1"], ["1/2", "0.7"]])");
  expect(loosely({{"kind", "piecewise-linear"}, {"points", corners}}, base_for("w")), Verdict::verified);

  expect(arnold("0", "0/((w + 1)^2 - w^2 - 2*w - 1)"), Verdict::refuted, "domain");
  for (const Json& wrong :
       {map("x + 0/(x - w)"), arnold("0", "0/(abs(w - 1/2) + w - 1/2)"),
        arnold("0", "0/(sin(w)^2 + cos(w)^2 - 1)"), arnold("0", "0*log(max(0, w - 1e-9))")}) {
    BOOST_CHECK(check_briefly(wrong.dump()).verdict != Verdict::verified);
  }
}

BOOST_AUTO_TEST_CASE(a_map_may_jump_upward_at_zero) {
  for (const char* formula :
       {"x/2 + 3/4 + floor(x)/2", "mod(x/2 + 3/4, 1)", "floor(3*x)/3 + 1/3", "x/2 + floor(x)/2 + w"})
    expect(map(formula), Verdict::verified);
  // The third would reach F(0) + 1 at x = 1, but is undefined there.
  for (const char* formula :
       {"x/2", "x/2 + floor(x)/3", "x/2 + floor(x)/2 + 0/(x - 1)", "2*x - floor(x)", "mod(2*x, 1)"})
    expect(map(formula), Verdict::refuted, "degree-one");
}

BOOST_AUTO_TEST_CASE(maps_that_decrease_are_refuted) {
  for (const char* alpha : {"1 + 1e-50", "-1.0000001*sin(2*pi*w)", "if(0.3 < w < 0.3 + 1e-30, 2, 0)"})
    expect(arnold(alpha), Verdict::refuted, "monotone");
  for (const char* formula : {"x + sin(2*pi*x)", "x + 1.0000000001*sin(2*pi*x)/(2*pi)", "2*x - (x >= 1/3)",
                              "x + (x == 1/2)/9", "x - (x == 1/pi)/9", "x + (x <= 0)/9 + x/9"}) {
    expect(map(formula), Verdict::refuted, "monotone");
  }
  expect(map("x + floor(sin(pi*x))/9"), Verdict::undecided, "monotone");
  expect(loosely({{"kind", "piecewise-linear"}, {"points", Json::parse(R"([["0", "0.5"], ["0.5", "1.6"]])")}},
                 base_for("w")),
         Verdict::refuted, "monotone");
}

BOOST_AUTO_TEST_CASE(the_others_are_refuted) {
  expect(map("2*x"), Verdict::refuted, "degree-one");
  expect(map("x + 0*sqrt(w - 1/2)"), Verdict::refuted, "domain");
  expect(arnold("0", "1/floor(w)"), Verdict::refuted, "domain");
  expect(map("x + (x - 1/2)/(x - 1/2)"), Verdict::undecided, "domain");
  expect(arnold("0", "1/w"), Verdict::refuted, "2^21");
  expect(matrix({"1", "2*w", "1", "1"}), Verdict::refuted, "determinant");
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

BOOST_AUTO_TEST_CASE(the_limit_at_one_is_taken_in_the_last_branch) {
  const auto assuming_monotone = [](const std::string& formula) {
    Json certificate = map(formula);
    certificate["assumptions"] = {"monotone"};
    return certificate;
  };
  for (const char* formula : {"frac(x) + if(sin(2*pi*x) > 0, sin(2*pi*x)/9, 0)", "frac(x)/2 + floor(3*x^2)/4"})
    expect(assuming_monotone(formula), Verdict::verified, "ASSUME");
  expect(assuming_monotone("frac(x)/2 + floor(3*x^2)/6"), Verdict::refuted, "degree-one");
}

BOOST_AUTO_TEST_CASE(roots_of_large_primes_multiply) {
  for (const char* formula :
       {"x*sqrt(65537*65539)/sqrt(65537)/sqrt(65539)", "x*sqrt(1000003^2*1000033)/sqrt(1000033)/1000003"})
    expect(map(formula), Verdict::verified);
  expect(map("x*sqrt(65537*65539)/sqrt(65537)/sqrt(65543)"), Verdict::refuted, "degree-one");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
