// Bases that no system file can describe yet show what each user of a base takes for granted.
#include "method/chain/proof/noise.hpp"
#include "method/direct/proof/direct_proof.hpp"
#include "method/tower/proof/branches.hpp"
#include "study/orbit/exact_point.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(base_test)

BOOST_AUTO_TEST_CASE(a_match_must_name_each_kind_and_no_other) {
  const auto cycle = [](Cycle) {};
  const auto independent = [](Independent) {};
  const auto anything = [](const auto&) {};
  BOOST_TEST((Exhaustive<Overloads<decltype(cycle), decltype(independent)>, Cycle, Independent>));
  BOOST_TEST((!Exhaustive<Overloads<decltype(cycle)>, Cycle, Independent>));
  BOOST_TEST((!Exhaustive<Overloads<decltype(cycle), decltype(anything)>, Cycle, Independent>));
}

BOOST_AUTO_TEST_CASE(methods_that_weigh_by_length_need_lebesgue_measure) {
  Model rotation = build_model(system_of(golden_rotation, arnold("0", "w")));
  Model doubling = build_model(example("doubling"));
  BOOST_TEST((DirectProof::of(rotation) && exchange_of(rotation) != nullptr && has_noise(doubling.base)));
  rotation.base.law = doubling.base.law = ContinuousLaw{{Uniform{0, ratio(1, 2)}}};
  BOOST_TEST((!DirectProof::of(rotation) && exchange_of(rotation) == nullptr && !has_noise(doubling.base)));
}

BOOST_AUTO_TEST_CASE(only_random_dynamics_have_noise) {
  BOOST_TEST(has_noise({Independent{}, equally_likely({0, 1})}));
  BOOST_TEST(!has_noise({Cycle{}, equally_likely({0, 1})}));
  BOOST_TEST(!has_noise(build_model(example("interval-exchange")).base));
}

BOOST_AUTO_TEST_CASE(two_independent_variables_are_drawn_apart_and_not_taken_for_one) {
  Model model = build_model(example("additive-noise"));
  model.base = {Independent{}, ContinuousLaw{{Uniform{0, 1}, Uniform{5, 6}}}, {"w1", "w2"}};
  BOOST_TEST(!has_noise(model.base));

  const OrbitRequest seeded(model, {.steps = 50, .seed = 1});
  ExactOrbit orbit(seeded, ExactPoint(seeded));
  for (int step = 0; step < 50; ++step, orbit.advance()) {
    const std::vector<Real> w = orbit.point().exact().value();
    BOOST_TEST((w.at(0).floor().value() == 0 && w.at(1).floor().value() == 5 && w[1] - w[0] != 5));
  }
  const OrbitRequest typed(model, {.steps = 2, .symbols = {0, 5, 1, 6}});
  ExactOrbit given(typed, ExactPoint(typed));
  given.advance();
  BOOST_TEST((given.point().exact().value() == std::vector<Real>{1, 6}));
  BOOST_CHECK_THROW(OrbitRequest(model, {.steps = 2, .symbols = {0, 5, 1}}), InputError);
  BOOST_CHECK_THROW(OrbitRequest(model, {.steps = 1, .symbols = {0, 1}}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
