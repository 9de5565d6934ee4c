#include <fmt/core.h>

#include "method/orbit/proof/orbit_proof.hpp"
#include "method/parts/proof/parts_proof.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(parts_test)

std::string rotation_by(const std::string& angle) { return "kind = 'rotation'\nangle = " + angle; }

Enclosure periodic(const std::string& values) {
  return reached(system_of("kind = 'periodic'\nvalues = " + values, arnold("0.5", "w")), {.width = "1e-25"})
      .enclosure;
}

// Steps of 2/5 meet the five intervals in the order 0, 2, 4, 1, 3.
BOOST_AUTO_TEST_CASE(a_step_function_is_the_periodic_base_in_the_order_of_its_orbits) {
  const System system = system_of(rotation_by("'2/5'"), arnold("0.5", "0.1 + floor(5*w)^2/40"));
  const Enclosure found = reached(system, {.width = "1e-25"}).enclosure;
  BOOST_TEST(overlap(found, periodic("[0.1, 0.2, 0.5, 0.125, 0.325]")));
  BOOST_TEST(!overlap(found, periodic("[0.1, 0.125, 0.2, 0.325, 0.5]")));
}

BOOST_AUTO_TEST_CASE(parts_are_weighted_by_their_lengths) {
  const Enclosure both = periodic("[0.1, 0.37]");
  const Enclosure second = periodic("[0.37]");
  for (const auto& [condition, share] : {std::pair{"w < 0.3", "0.6"}, {"exp(w) < 1.5", "2*log(1.5)"}}) {
    const System system =
        system_of(rotation_by("0.5"), arnold("0.5", fmt::format("if({}, 0.1, 0.37)", condition)));
    BOOST_TEST(reached(system, {.width = "1e-20"})
                   .enclosure.contains(fmt::format("{0}*{1} + (1 - {0})*{2}", share, both.lower.decimal(),
                                                   second.lower.decimal())),
               condition);
  }
}

// Each part is locked: at 0 where both maps fix 0, and at 1/2 where one of them adds a turn.
BOOST_AUTO_TEST_CASE(locked_parts_give_an_exact_value) {
  BOOST_TEST(certify(system_of(rotation_by("0.5"), arnold("0.5", "0.01 + (w < golden/2)"))).exact.value() ==
             "golden/2");
}

BOOST_AUTO_TEST_CASE(parts_of_a_torus_agree_with_the_direct_method) {
  for (const std::string fibre :
       {"kind = 'schroedinger'\nenergy = 1.5\npotential = 'if(w2 < 0.3, cos(2*pi*w1)/2, w2 < 0.7)'",
        "kind = 'arnold'\nalpha = 0.2\nbeta = 'if(w2 < 0.3, 0.2 + sin(2*pi*w1)/20, 0.45)'"}) {
    const System system = system_of(rotation_by("['golden', '2/3']"), fibre);
    BOOST_TEST(overlap(reached(system, {.width = "1e-12"}).enclosure,
                       reached(system, {.width = "2e-2", .method = Method::direct}).enclosure));
  }
}

BOOST_AUTO_TEST_CASE(a_part_takes_no_enclosure_of_another) {
  Job job({});
  const Model model = build_model(system_of(rotation_by("0.5"), arnold("0.5", "if(w < 0.3, 0.1, 0.37)")));
  const auto proof = PartsProof::of(model, 0, 40);
  const auto orbit = OrbitProof::of(proof->parts().at(0).model.value());
  orbit->extend_long_orbit(100, job);
  using Enclosures = std::vector<std::optional<ProvedEnclosure>>;
  // The second part has 0.4 of the base, and lift bounds that are at least three turns apart.
  BOOST_TEST((width_of(proof->combine(Enclosures{orbit->enclosure(), std::nullopt}, 40).rho().range) > 1));
  BOOST_CHECK_THROW(static_cast<void>(proof->combine(Enclosures{std::nullopt, orbit->enclosure()}, 40)),
                    std::logic_error);
  BOOST_TEST(!PartsProof::of(build_model(system_of(rotation_by("0.5"), arnold("0.5", "w*(w < 0.3)"))), 0, 40)
                  ->parts()
                  .at(0)
                  .model);
}

BOOST_AUTO_TEST_SUITE_END()
