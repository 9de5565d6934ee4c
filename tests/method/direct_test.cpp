#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include <cfenv>
#include <future>
#include "arithmetic/decimal.hpp"
#include "method/direct/proof/direct_proof.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(direct_test)

Enclosure direct(const std::string& name, const Lift& lift = {}) {
  return reached(example(name), {.width = "2e-3", .method = Method::direct, .lift = lift}).enclosure;
}

BOOST_AUTO_TEST_CASE(the_papers_examples_agree_for_each_lift) {
  // The paper's Examples 1, 4 and 8. The lift at (7/3, 5) is in closed form, and Example 8's map fixes 0.
  BOOST_TEST(direct("three-lifts").contains(1));
  BOOST_TEST(direct("three-lifts", Lift::standard()).contains("1/2"));
  BOOST_TEST(direct("three-lifts", Lift::anchored(0, "-1/2")).contains(0));
  BOOST_TEST(direct("three-lifts", Lift::anchored("7/3", 5)).contains("19/6"));
  BOOST_TEST(direct("record-highs").contains(0));
  BOOST_TEST(direct("one-quarter").contains("1/4"));
  BOOST_TEST(direct("one-quarter", Lift::standard()).contains(0));
  // Arb, by towers and bisection; the standard lift's offset is from root finding to 50 digits.
  BOOST_TEST(direct("interval-exchange").contains("0.2454782778"));
  BOOST_TEST(direct("interval-exchange", Lift::standard()).contains("0.5864988861"));
  BOOST_TEST(direct("staircase").contains("0.1369447333"));
  // Floating point, good to 1e-41.
  BOOST_TEST(direct("arnold").contains("0.2927398244"));
}

BOOST_AUTO_TEST_CASE(a_torus_agrees) {
  // Floating point, good to 1e-13.
  BOOST_TEST(reached(example("two-frequencies"), {.width = "0.02", .method = Method::direct})
                 .enclosure.contains("0.29289321881345"));
  // The mean of frac(w1 + w2).
  const System rigid = system_of("kind = 'rotation'\nangle = ['golden', 'sqrt(2)']", arnold("0", "w1 + w2"));
  BOOST_TEST(reached(rigid, {.width = "0.02", .method = Method::direct, .lift = Lift::standard()})
                 .enclosure.contains("1/2"));
}

BOOST_AUTO_TEST_CASE(the_count_bound_lies_inside_the_papers_and_the_budget_adds_up) {
  const Certified result = certify(example("staircase"), {.steps = 100, .cells = 20000});
  const Range paper = to_range(result.theorem_bound.value());
  const Range counts = to_range(result.enclosure);
  BOOST_TEST((paper.lower.value < counts.lower.value && counts.upper.value < paper.upper.value));
  BOOST_TEST((width_of(paper) >= ratio(2, 100) && width_of(counts) < ratio(11, 1000)));
  const double sum = result.budget.truncation.to_double() + result.budget.quadrature.to_double() +
                     result.budget.rounding.to_double();
  BOOST_TEST(sum / result.enclosure.width().to_double() == 1, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(any_size_is_sound_on_random_systems) {
  std::mt19937_64 random(5);
  int narrow = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const System system = random_system(random);
    const Enclosure fine = reached(system, {.width = "1e-4"}).enclosure;
    const Enclosure sized =
        certify(system, {.steps = 1 + random() % 200, .cells = 1 + random() % 900}).enclosure;
    BOOST_TEST((overlap(sized, fine) && is_within(sized, "2")));
    narrow += is_within(sized, "0.05") ? 1 : 0;
  }
  BOOST_TEST(narrow >= 20);
}

BOOST_AUTO_TEST_CASE(a_cell_that_crosses_a_cut_is_not_trusted) {
  const Model model = build_model(system_of(golden_rotation, arnold("0", "w")));
  Job job({});
  const ProvedEnclosure proved = DirectProof::of(model)->from_cells({{{0, grid_size}}}, 5, job);
  BOOST_TEST((proved.sources().quadrature == 0 && width_of(proved.rho().range) >= 2));
}

BOOST_AUTO_TEST_CASE(a_rational_angle_loses_no_cell_at_the_ends) {
  for (const std::string angle : {"1/3", "2/3", "3/7"}) {
    const System rigid = system_of("kind = 'rotation'\nangle = '" + angle + "'", arnold("0", "w"));
    const Certified result = certify(rigid, {.steps = 100, .cells = 20});
    BOOST_TEST((result.enclosure.contains("1/2") && result.budget.rounding.to_double() < 1e-3), angle);
  }
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_threads) {
  for (const auto& [name, width] : {std::pair{"interval-exchange", "1e-15"},
                                    {"smooth-forcing", "1e-6"},
                                    {"markov", "1e-4"},
                                    {"two-frequencies", "0.03"}}) {
    const Certified one = reached(example(name), {.width = width, .control = {.threads = 1}});
    const Certified two = certify(example(name), {.width = width, .control = {.threads = 2}});
    BOOST_TEST((one.enclosure == two.enclosure && one.steps == two.steps), name);
  }
}

BOOST_AUTO_TEST_CASE(the_callers_floating_point_settings_neither_matter_nor_change) {
  const auto run = [] { return certify(example("interval-exchange"), {.width = "1e-14"}).enclosure; };
  const Enclosure expected = run();
  BOOST_TEST(is_within(expected, "1e-14"));
  std::vector<std::future<bool>> callers;
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    callers.push_back(std::async(std::launch::async, [&, mode] {
      std::fesetround(mode);
#ifdef __SSE__
      constexpr unsigned flush_subnormals = 0x8040;
      _mm_setcsr(_mm_getcsr() | flush_subnormals);
#endif
      return run() == expected && std::fegetround() == mode;
    }));
  }
  for (std::future<bool>& caller : callers) BOOST_TEST(caller.get());
}

BOOST_AUTO_TEST_SUITE_END()
