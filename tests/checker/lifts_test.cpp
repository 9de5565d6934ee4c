// The continuous lift.
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

Json continuous(Json certificate) {
  certificate["lift"] = "continuous";
  return certificate;
}

// The rotation by `angle` half turns, which adds that to x.
Json turning(const std::string& angle) {
  const std::string cosine = "cos(pi*(" + angle + "))";
  const std::string sine = "sin(pi*(" + angle + "))";
  return continuous(matrix({cosine, "-" + sine, sine, cosine}));
}

Json reaching(Json certificate, int lower, int upper) {
  certificate["witness"]["reach"] = {lower, upper};
  return certificate;
}

// F(0) lies in [lower, upper], and in no narrower range with whole ends.
void expect_reach(const Json& certificate, int lower, int upper) {
  expect(reaching(certificate, lower, upper), Verdict::verified, "followed continuously");
  expect(reaching(certificate, lower + 1, upper), Verdict::refuted, "reach");
  expect(reaching(certificate, lower, upper - 1), Verdict::refuted, "reach");
}

// A claim that rho = 0 for each a in [0, 1], from the maps at 1/2 moved by a twentieth.
Json plateau_of(Json certificate) {
  const auto side = [](const char* shift) {
    return Json{{"at", "1/2"}, {"shift", shift}, {"witness", one_mark("-1/4", "1/4", 0)}};
  };
  const Json span{{"to", "1"}, {"lower", side("-1/20")}, {"upper", side("1/20")}};
  certificate["system"]["parameters"] = {{"a", "0"}};
  certificate["witness"] = {
      {"kind", "plateau"},      {"parameter", "a"}, {"from", "0"}, {"to", "1"}, {"spans", Json::array({span})},
      {"beyond", Json::array()}};
  return claiming(continuous(certificate), "0", "0", "0");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(lifts)

BOOST_AUTO_TEST_CASE(a_wrapper_is_taken_off_with_no_correction) {
  Json certificate = claiming(continuous(map("(x + 3) % 1")), "3", "3", "3");
  certificate["witness"] = one_mark("0", "0", 3);
  for (const Json& base : {base_for("w"), Json()}) {
    certificate["system"]["base"] = base;
    expect(certificate, Verdict::verified, "the formula inside the wrapper");
    expect(claiming(certificate, "0", "0"), Verdict::refuted);
  }
  expect(continuous(arnold("0")), Verdict::verified, "the lift as given");
}

BOOST_AUTO_TEST_CASE(an_operator_and_a_single_matrix_keep_the_standard_lift) {
  const Json fibre{{"kind", "schroedinger"}, {"energy", "1"}, {"potential", "w"}};
  expect(continuous(loosely(fibre, base_for("w"))), Verdict::verified, "density of states");
  Json single = claiming(turning("-1/4"), "0.75", "0.75");
  single["system"]["base"] = nullptr;
  const Json four{{"start", "0"}, {"turns", 3}, {"periods", 4}, {"bits", 0}};
  single["witness"] = {{"kind", "orbit"}, {"lower", four}, {"upper", four}};
  expect(single, Verdict::verified, "the standard lift");
}

BOOST_AUTO_TEST_CASE(the_first_column_is_followed_from_the_lowest_corner) {
  expect_reach(turning("0.1 + 5.5*w"), 0, 6);
  expect_reach(turning("1.4 - 5*w"), -4, 2);
  expect_reach(turning("1.6 + w"), -1, 1);
  expect_reach(turning("0.1 + 2*w1 - 3*w2"), -3, 3);
  // The angle at the corner is -1/2 or 3/2, and the values beside it decide.
  expect_reach(turning("3/2 + w/4"), -1, 0);
  expect_reach(turning("3/2 - w/4"), 1, 2);
}

BOOST_AUTO_TEST_CASE(at_a_jump_the_column_turns_the_shorter_way) {
  expect_reach(turning("0.1 + 1.6*floor(3.5*w)"), -2, 1);
  expect_reach(continuous(matrix({"abs(w - 1/2)/(w - 1/2)", "-1", "1", "0"})), 0, 1);
}

BOOST_AUTO_TEST_CASE(a_column_that_cannot_be_followed_is_undecided) {
  for (const Json& certificate : {turning("w > 1/2"), matrix({"w - 1/2", "0", "0", "w - 1/2"}),
                                  matrix({"w1 - 1/2", "1/2 - w2", "w2 - 1/2", "w1 - 1/2"})}) {
    expect(continuous(certificate), Verdict::undecided, "continuous");
  }
}

BOOST_AUTO_TEST_CASE(a_plateau_has_one_lift_throughout) {
  expect(plateau_of(matrix({"4", "0", "cos(2*pi*w) + a/9", "1/4"})), Verdict::verified);
  expect(plateau_of(matrix({"4", "0", "cos(2*pi*w) + (a > 1/2)/9", "1/4"})), Verdict::undecided, "parameter");
  expect(plateau_of(turning("1.45 + a/10 + w/100")), Verdict::undecided, "continuous");
}

// The last system has the rotation number 3 - sqrt(5) = 2 (1 - golden), a label of a gap.
BOOST_AUTO_TEST_CASE(the_producers_certificates_check) {
  for (const char* name : {"triangular-matrix.toml", "wrapped-noise.toml"})
    expect(produce(fault(name), "--lift continuous"), Verdict::verified, "equals 0,");
  const std::string two_steps =
      "parameters = {E = 0.5}\nbase = {kind = 'rotation', angle = '2*golden'}\nfibre = {kind = 'matrix', "
      "entries = [['E*(E - 2*cos(2*pi*w)) - 1', '-E'], ['E - 2*cos(2*pi*w)', -1]]}";
  expect(produce(two_steps, "--lift continuous"), Verdict::verified, "[0.763932");
  expect(produce(two_steps, "--lift continuous --vary E --at 0.5 --width 0.1", "plateau"), Verdict::verified,
         "[0.763932");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
