#include <fmt/core.h>

#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(mean_test)

const std::string square = "kind = 'rotation'\nangle = ['golden', 'sqrt(2)']";

Certified rigid(const std::string& base, const std::string& rise, const std::string& width) {
  return reached(system_of(base, arnold("0", rise)), {.width = width});
}

// `value` is a formula, which is compared to 1e-60.
bool is_close(const Enclosure& enclosure, const std::string& value) {
  const Enclosure tiny{LowerBound("-1e-60"), UpperBound("1e-60")};
  return tiny.contains(fmt::format("{} - ({})", enclosure.lower.decimal(), value));
}

BOOST_AUTO_TEST_CASE(the_papers_example_1_and_a_plain_rotation_are_exact) {
  BOOST_TEST(certify(example("three-lifts")).exact.value() == "1");
  BOOST_TEST(certify(example("three-lifts"), {.lift = Lift::standard()}).exact.value() == "1/2");
  BOOST_TEST(certify(System::from_map("x + golden")).exact.value() == "golden");
}

// The values are by hand.
BOOST_AUTO_TEST_CASE(closed_forms_hold_on_every_base) {
  for (const auto& [base, rise, value] : std::vector<std::array<std::string, 3>>{
           {golden_rotation, "w*sin(2*pi*w)", "-1/(2*pi)"},
           {golden_rotation, "(1 + sin(2*pi*w))^4", "35/8"},
           {golden_rotation, "w^2*cos(w)", "2*cos(1) - sin(1)"},
           {golden_rotation, "w*exp(2*w)/exp(w)", "1"},
           {golden_rotation, "abs(sin(2*pi*w)) + min(w, 1/3) + max(w, 1/2)", "2/pi + 5/18 + 5/8"},
           {"kind = 'exchange'\ncuts = [0.3, 'golden']\norder = [3, 2, 1]", "frac(3*w)^2", "1/3"},
           {"kind = 'expanding'\nfactor = 3", "if(w < golden, w, 2)", "golden^2/2 + 2*(1 - golden)"},
           {"kind = 'iid'\nuniform = [-1, 2]", "w^3", "5/4"},
           {"kind = 'iid'\nvalues = [1, 'pi']\nprobabilities = [0.25, 0.75]", "w", "1/4 + 3*pi/4"},
           {"kind = 'markov'\nvalues = [0, 1]\ntransitions = [[0.9, 0.1], [0.3, 0.7]]", "w", "1/4"},
           {"kind = 'periodic'\nvalues = [1, 2, 'sqrt(2)']", "w", "1 + sqrt(2)/3"},
           {square, "(w1 - w2)^2 + sin(pi*(w1 + w2)/2) + (w1 < 1/3)*(w2 < 1/2)", "1/6 + 8/pi^2 + 1/6"}}) {
    const Certified result = rigid(base, rise, "1e-70");
    BOOST_TEST((result.exact && is_close(result.enclosure, value)), rise);
  }
}

// These have closed forms, but none of the kind that the library knows.
BOOST_AUTO_TEST_CASE(quadrature_reaches_any_width) {
  for (const auto& [base, rise, value, width] : std::vector<std::array<std::string, 4>>{
           {golden_rotation, "1/(1 + w^2)", "pi/4", "1e-100"},
           {golden_rotation, "1/(1.0001 + cos(2*pi*w))/100", "1/sqrt(1.0001^2 - 1)/100", "1e-25"},
           {golden_rotation, "sqrt(1 - w^2) + w*log(w)", "pi/4 - 1/4", "1e-20"},
           {golden_rotation, "exp(w)*sin(w)", "(e*(sin(1) - cos(1)) + 1)/2", "1e-30"},
           {golden_rotation, "if(exp(w) < 2, 1/(1 + w), 0)", "log(1 + log(2))", "1e-30"},
           {"kind = 'iid'\nuniform = [1, 5]", "abs(log(w) - 1)", "(5*log(5) + 2*e - 12)/4", "1e-30"},
           {square, "1/(1 + w1 + w2)", "3*log(3) - 4*log(2)", "1e-20"},
           {square, "sqrt(w1) + atan(w2)", "2/3 + pi/4 - log(2)/2", "1e-20"},
           {square, "frac(w1 + w2)", "1/2", "2e-2"}}) {
    const Certified result = rigid(base, rise, width);
    BOOST_TEST((!result.exact && result.enclosure.contains(value)), rise);
  }
}

// Its closed form cancels some 15,000 bits.
BOOST_AUTO_TEST_CASE(a_closed_form_that_cannot_be_evaluated_gives_way_to_quadrature) {
  BOOST_TEST(rigid(golden_rotation, "w^150*exp(1e-30*w)", "1e-20").enclosure.contains("1/151"));
}

// A spike of area sqrt(pi)/10^6 that no node of a coarse rule sees.
BOOST_AUTO_TEST_CASE(a_narrow_spike_is_counted) {
  BOOST_TEST(rigid(golden_rotation, "exp(-(1e6*(w - 0.3137))^2)", "1e-15").enclosure.contains("sqrt(pi)/1e6"));
}

BOOST_AUTO_TEST_SUITE_END()
