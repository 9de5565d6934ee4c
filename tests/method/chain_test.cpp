#include <fmt/core.h>

#include "method/chain/proof/chain_proof.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(chain_test)

Enclosure enclosed(const System& system, const std::string& width, const Lift& lift = {},
                   Method method = Method::chain) {
  return reached(system, {.width = width, .method = method, .lift = lift}).enclosure;
}

BOOST_AUTO_TEST_CASE(the_reference_systems_agree) {
  // Floating point, good to 1e-11, 1e-6, 1e-33 and 1e-4.
  BOOST_TEST(agrees(enclosed(example("two-maps"), "1e-5"), "0.262972030437", "1e-11"));
  BOOST_TEST(agrees(enclosed(example("markov"), "1e-5"), "0.1363137", "1e-6"));
  BOOST_TEST(enclosed(example("additive-noise"), "3e-5").contains("0.145252458956992"));
  BOOST_TEST(agrees(enclosed(example("doubling"), "1e-2"), "0.28272", "1e-4"));
  // Closed forms: a special energy, and Lloyd's formula Re arccos((-1 + i/2)/2)/pi.
  const Enclosure special = reached(example("anderson-bernoulli"), {.width = "1e-10"}).ids.value();
  BOOST_TEST((special.contains("1/3") && is_within(special, "1e-10")));
  const Enclosure lloyd = reached(example("lloyd"), {.width = "5e-3"}).ids.value();
  BOOST_TEST((lloyd.contains("0.65966705699490640252") && is_within(lloyd, "5e-3")));
}

// Closed forms: the mean of beta, or for the standard lift that of its fractional part.
BOOST_AUTO_TEST_CASE(rigid_rotations_give_the_mean_under_any_noise) {
  for (const auto& [base, mean] : std::vector<std::pair<std::string, std::string>>{
           {"kind = 'iid'\nvalues = [0.1, -2.3]\nprobabilities = ['golden', '1 - golden']", "2.4*golden - 2.3"},
           {"kind = 'iid'\nuniform = [0.1, 0.2]", "0.15"},
           {"kind = 'iid'\nuniform = [0.3, 0.3000001]", "0.30000005"},
           {"kind = 'iid'\nuniform = [-700.3, 1000]", "149.85"},
           {"kind = 'expanding'\nfactor = 3", "1/2"},
           {"kind = 'expanding'\nfactor = 1000", "1/2"},
           {"kind = 'markov'\nvalues = [0.1, 0.2, 0.7]\ntransitions = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]",
            "1/3"},
           {"kind = 'markov'\nvalues = [0.1, 0.5]\ntransitions = [[0.999999, 0.000001], [0.000003, 0.999997]]",
            "0.2"},
           {"kind = 'iid'\nvalues = ['golden', 'golden']", "golden"}}) {
    BOOST_TEST(enclosed(system_of(base, arnold("0", "w")), "5e-3").contains(mean), base);
  }
  BOOST_TEST(
      enclosed(system_of("kind = 'iid'\nuniform = [0, 1]", arnold("0", "-3*w/2")), "1e-3", Lift::standard())
          .contains("7/12"));
}

// The rotation by sin(2 pi w)/5 conjugates these to one map with a fixed point, if each w is followed by its
// own image. Noise with the same law in another order would not cancel the rotations.
BOOST_AUTO_TEST_CASE(an_expanding_base_keeps_the_order_of_its_digits) {
  for (const std::string factor : {"2", "3"}) {
    const std::string map =
        "x + sin(2*pi*" + factor + "*w)/5 - sin(2*pi*w)/5 + 0.05 + sin(2*pi*(x - sin(2*pi*w)/5))/15";
    const Certified locked =
        certify(system_of("kind = 'expanding'\nfactor = " + factor, "kind = 'formula'\nmap = '" + map + "'"),
                {.width = "1e-2"});
    BOOST_TEST((locked.enclosure.contains(0) && is_within(locked.enclosure, "1e-2")));
  }
}

BOOST_AUTO_TEST_CASE(a_chain_that_only_alternates_agrees_with_the_periodic_base) {
  const System chain =
      system_of("kind = 'markov'\nvalues = [0.1, 0.45]\ntransitions = [[0, 1], [1, 0]]", arnold("0.6", "w"));
  BOOST_TEST(overlap(enclosed(chain, "1e-3"),
                     enclosed(system_of("kind = 'periodic'\nvalues = [0.1, 0.45]", arnold("0.6", "w")), "1e-10",
                              {}, Method::orbit)));
}

// 1/2 by symmetry. In the gap, the density of states is the stationary weight of the lower potential.
BOOST_AUTO_TEST_CASE(a_common_trap_gives_an_exact_value) {
  BOOST_TEST(certify(system_of("kind = 'iid'\nuniform = [0.495, 0.505]", arnold("1", "w"))).exact.value() ==
             "1/2");
  const std::string gap = "kind = 'schroedinger'\nenergy = 3\npotential = 'w'";
  BOOST_TEST(certify(system_of("kind = 'markov'\nvalues = [0, 6]\ntransitions = [[0.9, 0.1], [0.3, 0.7]]", gap))
                 .exact_ids.value() == "3/4");
}

BOOST_AUTO_TEST_CASE(any_values_in_order_are_sound) {
  const Model model = build_model(example("two-maps"));
  Job job({});
  const ChainProof proof(model, 1, 8, job);
  ChainValues values{3, {{{0, 0, 0, 1, 5, 5, 7, 8}}, {{0, 1, 2, 3, 4, 5, 6, 7}}}};
  const Range range = proof.from_values(values, job).rho().range;
  // Round 0.263, the reference value above.
  BOOST_TEST((range.lower.value < ratio(26, 100) && range.upper.value > ratio(27, 100) && width_of(range) < 1));
  values.sides.lower.value[1] = 4;
  BOOST_CHECK_THROW(static_cast<void>(proof.from_values(values, job)), std::logic_error);
}

// The rigid part of each map is next to a mark, so that its rounding leaves no slack on that side.
BOOST_AUTO_TEST_CASE(the_marks_of_additive_noise_are_rounded_outward) {
  for (const std::string low : {"1/8 - 1e-9", "1/8 + 1e-9"}) {
    for (const std::string marks_long : {"0.3", "1.9", "2", "2.1", "20.5"}) {
      const std::string high = std::string(low).append(" + ").append(marks_long).append("/8");
      const Model model = build_model(
          system_of(fmt::format("kind = 'iid'\nuniform = ['{}', '{}']", low, high), arnold("0", "w")));
      Job job({});
      const ChainProof proof(model, 1, 8, job);
      const RoundedMaps& maps = proof.maps();
      const Rational length = constant_of(marks_long).as_rational().value();
      BOOST_TEST((maps.noise_marks.value().lower.value == floor_of(length) &&
                  maps.noise_marks.value().upper.value == ceil_of(length)));
      ChainValues values{23, {}};
      for (std::int64_t j = 0; j < 8; ++j) values.sides.lower.value.push_back(j << 20U);
      values.sides.upper.value = values.sides.lower.value;
      const Range range = proof.from_values(values, job).rho().range;
      const Rational mean = constant_of(low).as_rational().value() + length / 16;
      BOOST_TEST((range.lower.value <= mean && mean <= range.upper.value && width_of(range) <= ratio(3, 8)),
                 high);
    }
  }
}

// The first level is some 10^5 turns wide. The closed form is the mean of beta.
BOOST_AUTO_TEST_CASE(a_very_wide_first_level_has_a_scale_that_a_certificate_allows) {
  const Certified result = reached(system_of("kind = 'iid'\nuniform = [0, 1]", arnold("0", "1e6*w^2")),
                                   {.width = "1e5", .method = Method::chain});
  BOOST_TEST(result.enclosure.contains("1e6/3"));
}

BOOST_AUTO_TEST_CASE(a_request_past_the_memory_stops_short_with_the_best_enclosure) {
  const Certified result =
      certify(example("two-maps"), {.width = "1e-9", .control = {.memory_gigabytes = 0.01}});
  BOOST_TEST((result.stop == Stop::out_of_reach && is_within(result.enclosure, "1e-4") &&
              agrees(result.enclosure, "0.262972030437", "1e-11")));  // Floating point.
  BOOST_TEST(mentions(report(result), "memory"));
}

BOOST_AUTO_TEST_SUITE_END()
