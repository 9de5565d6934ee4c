#include <fmt/core.h>

#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(conjugacy_test)

const std::string two_angles = "kind = 'rotation'\nangle = ['golden', 'sqrt(2) - 1']";

Certified by_conjugacy(const System& system, const std::string& width, const Lift& lift = {}) {
  Certified result = reached(system, {.width = width, .method = Method::conjugacy, .lift = lift});
  BOOST_TEST((result.method == Method::conjugacy));
  return result;
}

std::string formula(const std::string& map) { return "kind = 'formula'\nmap = '" + map + "'"; }

std::string schroedinger(const std::string& energy, const std::string& potential) {
  return fmt::format("kind = 'schroedinger'\nenergy = '{}'\npotential = '{}'", energy, potential);
}

// Floating point, good to 1e-29, 1e-41 and 1e-26; and the angle of the rotation that was conjugated.
BOOST_AUTO_TEST_CASE(the_reference_systems_agree_and_auto_finds_the_method) {
  const auto enclosed = [](const std::string& name, const std::string& width) {
    const Certified result = reached(example(name), {.width = width});
    BOOST_TEST((result.method == Method::conjugacy), name);
    return result.enclosure;
  };
  BOOST_TEST(agrees(enclosed("smooth-forcing", "1e-20"), "0.42548912011201981022240971321937", "1e-29"));
  BOOST_TEST(agrees(enclosed("arnold", "1e-100"), "0.2927398243955435388737673743871915982922420", "1e-41"));
  BOOST_TEST(agrees(enclosed("smooth-torus", "1e-10"), "0.33839033588066639841500408773", "1e-26"));
  BOOST_TEST(enclosed("conjugated-rotation", "1e-60").contains("sqrt(2) - 1"));
}

// Floating point gives 0.29289321881345 and 0.618034.
BOOST_AUTO_TEST_CASE(locks_on_tori_are_exact) {
  BOOST_TEST(certify(example("two-frequencies")).exact.value() == "1 - sqrt(2)/2");
  BOOST_TEST(certify(example("mosaic")).exact_ids.value() == "golden");
}

// With y = x - w1 + 2 w2 this is the map y + 0.02 + sin(2 pi y)/10, which has a fixed point.
BOOST_AUTO_TEST_CASE(a_graph_that_winds_gives_its_closed_form) {
  const System system =
      system_of(two_angles, formula("x + golden - 2*(sqrt(2) - 1) + 0.02 + sin(2*pi*(x - w1 + 2*w2))/10"));
  BOOST_TEST(by_conjugacy(system, "1e-30").enclosure.contains("golden - 2*(sqrt(2) - 1)"));
  BOOST_TEST(by_conjugacy(system, "1e-3").exact.has_value());
}

BOOST_AUTO_TEST_CASE(gaps_and_bands_of_an_operator_agree_with_towers) {
  int exact = 0;
  for (int i = 0; i < 12; ++i) {
    const System system =
        system_of(golden_rotation, schroedinger(fmt::format("-2.2 + {}*0.37", i), "cos(2*pi*w)"));
    const Certified found = by_conjugacy(system, "1e-20");
    const Certified towers = reached(system, {.width = "1e-5", .method = Method::tower});
    BOOST_TEST((overlap(found.enclosure, towers.enclosure) && (!towers.exact || found.exact == towers.exact)),
               i);
    exact += found.exact ? 1 : 0;
  }
  BOOST_TEST((exact >= 3 && exact <= 9));
}

// For the period 2, cos(2 pi rho) is half the trace E^2 - V^2 - 2. The free operator has cos(pi rho) = E/2.
BOOST_AUTO_TEST_CASE(periodic_operators_agree_with_their_closed_forms) {
  const std::string base = "kind = 'periodic'\nvalues = [-1, 1]";
  BOOST_TEST(by_conjugacy(system_of(base, schroedinger("2", "w")), "1e-50").enclosure.contains("1/6"));
  BOOST_TEST(by_conjugacy(system_of(base, schroedinger("-2", "w")), "1e-50").enclosure.contains("5/6"));
  BOOST_TEST(by_conjugacy(system_of(base, schroedinger("0.5", "w")), "1e-50").exact.value() == "1/2");
  BOOST_TEST(
      by_conjugacy(system_of(golden_rotation, schroedinger("1", "0")), "1e-50").enclosure.contains("1/3"));
}

// The first column crosses the horizontal, so the standard lift jumps. In the second matrix it lies below it.
BOOST_AUTO_TEST_CASE(each_lift_of_a_matrix_agrees_with_towers) {
  for (const std::string angle : {"0.2 + sin(2*pi*w)", "-1 + sin(2*pi*w)/3"}) {
    const System system = system_of(
        golden_rotation,
        fmt::format("kind = 'matrix'\nentries = [['cos({0})', '-1.1*sin({0})'], ['sin({0})', 'cos({0})']]",
                    angle));
    for (const Lift& lift : {Lift::standard(), Lift::continuous(), Lift::anchored("1/3", 2)}) {
      BOOST_TEST(overlap(by_conjugacy(system, "1e-15", lift).enclosure,
                         reached(system, {.width = "1e-4", .method = Method::tower, .lift = lift}).enclosure),
                 angle);
    }
  }
}

// The matrix fixes a direction, so rho is the measure of the set where the lower left entry is negative.
BOOST_AUTO_TEST_CASE(the_jumps_of_a_locked_matrix_are_measured_to_the_width) {
  const System system =
      system_of(golden_rotation, "kind = 'matrix'\nentries = [[2, 0], ['0.1*sin(2*pi*w) - 0.03', 0.5]]");
  BOOST_TEST(by_conjugacy(system, "1e-40").enclosure.contains("1/2 + atan(0.3/sqrt(0.91))/pi"));
}

BOOST_AUTO_TEST_CASE(random_smooth_systems_meet_towers_and_orbits) {
  std::mt19937_64 random(14);
  const auto between = [&](int from, int to) {
    return fmt::format("({}/1000)", from + static_cast<int>(random() % (to - from)));
  };
  int deep = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const std::string map = fmt::format(
        "x + {} + {}*sin(2*pi*x) + {}*atan(cos(4*pi*x + 1)) + {}*exp(sin(2*pi*w))/(2 + cos(2*pi*(x - w)))",
        between(-2000, 2000), between(-30, 30), between(-10, 10), between(-15, 15));
    const std::array<std::string, 3> bases{golden_rotation, "kind = 'rotation'\nangle = 'pi - 3'",
                                           "kind = 'periodic'\nvalues = [0.1, 0.35, 0.8]"};
    const System system = system_of(bases.at(trial % 3), formula(map));
    const Certified found = certify(system);
    const Certified other = reached(system, {.width = trial % 3 == 2 ? "1e-10" : "2e-5",
                                             .method = trial % 3 == 2 ? Method::orbit : Method::tower});
    const Enclosure named = trial % 3 == 2
                                ? certify(system, {.width = "1e-20", .method = Method::conjugacy}).enclosure
                                : found.enclosure;
    BOOST_TEST(overlap(named, other.enclosure), map);
    deep += is_within(named, "1e-9") ? 1 : 0;
  }
  BOOST_TEST(deep >= 9);
}

BOOST_AUTO_TEST_CASE(what_is_not_analytic_and_periodic_is_declined_with_the_reason) {
  for (const auto& [term, reason] :
       std::vector<std::pair<std::string, std::string>>{{"1e-9*w", "period 1 in w"},
                                                        {"1e-9*sin(pi*w)", "period 1 in w"},
                                                        {"1e-9*x*(1 - x)", "not periodic in x"},
                                                        {"1e-9*abs(sin(2*pi*w))", "kink"},
                                                        {"1e-9*sqrt(1 + sin(2*pi*w))", "branch point"}}) {
    const System system = system_of(golden_rotation, formula("x + 0.43 + sin(2*pi*x)/20 + " + term));
    const auto has_reason = [words = reason](const InputError& error) { return mentions(error.what(), words); };
    BOOST_CHECK_EXCEPTION(std::ignore = certify(system, {.method = Method::conjugacy}), InputError, has_reason);
    BOOST_TEST((reached(system, {.width = "1e-5"}).method != Method::conjugacy));
  }
  BOOST_CHECK_THROW(std::ignore = certify(example("two-maps"), {.method = Method::conjugacy}), InputError);
}

// With y = x - h(w), each is the unforced map, whose value is known to 1e-41. On the search's grids the first h
// is 0.
BOOST_AUTO_TEST_CASE(a_hidden_harmonic_and_a_near_pole_get_true_enclosures) {
  for (const std::string h : {"1e-7*sin(2*pi*640*({}))", "1e-5/(1.005 + cos(2*pi*({})))"}) {
    const auto at = [&](const std::string& w) { return fmt::format(fmt::runtime(h), w); };
    const System system = system_of(
        golden_rotation,
        formula(fmt::format("x + 0.3 + sin(2*pi*(x - {0}))/(4*pi) + {1} - {0}", at("w"), at("w + golden"))));
    BOOST_TEST(agrees(by_conjugacy(system, "1e-10").enclosure, "0.2927398243955435388737673743871915982922420",
                      "1e-41"));
  }
}

BOOST_AUTO_TEST_CASE(a_search_that_fails_leaves_a_true_enclosure_and_says_why) {
  const System localised = system_of(golden_rotation, schroedinger("0", "4*cos(2*pi*w)"));
  const Certified result =
      certify(localised, {.width = "1e-9", .method = Method::conjugacy, .control = {.memory_gigabytes = 0.02}});
  // 1/2 by symmetry.
  BOOST_TEST((result.stop == Stop::out_of_reach && result.enclosure.contains("1/2") &&
              mentions(report(result), "conjugacy")));
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_threads) {
  const auto with = [](unsigned threads) {
    return certify(example("smooth-forcing"), {.width = "1e-12", .control = {.threads = threads}});
  };
  BOOST_TEST((with(1).enclosure == with(2).enclosure));
}

BOOST_AUTO_TEST_CASE(crosschecks_and_plateaus_gain_from_it) {
  BOOST_TEST((crosscheck(example("smooth-forcing"), "0.425489120112019810").verdict == Verdict::confirmed));
  BOOST_TEST((crosscheck(example("smooth-forcing"), "0.425489120112019813").verdict == Verdict::refuted));
  const System torus = System::from_toml("[parameters]\nb = 0\n[base]\n" + two_angles + "\n[fibre]\n" +
                                         arnold("0.5", "b + 0.02*sin(2*pi*w1) + 0.02*cos(2*pi*w2)"));
  const Plateau plateau = present(find_plateau(torus, {.parameter = "b", .at = 0, .width = "1e-2"}).plateau);
  BOOST_TEST((plateau.exact == "0" && std::stod(plateau.to) > 0.05 && std::stod(plateau.to) < 0.08));
}

BOOST_AUTO_TEST_SUITE_END()
