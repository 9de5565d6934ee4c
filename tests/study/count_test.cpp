#include "arithmetic/decimal.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(count_test)

CountRange just(std::uint64_t count) { return {count, count}; }

Counted counted(const System& system, const Orbit& orbit) {
  Counted result = count(system, {.orbit = orbit, .keep_code = true});
  BOOST_TEST((!result.classical || is_within(*result.classical, "1e-9")));
  return result;
}

// F^n(x0) - x0.
Range displacement(const System& system, const Orbit& orbit) {
  return to_range(counted(system, orbit).classical.value()) * Rational(orbit.steps);
}

double estimated(const System& system, const EstimateOptions& options) {
  return std::stod(estimate(system, options).value.value());
}

// Floating point, the same at 200 and 400 bits.
BOOST_AUTO_TEST_CASE(the_reference_orbits_agree) {
  const Counted first = count(example("interval-exchange"), {{.steps = 1000, .z = "0.75"}, "1e-25"});
  BOOST_TEST(
      (first.binary == just(585) && first.visits == just(579) && is_within(first.classical.value(), "1e-25")));
  BOOST_TEST(agrees(first.classical.value(), "0.24486418442683687735", "1e-20"));
  const Counted second = counted(example("staircase"), {.steps = 20000, .w0 = {"0.3"}, .z = "0.75"});
  BOOST_TEST((second.binary == just(2739) && second.visits == just(8141) &&
              agrees(second.classical.value(), "0.13698704757480734818", "1e-20")));
  BOOST_TEST(std::ranges::count(second.code, '1') == 2739);
  BOOST_TEST(mentions(report(second), "Theorem 3's hypothesis fails"));
}

// The paper's R_F in floating point at 128 bits, the counts above, and 1/3 rounded to 11/32.
BOOST_AUTO_TEST_CASE(the_papers_averages_agree) {
  BOOST_TEST(std::abs(estimated(example("interval-exchange"), {.orbit = {1000}, .samples = 100, .bits = 128}) -
                      0.245390332373415) < 1e-15);
  BOOST_TEST(std::abs(estimated(example("staircase"), {.orbit = {500}, .samples = 100}) - 0.137166307878499) <
             1e-12);
  BOOST_TEST(estimated(example("interval-exchange"), {Algorithm::binary, {1000}}) == 0.585);
  BOOST_TEST(estimated(example("interval-exchange"), {Algorithm::visit, {.steps = 1000, .z = "0.75"}}) ==
             0.579);
  BOOST_TEST(estimate(System::from_map("x + 1/3"), {.orbit = {1}, .bits = 4}).value.value() == "0.34");
}

// The paper's Example 4, and the same orbit from one step earlier.
BOOST_AUTO_TEST_CASE(both_lists_of_record_highs) {
  const double angle = (3 - std::sqrt(5.0)) / 2;
  for (const auto& [w0, highs] : {std::pair{"(3 - sqrt(5))/2", std::vector<std::uint64_t>{1, 22, 399, 7164}},
                                  {"0", {1, 2, 23, 400, 7165}}}) {
    std::vector<std::uint64_t> found;
    std::uint64_t step = 0;
    std::int64_t height = 0;
    const auto watch = [&](std::int64_t added) {
      ++step;
      if ((height += added) > std::ssize(found)) found.push_back(step);
    };
    algorithms::classical([](double w, double x) { return x + (w < 0.5 ? 1 : -1); },
                          [&](double w) { return std::fmod(w + angle, 1); }, w0[0] == '0' ? 0 : angle, 0.0,
                          10000, watch);
    BOOST_TEST(found == highs);
    for (std::size_t i = 0; i < highs.size(); ++i) {
      BOOST_TEST(counted(example("record-highs"), {highs[i], {w0}})
                     .classical.value()
                     .contains(std::to_string(i + 1) + "/" + std::to_string(highs[i])));
    }
  }
}

// Closed forms: rational steps, beta at w = 1/4, and orbits that a fixed point holds back.
BOOST_AUTO_TEST_CASE(ties_are_decided_exactly) {
  BOOST_TEST(counted(System::from_map("x + 0.1"), {10}).code == "0000000001");
  BOOST_TEST((counted(System::from_map("x + 0.1"), {.steps = 3, .z = "0.3"}).visits == just(1)));
  BOOST_TEST(counted(example("interval-exchange"), {1, {"1/4"}}).classical.value().contains("13/32"));
  const Counted trapped = counted(example("one-quarter"), {.steps = 20000, .x0 = "0.7", .z = "1/2"});
  BOOST_TEST((trapped.stop == Stop::done && trapped.binary == just(0) && trapped.visits == just(0)));
  BOOST_TEST((counted(System::from_map("x - sin(2*pi*x)/7"), {.steps = 50000, .x0 = "0.7"}).binary == just(0)));
}

BOOST_AUTO_TEST_CASE(a_flat_part_can_carry_an_orbit_onto_a_fixed_point) {
  BOOST_TEST(counted(System::from_map("min(2*x, 1)"), {.steps = 4, .x0 = "0.3"}).code == "0100");
}

BOOST_AUTO_TEST_CASE(a_tie_that_cannot_be_decided_is_reported) {
  const Counted result = counted(System::from_map("x + (sin(1)^2 + cos(1)^2)/4"), {4});
  BOOST_TEST((result.stop == Stop::out_of_reach && result.binary == CountRange{0, 1} &&
              result.undecided_step == 4U && result.code == "000?"));
}

BOOST_AUTO_TEST_CASE(a_hypothesis_that_fails_only_on_the_orbit_is_noticed) {
  const System system = system_of(golden_rotation, arnold("if(w == 1/7, 5, 0.5)", "0.3"));
  BOOST_TEST(mentions(error_of([&] { counted(system, {5, {"1/7"}}); }), "monotone"));
}

BOOST_AUTO_TEST_CASE(the_papers_theorems_and_lemmas_hold_on_random_systems) {
  std::mt19937_64 random(7);
  const auto is_under_one = [](const Range& range) { return range.lower.value < 1 && range.upper.value > -1; };
  for (int trial = 0; trial < 20; ++trial) {
    const System system = random_system(random);
    const std::uint64_t n = 1 + random() % 300;
    const Orbit orbit{
        .steps = n, .w0 = {std::to_string(random() % 997) + "/997"}, .x0 = "0.37", .lift = Lift::standard()};
    const Counted along = counted(system, orbit);
    // Theorem 2, and Theorem 3 for z = 0 against Algorithm 3 as written.
    const Range end = displacement(system, orbit) + point_range(ratio(37, 100));
    BOOST_TEST((along.binary.is_decided() && floor_of(end.lower.value) == along.binary.lower));
    BOOST_TEST((compare_codes(system, Algorithm::visit, orbit).verdict == Verdict::confirmed &&
                along.visits == along.binary));
    // Lemma 5.
    Orbit other = orbit;
    other.x0 = "0.91";
    BOOST_TEST(is_under_one(displacement(system, orbit) - displacement(system, other)));
    // Acceleration.
    const Enclosure thrice = reached(system, {.width = "1e-4", .accelerate = 3}).enclosure;
    BOOST_TEST(overlap(thrice, to_enclosure(to_range(reached(system, {.width = "1e-4"}).enclosure) * 3, 9)));
    other = orbit;
    other.accelerate = 3;
    Orbit longer = orbit;
    longer.steps *= 3;
    BOOST_TEST(
        overlap(to_enclosure(displacement(system, other), 9), to_enclosure(displacement(system, longer), 9)));

    // Lemma 6, and Theorem 3 for any z, on maps without fixed points.
    const System free =
        system_of(golden_rotation, arnold("0.9", "0.3 + frac(" + std::to_string(trial + 2) + "*w)/3"));
    const Range later = displacement(free, {.steps = 50, .w0 = {std::to_string(n) + "*golden"}, .x0 = "0.6"});
    BOOST_TEST(is_under_one(displacement(free, {n + 50}) - displacement(free, {n}) - later));
    const Counted visits = counted(free, {.steps = n, .z = "0.75"});
    BOOST_TEST((visits.notes.empty() && visits.visits.lower + 1 >= visits.binary.lower &&
                visits.visits.lower <= visits.binary.lower + 1));
  }
}

BOOST_AUTO_TEST_CASE(every_base_and_fibre_has_orbits) {
  for (const char* name : {"two-maps", "markov", "additive-noise", "doubling", "lloyd", "anderson-bernoulli",
                           "two-frequencies", "piecewise-linear", "conjugated-rotation"}) {
    const Orbit orbit{.steps = 5000, .x0 = "0.123"};
    const CodeComparison both = compare_codes(example(name), Algorithm::classical, orbit);
    BOOST_TEST((both.verdict == Verdict::confirmed), name);
    BOOST_TEST(
        agrees(reached(example(name), {.width = "0.02"}).enclosure, both.estimated.value.value(), "0.03"),
        name);
  }
  // Rigid rotations, so the values are sums of the steps.
  const System coin = system_of("kind = 'iid'\nvalues = [0.25, 0.5]", arnold("0", "w"));
  BOOST_TEST(counted(coin, {.steps = 5, .symbols = {1, 2, 1, 2, 2}}).code == "00101");
  BOOST_TEST(counted(coin, {.steps = 99, .seed = 1}).code != counted(coin, {.steps = 99, .seed = 2}).code);
  BOOST_TEST(
      counted(system_of("kind = 'expanding'\nfactor = 2", arnold("0", "w")), {.steps = 3, .symbols = {1, 0, 1}})
          .classical.value()
          .contains("11/24"));
  BOOST_TEST(mentions(error_of([&] { counted(coin, {.steps = 1, .symbols = {3}}); }), "from 1 to 2"));
}

BOOST_AUTO_TEST_SUITE_END()
