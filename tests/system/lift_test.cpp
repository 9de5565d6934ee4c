#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(lift_test)

std::string formula(const std::string& map) { return "kind = 'formula'\nmap = '" + map + "'"; }
std::string matrix(const std::string& entries) { return "kind = 'matrix'\nentries = " + entries; }

const std::string small_noise = "kind = 'iid'\nuniform = [-0.05, 0.05]";
// It keeps an interval round 0 inside itself.
const std::string trapping = "x + 0.02 - 0.9/(2*pi)*sin(2*pi*x) + w";
// The vertical direction is fixed.
const std::string triangular = matrix("[[2, 0], ['cos(2*pi*w)', '1/2']]");

// Two steps of the operator with the potential 2 cos 2 pi w and 0 in turn. E = 1/2 is in a gap, with twice its
// label.
System two_steps() {
  return system_of("kind = 'rotation'\nangle = '2*golden'",
                   matrix("[['E*(E - 2*cos(2*pi*w)) - 1', '-E'], ['E - 2*cos(2*pi*w)', -1]]"))
      .with("E", "1/2");
}

std::string exact_of(const System& system, const Lift& lift) {
  return certify(system, {.lift = lift}).exact.value_or("");
}

BOOST_AUTO_TEST_CASE(a_default_lift_that_jumps_gives_both_values) {
  for (const auto& [system, standard] : std::vector<std::pair<System, std::string>>{
           {system_of(small_noise, formula("(" + trapping + ") % 1")), "3/10"},
           {system_of("kind = 'iid'\nvalues = [-0.05, 0.05]\nprobabilities = [0.25, 0.75]",
                      formula("frac(" + trapping + ")")),
            "1/4"},
           {system_of("kind = 'markov'\nvalues = [-0.05, 0.05]\ntransitions = [[0, 1], [0.25, 0.75]]",
                      formula("frac(" + trapping + ")")),
            "1/5"},
           {system_of(golden_rotation, triangular), "1/2"}}) {
    const Certified result = certify(system);
    BOOST_TEST(result.exact.value_or("") == standard);
    BOOST_TEST(present(result.continuous).exact.value_or("") == "0");
    BOOST_TEST(mentions(result.notes.back(), "--lift continuous"));
    BOOST_TEST(mentions(report(result), "continuous lift    [0, 0]"));
    BOOST_TEST(mentions(report(result, Format::latex), "usual value"));
    const auto json = nlohmann::json::parse(report(result, Format::json));
    BOOST_TEST((json["exact"] == standard && json["continuous"]["exact"] == "0" && json["lift"] == "standard"));
    BOOST_TEST(exact_of(system, Lift::continuous()) == "0");
    BOOST_TEST(!certify(system, {.lift = Lift::standard()}).continuous);
  }
}

BOOST_AUTO_TEST_CASE(a_default_lift_without_jumps_raises_no_alarm) {
  for (const System& system :
       {system_of(small_noise, formula("frac(x + 0.3 + w)")),
        system_of(golden_rotation, formula("frac(x + sqrt(w))")),
        system_of(golden_rotation, matrix("[['cos(2*pi*w)', -1], [1, 0]]")),
        system_of(golden_rotation, matrix("[[2, 0], ['-2 - cos(2*pi*w)', 1]]")), example("almost-mathieu")}) {
    const Certified result = certify(system, {.width = "0.01"});
    BOOST_TEST(!result.continuous);
    BOOST_TEST(report(result).find("continuous") == std::string::npos);
  }
  const Certified shifted = certify(System::from_map("mod(x - 1/4, 1)"), {.accelerate = 2});
  BOOST_TEST(
      (shifted.exact == "3/2" && present(shifted.continuous).exact == "-1/2" && shifted.notes.size() == 1));
}

BOOST_AUTO_TEST_CASE(a_matrix_is_followed_through_every_half_plane) {
  BOOST_TEST(exact_of(two_steps(), Lift::continuous()) == "2 - 2*golden");
  BOOST_TEST(present(certify(two_steps(), {.width = "1e-6"}).continuous).enclosure.contains("2 - 2*golden"));
  // A rotation by pi t moves every direction by t, so the value is the mean of t.
  for (const auto& [base, turns, mean] : std::vector<std::array<std::string, 3>>{
           {golden_rotation, "5*w", "5/2"},
           {golden_rotation, "-7*w", "-7/2"},
           {golden_rotation, "w - 1/2", "0"},
           {golden_rotation, "3/2 - w", "1"},
           {"kind = 'rotation'\nangle = ['golden', 'sqrt(2)']", "3*w1 - w2", "1"}}) {
    const std::string entries =
        fmt::format("[['cos(pi*({0}))', '-sin(pi*({0}))'], ['sin(pi*({0}))', 'cos(pi*({0}))']]", turns);
    const System system = system_of(base, matrix(entries));
    BOOST_TEST(reached(system, {.width = "0.05", .lift = Lift::continuous()}).enclosure.contains(mean), turns);
    BOOST_TEST(present(certify(system, {.width = "0.05"}).continuous).enclosure.contains(mean), turns);
  }
}

BOOST_AUTO_TEST_CASE(a_matrix_that_cannot_be_followed_says_so) {
  const System flipping =
      system_of(golden_rotation, matrix("[[0, 'if(w < 1/2, -1, 1)'], ['if(w < 1/2, 1, -1)', 0]]"));
  BOOST_TEST(mentions(error_of([&] { exact_of(flipping, Lift::continuous()); }), "no continuous lift"));
  BOOST_TEST(mentions(report(certify(flipping, {.width = "0.1"})), "depends on that choice"));
  const System finite = system_of("kind = 'periodic'\nvalues = [0, 0.5]", triangular);
  BOOST_TEST(mentions(report(certify(finite)), "each state's lift"));
}

BOOST_AUTO_TEST_CASE(every_command_knows_the_continuous_lift) {
  const Crosschecked checked = crosscheck(two_steps(), "0.763932");
  BOOST_TEST((checked.verdict == Verdict::refuted));
  BOOST_TEST(mentions(checked.hints.at(0), "--lift continuous"));
  BOOST_TEST((crosscheck(two_steps(), "0.763932", {.lift = Lift::continuous()}).verdict == Verdict::confirmed));

  // The orbit meets w = 1/4, where the standard lift jumps.
  const System system = system_of("kind = 'rotation'\nangle = '1/8'", triangular);
  const Orbit orbit{.steps = 80, .x0 = "1/2", .lift = Lift::continuous()};
  BOOST_TEST(agrees(present(count(system, {orbit}).classical), "0", "1e-9"));
  BOOST_TEST(std::abs(std::stod(present(estimate(system, {.orbit = orbit}).value))) < 0.01);

  // The lift jumps at the last point alone.
  const System family = system_of(small_noise, formula("frac(x + b - 0.9/(2*pi)*sin(2*pi*x) + w)"));
  BOOST_TEST(mentions(report(patient_sweep(family, {{{"b", "0.3", "0", 4}}, "0.01"})), "--lift continuous"));
  BOOST_TEST(mentions(report(find_plateau(family, {"b", "0"})), "--lift continuous"));
  const Plateau plateau =
      present(find_plateau(family, {"b", "0", "0.02", Method::automatic, Lift::continuous()}).plateau);
  BOOST_TEST((plateau.exact == "0" && std::stod(plateau.from) < -0.05 && std::stod(plateau.to) > 0.05));
}

BOOST_AUTO_TEST_CASE(a_wrapper_in_only_some_states_or_at_some_values_is_refused) {
  for (const char* values : {"[0, 1]", "[1, 0]"}) {
    BOOST_TEST(mentions(refusal_of(system_of(std::string("kind = 'periodic'\nvalues = ") + values,
                                             formula("mod(x+5*(1-w), 1+w*(1+(x<1/2)))"))),
                        "not for others"));
  }
  // At a = 0 it is wrapped, and elsewhere not.
  BOOST_TEST(!find_plateau(System::from_map("mod(x + 5, 1 + a^2*(7 + (x < 1/2)))"), {"a", "0"}).plateau);
  const Swept swept =
      patient_sweep(System::from_map("mod(x + 1/2, 1 + a*(7 + (x < 1/2)))"), {{{"a", "1", "2", 2}}});
  BOOST_TEST((swept.rows.front().trends.front() == Trend::unknown));
}

BOOST_AUTO_TEST_CASE(monotonicity_is_not_assumed_along_a_parameter_that_cancels_in_its_test) {
  const System system = system_of(golden_rotation, formula("x + a*frac(1024*x + w)/1024")).assuming("monotone");
  const Swept swept = patient_sweep(system, {{{"a", "-1", "-1/2", 2}}, "0.1"});
  BOOST_TEST((swept.rows.front().enclosure && swept.rows.front().trends.front() == Trend::unknown));
}

BOOST_AUTO_TEST_CASE(a_matrix_family_is_monotone_by_its_quadratic_form) {
  // It has real eigenvalues just when a >= 2.
  const Plateau plateau =
      present(find_plateau(system_of("", matrix("[['a', -1], [1, 0]]")), {"a", "3"}).plateau);
  BOOST_TEST((plateau.exact == "0" && std::stod(plateau.from) >= 2 && std::stod(plateau.from) < 2.00001 &&
              std::stod(plateau.to) > 1000));
  const auto trend_of = [](const std::string& entries) {
    return patient_sweep(system_of("", matrix(entries)), {{{"a", "1", "2", 2}}, "0.1"})
        .rows.front()
        .trends.front();
  };
  BOOST_TEST(
      (trend_of("[['a', -1], [1, 0]]") == Trend::falling && trend_of("[['-a', -1], [1, 0]]") == Trend::rising));
  // The form has a term in cos sin, and no squares.
  BOOST_TEST((trend_of("[['1/a', 'a'], ['1/a', '2*a']]") == Trend::unknown));
  // Here it is cos^2 + 2.000001 cos sin + sin^2, which is negative on an arc too short for samples to see.
  BOOST_TEST((trend_of("[['1', '-a'], ['a', '1 + 2.000001*a']]") == Trend::unknown));
  BOOST_TEST((trend_of("[['1', '-a'], ['a', '1 + 2*a']]") == Trend::rising));
}

BOOST_AUTO_TEST_SUITE_END()
