// False claims that rest on an undefined value, an assumption or an ambiguity.
#include <boost/algorithm/string/replace.hpp>

#include "support.hpp"

namespace rotcert::checker::test {
namespace {

Json faulty(const std::string& name) { return Json::parse(fault(name + ".json")); }

Json with_map(Json certificate, const std::string& formula) {
  certificate["system"]["fibre"]["map"] = formula;
  return certificate;
}

void expect_rejection(const Json& certificate) {
  BOOST_CHECK_MESSAGE(check_briefly(certificate.dump()).verdict != Verdict::verified, certificate["system"]);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(soundness)

BOOST_AUTO_TEST_CASE(a_zero_in_disguise_does_not_clear_a_derivative) {
  const Json falling = faulty("zero-in-disguise-monotone");
  const Json drifting = faulty("zero-in-disguise-plateau");
  expect(falling, Verdict::refuted, "monotone");
  expect(drifting, Verdict::refuted, "span");
  for (const std::string zero :
       {"((t + 1)^2 - t^2 - 2*t - 1)", "max(0, t - 2)", "(abs(t) - t)", "floor(t/2)"}) {
    for (const std::string root : {"^(1/2)", "^(1/3)", "^(4/3)", "^golden"}) {
      const auto in = [&](const std::string& name) { return boost::replace_all_copy(zero + root, "t", name); };
      expect_rejection(with_map(falling, "x + sin(2*pi*x) + " + in("x")));
      expect_rejection(with_map(drifting, "x + a + " + in("a")));
    }
  }
}

BOOST_AUTO_TEST_CASE(additive_noise_is_not_read_off_where_it_is_undefined) {
  const Json edge = faulty("undefined-edge-of-noise");
  expect(edge, Verdict::refuted);
  expect_rejection(with_map(edge, "x + w + (5*x + 5*w*(1 - w))/(x + w*(1 - w))"));
  for (const char* formula : {"x + w", "x + w*w/w", "x + ((w + 1)^2 - w^2 - 1)/2"})
    expect(with_map(edge, formula), Verdict::verified);
  expect_rejection(with_map(edge, "x + w + 5*(0 < w < 1)"));
}

BOOST_AUTO_TEST_CASE(a_minute_constant_gets_an_answer) { expect(faulty("tiny-constant"), Verdict::refuted); }

BOOST_AUTO_TEST_CASE(all_states_agree_on_the_wrapper_and_the_period) {
  Json certificate = faulty("wrapped-in-one-state");
  expect(certificate, Verdict::malformed, "wrapped");
  certificate["system"]["base"]["values"] = Json::array({"1", "0"});
  expect(certificate, Verdict::malformed, "wrapped");
  certificate["system"]["base"]["values"] = Json::array({"1", "2"});
  certificate["system"]["fibre"].update({{"map", "x + 5*w/2"}, {"period", "w"}});
  expect(certificate, Verdict::malformed, "'w'");
}

BOOST_AUTO_TEST_CASE(the_parameter_of_a_plateau_is_not_in_a_modulus) {
  Json certificate = faulty("zero-in-disguise-plateau");
  certificate["system"]["parameters"]["m"] = "1 + a";
  expect(with_map(certificate, "mod(x, 1)"), Verdict::verified);
  for (const char* formula : {"mod(x, 1 + a)", "x % m", "mod(x, 1 + a - a)", "mod(x, 1 + a*floor(x))"})
    expect(with_map(certificate, formula), Verdict::malformed, "modulus");
}

BOOST_AUTO_TEST_CASE(nothing_is_assumed_of_a_shape_that_varies_along_a_plateau) {
  Json certificate = faulty("zero-in-disguise-plateau");
  certificate["system"]["base"] = base_for("w");
  certificate["assumptions"] = {"monotone", "degree-one", "domain"};
  for (const char* formula : {"x + a*frac(1024*x + w)/1024", "x + a*floor(sin(pi*x))/9"})
    expect(with_map(certificate, formula), Verdict::undecided, "'monotone'");
  expect(with_map(certificate, "x + floor(sin(pi*x))/9"), Verdict::verified, "ASSUME");
}

BOOST_AUTO_TEST_CASE(a_repeated_key_is_malformed) {
  Json certificate = small_plateau();
  certificate["unread"] = Json::parse(R"([{"a:\"": {"key": "\\"}}])");
  const std::string text = certificate.dump();
  BOOST_CHECK(check(text).verdict == Verdict::verified);
  for (const std::string key : {"format", "beta", "b", "turns", "key"}) {
    std::string twice = text;
    twice.insert(twice.find('"' + key + "\":"), '"' + key + "\":1,");
    BOOST_CHECK_MESSAGE(check(twice).text.find("repeated key") != std::string::npos, key);
  }
  BOOST_CHECK(check(R"({"\u0066ormat":1,)" + text.substr(1)).verdict == Verdict::malformed);
}

// The map is the identity on the plateau. At a = 2 it is not monotone, and fixes 1/2.
BOOST_AUTO_TEST_CASE(an_assumption_beyond_a_plateau_is_stated_for_its_point) {
  Json certificate = with_map(faulty("zero-in-disguise-plateau"), "x + if(a > 1, sin(pi*x) < 1/2, 0)");
  certificate["witness"]["beyond"].push_back(
      {{"at", "2"}, {"lower", "1"}, {"upper", "1"}, {"witness", one_mark("0", "0", 1)}});
  expect(certificate, Verdict::undecided, "'monotone'");
  certificate["assumptions"] = {"monotone"};
  expect(certificate, Verdict::verified, "ASSUME the hypothesis 'monotone' at a = 2,");
  expect(certificate, Verdict::verified, "as given.\nLet a be");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
