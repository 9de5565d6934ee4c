#include <numbers>

#include "support/checked.hpp"
#include "support/sturm.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(hopping_test)

std::string jacobi(const std::string& potential, const std::string& hopping,
                   const std::string& energy = "0.4") {
  return "kind = 'schroedinger'\nenergy = '" + energy + "'\npotential = '" + potential + "'\nhopping = '" +
         hopping + "'";
}

// The potential and the hopping depend on the same w, so that a bond on the wrong side of its site would show.
BOOST_AUTO_TEST_CASE(every_base_agrees_with_a_long_chain) {
  std::mt19937_64 random(84);
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  const double golden = std::numbers::phi - 1;
  double w1 = 0.3;
  struct Case {
    std::string base;
    std::string variable;
    std::function<double(double)> next;
  };
  const std::vector<Case> cases{
      {golden_rotation, "w", [&](double w) { return std::fmod(w + golden, 1); }},
      {"kind = 'periodic'\nvalues = [0.1, 0.4, 0.7]", "w", [](double w) { return w > 0.6 ? 0.1 : w + 0.3; }},
      {"kind = 'iid'\nuniform = [0, 1]", "w", [&](double) { return uniform(); }},
      {"kind = 'markov'\nvalues = [0.1, 0.6]\ntransitions = [[0.8, 0.2], [0.2, 0.8]]", "w",
       [&](double w) { return uniform() < 0.8 ? w : 0.7 - w; }},
      {"kind = 'expanding'\nfactor = 2", "w", [&](double w) { return std::fmod(2 * w + uniform() * 1e-9, 1); }},
      {"kind = 'skew-shift'\nangle = 'golden'", "w2",
       [&](double w) { return std::fmod(w + std::exchange(w1, std::fmod(w1 + golden, 1)), 1); }}};
  for (const auto& [base, variable, next] : cases) {
    std::vector<double> potential;
    std::vector<double> hopping;
    for (double w = 0.1; potential.size() < 1000000; w = next(w)) {
      potential.push_back(2 * w - 1);
      hopping.push_back(1.5 * w - 1.75);
    }
    const Certified result =
        reached(system_of(base, jacobi("2*" + variable + " - 1", "1.5*" + variable + " - 1.75")),
                {.width = variable == "w" ? "5e-3" : "4e-2"});
    BOOST_TEST(agrees(present(result.ids), share_below(0.4, potential, hopping), "2e-3"), base);
    BOOST_TEST(is_verified(result), base);
  }
}

BOOST_AUTO_TEST_CASE(the_hopping_may_change_sign_through_zero) {
  std::vector<double> potential;
  std::vector<double> hopping;
  for (int n = 0; n < 1000000; ++n) {
    const double angle = 2 * std::numbers::pi * (0.1 + n * (std::numbers::phi - 1));
    potential.push_back(std::sin(angle) + std::cos(angle));
    hopping.push_back(std::cos(angle));
  }
  const System system = system_of(golden_rotation, jacobi("sin(2*pi*w) + cos(2*pi*w)", "cos(2*pi*w)"));
  const Certified result = reached(system, {.width = "1e-4"});
  BOOST_TEST(agrees(present(result.ids), share_below(0.4, potential, hopping), "2e-5"));
  BOOST_TEST(is_verified(result));
  BOOST_TEST(mentions(error_of([&] { std::ignore = count(system, {.orbit = {.steps = 5, .w0 = {"1/4"}}}); }),
                      "hopping"));
  BOOST_TEST(mentions(refusal_of(system_of("kind = 'iid'\nvalues = [0, 1]", jacobi("0", "w"))), "falls apart"));
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, jacobi("0", "w < 1/2"))), "falls apart"));
}

BOOST_AUTO_TEST_CASE(a_constant_hopping_only_scales_the_energy) {
  BOOST_TEST(present(reached(system_of("", jacobi("0", "-3", "1")), {.width = "1e-25"}).ids)
                 .contains("1 - acos(1/6)/pi"));
  const std::string cauchy = "kind = 'iid'\ncauchy = [0, 1]";
  const Certified scaled = reached(system_of(cauchy, jacobi("3*w", "-3", "1.2")), {.width = "1e-15"});
  BOOST_TEST(
      overlap(scaled.enclosure, reached(system_of(cauchy, jacobi("w", "1")), {.width = "1e-15"}).enclosure));
  BOOST_TEST(is_verified(scaled));
}

// The reference value is from floating point, good to 1e-10.
BOOST_AUTO_TEST_CASE(random_hopping_has_eight_digits) {
  BOOST_TEST(
      agrees(present(reached(example("random-hopping"), {.width = "1e-8"}).ids), "0.58524798149", "1e-10"));
}

BOOST_AUTO_TEST_SUITE_END()
