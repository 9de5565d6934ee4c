#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(orbit_test)

BOOST_AUTO_TEST_CASE(the_reference_maps_agree) {
  // Floating point, good to 1e-41.
  BOOST_TEST(agrees(reached(example("arnold"), {.width = "1e-12"}).enclosure, "0.292739824395544", "1e-14"));
  // Belk, Hyde and Moore, arXiv:2211.05825.
  const Certified linear = certify(example("piecewise-linear"), {.width = "1e-11"});
  BOOST_TEST(
      (linear.enclosure.contains("sqrt(2) - 1") && is_within(linear.enclosure, "1e-11") && !linear.exact));
}

// The two values of b are from floating point.
BOOST_AUTO_TEST_CASE(the_critical_map_crosses_the_golden_mean) {
  const auto at = [](const char* b) {
    return certify(example("arnold").with("k", 1).with("b", b), {.width = "1e-12"}).enclosure;
  };
  BOOST_TEST(at("0.606661063469").upper.to_double() < 0.6180339887498);
  BOOST_TEST(at("0.606661063471").lower.to_double() > 0.6180339887499);
}

// By symmetry, a rigid rotation, a fixed point at 3/4, and a mean of rigid rotations.
BOOST_AUTO_TEST_CASE(locks_are_proved_even_where_no_precision_decides) {
  BOOST_TEST(certify(example("arnold").with("k", 1).with("b", "0.5")).exact.value() == "1/2");
  BOOST_TEST(certify(System::from_map("x - 0.37")).exact.value() == "-37/100");
  BOOST_TEST(certify(System::from_map("x + (1 + sin(2*pi*x))/(4*pi)")).exact.value() == "0");
  BOOST_TEST(certify(system_of("kind = 'periodic'\nvalues = [0.1, 0.15, 1]", arnold("0", "w"))).exact.value() ==
             "5/12");
}

// There is a fixed point just while the constant term is at most 0.1 in size.
BOOST_AUTO_TEST_CASE(precision_rises_at_the_edge_of_a_tongue) {
  const Certified result =
      certify(System::from_map("x + 0.1*sin(2*pi*x + 1) + 0.1 - 1e-20"), {.width = "1e-30"});
  BOOST_TEST(result.exact.value_or("none") == "0");
  for (const char* just_outside :
       {"x + 0.1*sin(2*pi*x + 1) + 0.1 + 1e-20", "x + 0.1*sin(2*pi*x + 1) - 0.1 - 1e-20"})
    BOOST_TEST(!reached(System::from_map(just_outside), {.width = "1e-6"}).exact);
}

BOOST_AUTO_TEST_CASE(a_matrix_turns_by_the_argument_of_its_eigenvalue) {
  const auto of = [](const std::string& entries) {
    return reached(system_of("", "kind = 'matrix'\nentries = " + entries)).enclosure;
  };
  BOOST_TEST(of("[[1, -2], [1, 0]]").contains("atan(sqrt(7))/pi"));
  BOOST_TEST(of("[[1, 2], [-1, 0]]").contains("1 - atan(sqrt(7))/pi"));
  BOOST_TEST(of("[[-2, 1], [0, -1]]").contains(0));
  // The free operator has 1 - arccos((energy - potential)/2)/pi.
  const Enclosure states =
      reached(system_of("", "kind = 'schroedinger'\nenergy = 1.5\npotential = 0.5")).ids.value();
  BOOST_TEST((states.contains("2/3") && is_within(states, "1e-9")));
}

// Each is the first reference map, or conjugate to it.
BOOST_AUTO_TEST_CASE(maps_as_people_type_them) {
  const Certified wrapped =
      reached(System::from_map("(x + t + c/2/np.pi*np.sin(2*np.pi*x)) % 1").with("t", "2.3").with("c", "0.5"));
  BOOST_TEST(wrapped.enclosure.contains("0.292739824395544"));
  BOOST_TEST(mentions(report(wrapped), "standard lift"));
  BOOST_TEST(
      reached(System::from_map("x + 0.6*pi + 0.5*sin(x)", "2*pi")).enclosure.contains("0.292739824395544"));
  BOOST_TEST(
      reached(System::from_map("x + 0.3 − 0.5/(2·π)·sin(2·π·x)")).enclosure.contains("0.292739824395544"));
}

BOOST_AUTO_TEST_SUITE_END()
