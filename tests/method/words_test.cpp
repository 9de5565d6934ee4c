#include "arithmetic/decimal.hpp"
#include "method/words/proof/words_proof.hpp"
#include "support/checked.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(words_test)

const std::string three_pieces = "kind = 'exchange'\ncuts = ['sqrt(2) - 1', 'sqrt(3) - 1']\norder = [3, 2, 1]";

BOOST_AUTO_TEST_CASE(the_fibonacci_operator_has_many_digits_and_exact_labels) {
  for (const std::string energy : {"1.3", "1.145147", "0.123", "-1.2"}) {
    const System system = example("fibonacci").with("E", energy);
    const Certified result = reached(system, {.width = "1e-30"});
    BOOST_TEST(
        overlap(result.enclosure, reached(system, {.width = "2e-3", .method = Method::direct}).enclosure),
        energy);
    BOOST_TEST(is_verified(result));
  }
  BOOST_TEST(present(certify(example("fibonacci").with("E", "1.145147")).exact_ids) == "golden");
}

// A conjugate of rotations, so that nothing contracts and the value is the mean angle.
BOOST_AUTO_TEST_CASE(elliptic_matrices_give_their_mean_angle) {
  const std::string angle = "pi*if(w < 0.3, 1/7, if(w < 1/sqrt(2), 0.9, 0.45))";
  const std::string fibre = "kind = 'matrix'\nentries = [['cos(" + angle + ")', '-3*sin(" + angle +
                            ")'], ['sin(" + angle + ")/3', 'cos(" + angle + ")']]";
  for (const std::string& base : {golden_rotation, three_pieces}) {
    const Certified result = reached(system_of(base, fibre), {.width = "1e-25"});
    BOOST_TEST(result.enclosure.contains("0.3/7 + 0.9*(1/sqrt(2) - 0.3) + 0.45*(1 - 1/sqrt(2))"));
    BOOST_TEST(is_verified(result));
  }
}

BOOST_AUTO_TEST_CASE(any_marks_and_heights_give_a_true_enclosure) {
  std::mt19937_64 random(55);
  for (const std::string& base :
       {golden_rotation, three_pieces, std::string("kind = 'rotation'\nangle = '8/21'")}) {
    const System system =
        system_of(base, "kind = 'schroedinger'\nenergy = 0.4\npotential = 'floor(3*w) - 2*(w < golden)'");
    const Enclosure known = reached(system, {.width = "2e-3", .method = Method::direct}).enclosure;
    const core::Model model = core::build_model(system);
    const auto proof = core::WordsProof::of(model, 200);
    for (int moves = 0; moves < 60 && (moves == 0 || proof->move()); ++moves) {
      std::vector<core::Bounds<core::Rational>> marks;
      while (marks.size() < proof->letters())
        marks.push_back({{core::ratio(random() % 300, 100)}, {core::ratio(random() % 300, 100)}});
      BOOST_TEST(overlap(core::to_enclosure(present(proof->enclosure(marks)).rho().range, 20), known),
                 base << ", " << moves);
    }
  }
  BOOST_TEST(!core::WordsProof::of(core::build_model(example("almost-mathieu")), 200));
}

BOOST_AUTO_TEST_SUITE_END()
