// Coefficients that are bounded, but undefined at a point.
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

// Each is at most 1 in size.
constexpr std::array bounded{
    "if(w == 0, 1, sin(w)/w)",   "w*log(w)", "abs(w - 1/2)/(w - 1/2)", "(1 - cos(w))/w^2",
    "sin(4*pi*w)/sin(2*pi*w)/2", "w^w",      "sqrt(w)*log(w)^2/3",     "sin(w - golden)/(w - golden)"};

}  // namespace

BOOST_AUTO_TEST_SUITE(singularities)

BOOST_AUTO_TEST_CASE(removable_ones_are_bounded) {
  for (const char* formula : bounded) expect(arnold(formula, formula), Verdict::verified);
  for (const char* formula :
       {"2*(1 - cos(w))/w^2", "1/w - 1/sin(w)", "(w - sin(w))/w^3", "(w - 1)/log(w)",
        "abs(sin(7*w) - w)/(sin(7*w) - w)", "sin(w1)/w1*sin(w2)/w2", "w1*log(w1) + w2*log(w2)",
        "sqrt(w1)*log(w1)^2*cos(2*pi*w2)/3", "abs(w1 - w2)/(w1 - w2)"}) {
    expect(arnold(formula, formula), Verdict::verified);
  }
  expect(map("x - sin(2*pi*x)*w*log(w)/7"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(poles_and_excesses_are_not) {
  for (const char* alpha :
       {"(1 + 1e-12)*sin(w)/w", "tan(w)/w", "sin(w)/w^2/1e9", "(1 - cos(w))/w^3/1e9", "sqrt(w)*log(w)^2/2"})
    expect(arnold(alpha), Verdict::refuted, "monotone");
  for (const char* beta : {"log(w)", "log(abs(w - golden))*sin(w)/w", "w1*log(w2)"})
    BOOST_CHECK(check_briefly(arnold("0", beta).dump()).verdict != Verdict::verified);
}

// F(0) lies in (0, 1/2], which no enclosure shows of a cell that touches w = 0.
BOOST_AUTO_TEST_CASE(a_cell_at_one_falls_back_on_the_reach) {
  Json direct = claiming(arnold("0", "(1 - cos(w))/w^2"), "0", "2");
  direct["witness"].update({{"axes", Json::parse(R"([[["0", "1"]]])")}, {"counts", Json::parse("[[0, 2]]")}});
  expect(direct, Verdict::verified);
  direct["witness"]["counts"][0][0] = 1;
  expect(direct, Verdict::refuted, "count");

  Json chain = direct;
  chain["system"]["base"] = {{"kind", "iid"}, {"uniform", Json::array({"0", "1"})}};
  chain["witness"] = Json::parse(
      R"({"kind": "chain", "marks": 1, "cells": 1, "window": null, "scale_bits": 0, "lower": [[0]], "upper": [[0]]})");
  expect(chain, Verdict::verified);
  BOOST_CHECK(check(claiming(chain, "0.6", "2").dump()).verdict != Verdict::verified);
}

BOOST_AUTO_TEST_CASE(the_producers_witnesses_check) {
  const std::vector<std::pair<std::string, std::string>> methods{
      {"kind = 'rotation', angle = 'sqrt(2)'", "--method tower --width 2e-2"},
      {"kind = 'rotation', angle = 'sqrt(2)'", "--steps 8 --cells 32"},
      {"kind = 'iid', uniform = [0, 1]", "--width 5e-2"}};
  for (const std::string formula : bounded) {
    for (const auto& [base, options] : methods) {
      std::string system = "base = {" + base + "}\nfibre = {kind = 'arnold', alpha = 0.9, beta = '0.3 + (";
      expect(produce(system.append(formula).append(")/4'}"), options), Verdict::verified);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
