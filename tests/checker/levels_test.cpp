// The witness `level`.
#include "edge_support.hpp"

namespace rotcert::checker::test {
BOOST_AUTO_TEST_SUITE(levels)
namespace {

Json point(const std::string& at, const std::string& lower, const std::string& upper, const Json& witness) {
  return {{"at", at}, {"shift", "0"}, {"lower", lower}, {"upper", upper}, {"witness", witness}};
}

Json span_to(const std::string& to, int index) { return Json::array({{{"to", to}, {"point", index}}}); }
Json between(const std::string& lower, const std::string& upper) {
  return {{"lower", lower}, {"upper", upper}};
}

Json level_of(const Json& base, const Json& fibre, const std::string& value, const Json& keys) {
  Json witness{{"kind", "level"},
               {"parameter", "b"},
               {"from", "-1/2"},
               {"to", "1/2"},
               {"left", between("-0.5", "0.5")},
               {"right", between("-0.5", "0.5")},
               {"connected", false},
               {"before", Json::array()},
               {"after", Json::array()},
               {"first", nullptr},
               {"last", nullptr}};
  witness.update(keys);
  return with(certify_exactly(base, fibre, witness, value), "/system/parameters", {{"b", "7"}});
}

// x + b + sin(2 pi x)/(4 pi) has a fixed point just if |b| <= 1/(4 pi) = 0.07957...
Json tongue() {
  const Json fixed = an_orbit(a_return("1/4", 0), a_return("3/4", 0));
  const Json points{point("-0.08", "-1", "-1/2500", whole_passage("upper", "1/2500")),
                    point("-0.079", "0", "0", fixed), point("0.079", "0", "0", fixed),
                    point("0.08", "1/2500", "1", whole_passage("lower", "1/2500"))};
  return level_of(nullptr, formula("x + b + sin(2*pi*x)/(4*pi)"), "0",
                  {{"points", points},
                   {"before", span_to("-0.08", 0)},
                   {"after", span_to("0.08", 3)},
                   {"first", {1, 1}},
                   {"last", {2, 2}},
                   {"connected", true},
                   {"left", between("-0.08", "-0.079")},
                   {"right", between("0.079", "0.08")}});
}

Json exact_orbit(int turns, int periods) {
  return an_orbit(a_return("0", turns, periods, 0), a_return("0", turns, periods, 0));
}

// For a map with rho = 0 at b = 0, and rho = 1/2 at b = 1/2.
Json crossing(const std::string& map) {
  const Json points{point("0", "0", "0", exact_orbit(0, 1)), point("1/2", "1/2", "1/2", exact_orbit(1, 2))};
  return level_of(nullptr, formula(map), "1/pi", {{"points", points}, {"first", {0, 1}}, {"last", {0, 1}}});
}

// The family is not monotone in b, and one shifted map bounds all of it.
Json never(const std::string& shift) {
  Json below = point("0", "1/10", "1", whole_passage("lower", "1/10"));
  below["shift"] = shift;
  return level_of(
      nullptr, formula("x + 1/4 + b*sin(2*pi*x)/5"), "0",
      {{"points", Json::array({below})}, {"before", span_to("1/2", 0)}, {"left", nullptr}, {"right", nullptr}});
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_theorem_says_what_is_proved) {
  expect(tongue(), Verdict::verified,
         "Let Z be the set of b in [-1/2, 1/2] at which the mean rotation number equals 0.\n"
         "Then the value is taken: Z is not empty. Its infimum lies in\n  [-0.08, -0.079],\n"
         "and its supremum lies in\n  [0.079, 0.08].\n"
         "The mean rotation number is monotone in b, so Z has no gaps.\n"
         "So the value is taken at every b in\n  [-0.079, 0.079].\n");
  const auto says = [](const Json& certificate, const std::string& words) {
    const Report report = check(certificate.dump());
    BOOST_REQUIRE_MESSAGE(report.verdict == Verdict::verified, report.text);
    return report.text.find(words) != std::string::npos;
  };
  BOOST_CHECK(!says(tongue(), "b = 7"));
  BOOST_CHECK(!says(with(tongue(), "/witness/connected", false), "every b"));
  Json unmet = tongue();
  unmet["witness"].update({{"first", nullptr},
                           {"last", nullptr},
                           {"left", between("-0.08", "0.08")},
                           {"right", between("-0.08", "0.08")}});
  BOOST_CHECK(says(unmet, "NOT proved that the value is taken") && !says(unmet, "every b"));
  BOOST_CHECK(says(never("-0.11"), "Z is empty"));
}

BOOST_AUTO_TEST_CASE(points_are_checked) {
  expect(with(tongue(), "/witness/points/0/upper", "-1/2000"), Verdict::refuted, "sum");
  expect(with(tongue(), "/witness/points/0/lower", "-1/2"), Verdict::refuted, "sum");
  expect(with(tongue(), "/witness/points/2/at", "0.0796"), Verdict::refuted, "orbit");
  expect(with(tongue(), "/witness/points/3/shift", "-1/1000"), Verdict::refuted, "lead");
  expect(with(crossing("x + b"), "/witness/to", "0.4"), Verdict::refuted, "range");
  expect(with(crossing("x + b"), "/witness/from", "0.1"), Verdict::refuted, "range");
  expect(with(tongue(), "/witness/points/1/witness", tongue()["witness"]), Verdict::malformed, "unknown kind");
  expect(with(tongue(), "/witness/first", {1, 4}), Verdict::malformed);
}

BOOST_AUTO_TEST_CASE(spans_are_checked) {
  expect(with(tongue(), "/witness/before/0/to", "-0.07"), Verdict::refuted, "bounds all of its maps");
  expect(with(tongue(), "/witness/after/0/to", "0.07"), Verdict::refuted, "bounds all of its maps");
  expect(with(tongue(), "/witness/before/0/to", "-0.09"), Verdict::refuted, "in its span");
  expect(with(tongue(), "/witness/before", span_to("-0.079", 1)), Verdict::refuted, "excludes the value");
  expect(with(tongue(), "/witness/after", span_to("0.079", 2)), Verdict::refuted, "excludes the value");
  expect(with(tongue(), "/witness/points/3/shift", "1e-9"), Verdict::refuted, "bounds all of its maps");
  expect(never("-0.09"), Verdict::refuted, "bounds all of its maps");
  expect(with(never("-0.11"), "/witness/before/0/to", "0.4"), Verdict::refuted, "cover the range");
  expect(with(never("-0.13"), "/witness/before/0/to", "0.6"), Verdict::refuted, "lies in its range");
  expect(with(never("-0.11"), "/witness/right", between("0", "1")), Verdict::malformed);
}

BOOST_AUTO_TEST_CASE(ends_are_checked) {
  expect(with(tongue(), "/witness/left/lower", "-0.0799"), Verdict::refuted, "left end");
  expect(with(tongue(), "/witness/left/upper", "-0.0791"), Verdict::refuted, "left end");
  expect(with(tongue(), "/witness/right/lower", "0.0791"), Verdict::refuted, "right end");
  expect(with(tongue(), "/witness/right/upper", "0.0799"), Verdict::refuted, "right end");
  expect(with(tongue(), "/witness/first", nullptr), Verdict::refuted, "left end");
  expect(with(tongue(), "/witness/last", nullptr), Verdict::refuted, "right end");
  expect(with(crossing("x + b"), "/witness/left/upper", "0.4"), Verdict::refuted, "left end");
  expect(with(crossing("x + b"), "/witness/right/lower", "0.1"), Verdict::refuted, "right end");
}

BOOST_AUTO_TEST_CASE(pairs_are_checked) {
  expect(crossing("x + b + sin(2*pi*x)/10"), Verdict::verified, "the value is taken");
  expect(with(crossing("x + b"), "/witness/first", {1, 0}), Verdict::refuted, "in order");
  for (const char* value : {"-0.1", "0.6"})
    expect(with(crossing("x + b"), "/exact", value), Verdict::refuted, "between those of a pair");
  expect(with(tongue(), "/witness/points/1/upper", "1"), Verdict::refuted, "between those of a pair");
  for (const std::string index : {"0", "1"})
    expect(with(crossing("x + b"), "/witness/points/" + index + "/shift", "1e-9"), Verdict::refuted,
           "no shift");
  // These families jump over the value.
  expect(crossing("floor(2*x)/2 + b"), Verdict::refuted, "continuous in x");
  expect(crossing("x + floor(2*b)/2"), Verdict::undecided, "continuous in the parameter");
  expect(with(crossing("frac(min(x, 1/2) + b)"), "/lift", "continuous"), Verdict::refuted, "continuous in x");
}

BOOST_AUTO_TEST_CASE(connected_needs_one_direction) {
  const auto connected = [](const Json& base, const std::string& map) {
    return level_of(base, formula(map), "0", {{"points", Json::array()}, {"connected", true}});
  };
  expect(connected(nullptr, "x + b"), Verdict::verified, "no gaps");
  expect(connected(nullptr, "x - b"), Verdict::verified, "no gaps");
  expect(connected(nullptr, "x + b^2"), Verdict::refuted, "one way");
  expect(connected(listed("periodic", {"1", "-1"}), "x + b*w"), Verdict::refuted, "one way");
  expect(connected(nullptr, "x + frac(b)"), Verdict::undecided, "continuous in the parameter");
}

BOOST_AUTO_TEST_CASE(only_the_fibre_depends_on_the_parameter) {
  for (const char* pointer : {"/exact", "/witness/from", "/witness/points/1/at"})
    expect(with(tongue(), pointer, "b - 7"), Verdict::malformed, "constant");
  expect(with(tongue(), "/exact", nullptr), Verdict::malformed);
  expect(with(tongue(), "/lower", "1"), Verdict::refuted, "between the bounds");
  expect(with(tongue(), "/witness/to", "-1/2"), Verdict::refuted, "ends of the range");
  Json folding = tongue();
  folding["monotone"] = false;
  expect(folding, Verdict::malformed);
  refuse(with(tongue(), "/lift", "standard"), "one whole number");
}

BOOST_AUTO_TEST_CASE(the_lift_and_the_acceleration_are_applied) {
  const Json mean{{"kind", "mean"}, {"law", nullptr}};
  Json level = level_of(rotation_by("golden"), formula("x + 3.25 + b/5 + w/10"), "0.6",
                        {{"points", Json::array({point("0", "0.6", "0.6", mean)})}, {"first", {0, 0}}});
  level.update({{"lift", "standard"}, {"accelerate", 2}});
  expect(level, Verdict::verified, "of 2 steps taken as one equals 0.6");
  expect(with(level, "/lift", "given"), Verdict::refuted, "sum");
  // Noise may be unbounded if no witness minds.
  const Json points{point("-1/2", "-1/2", "-1/2", mean), point("1/2", "1/2", "1/2", mean)};
  expect(level_of({{"kind", "iid"}, {"normal", {"0", "1"}}}, formula("x + b + w"), "1/pi",
                  {{"points", points}, {"first", {0, 1}}}),
         Verdict::verified, "the value is taken");
}

BOOST_AUTO_TEST_CASE(an_operator_has_its_density_of_states_named) {
  const Json points{point("0", "1/2", "1/2", exact_orbit(1, 2)), point("1", "1/3", "1/3", exact_orbit(1, 3))};
  const Json free{{"kind", "schroedinger"}, {"energy", "b"}, {"potential", "0"}};
  expect(claiming(level_of(nullptr, free, "0.4",
                           {{"points", points},
                            {"to", "1"},
                            {"first", {0, 1}},
                            {"connected", true},
                            {"left", between("-1", "1")},
                            {"right", between("-1", "1")}}),
                  "0.4", "0.4", "0.4"),
         Verdict::verified, "integrated density of states equals 1 - (0.4), and lies in\n  [0.6, 0.6]");
}

BOOST_AUTO_TEST_CASE(the_producers_certificates_check) {
  const auto solved = [](const std::string& map, const std::string& options) {
    return produce("parameters = {b = 0}\nfibre = {kind = 'formula', map = '" + map + "'}",
                   "--vary b " + options, "solve");
  };
  const std::string critical = "x + b + sin(2*pi*x)/(2*pi)";
  const std::string uneven = "x + 0.1 + b*(sin(2*pi*x) + 0.3*cos(4*pi*x))/10";
  expect(solved(critical, "--value 1/3 --width 1e-30"), Verdict::verified, "taken at every b");
  expect(solved(critical, "--value golden --width 1e-3"), Verdict::verified, "the value is taken");
  expect(solved(uneven, "--value 0 --between 0:1.1 --width 1e-4"), Verdict::verified, "the value is taken");
  expect(solved(uneven, "--value 1/2 --between 0:1"), Verdict::verified, "Z is empty");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace rotcert::checker::test
