// The witness `words`.
#include "checker/matrix_lift.hpp"
#include "checker/size.hpp"
#include "checker/work.hpp"
#include "edge_support.hpp"

namespace rotcert::checker::test {
BOOST_AUTO_TEST_SUITE(words)
namespace {

using Constants = std::vector<std::string>;

// Every mark is 0.
Json words_of(const Constants& ends, int moves) {
  const Constants row(ends.size() - 1, "0");
  return {{"kind", "words"},
          {"moves", moves},
          {"bits", 0},
          {"ends", ends},
          {"marks", {{"lower", row}, {"upper", row}}}};
}

// One conjugate of the rotations by these turns, so that the rotation number is their mean.
Json elliptic(const std::string& turns) {
  const std::string angle = "(pi*(" + turns + "))";
  return rows({"cos" + angle, "-3*sin" + angle, "sin" + angle + "/3", "cos" + angle});
}

// Three moves leave one tower over an interval of length 1/5. Its word adds 2.7.
Json one_tower() {
  const std::string angle = "(pi*if(w < 3/5, 0.3, 0.9))";
  const Json fibre = rows({"cos" + angle, "-sin" + angle, "sin" + angle, "cos" + angle});
  return certify(rotation_by("2/5"), fibre, words_of({"0", "3/5", "1"}, 3), "0.4", "0.6");
}

// The witness gives the value to within 10^-digits, and nothing beside it.
void expect_digits(const Json& base, const Json& fibre, const Json& witness, const std::string& value,
                   int digits) {
  const auto claim = [&](int from, int to) {
    const auto decimal = [&](int units) {
      std::string text;
      with_options({}, [&] {
        std::vector<Inequality> domain;
        const Expr scaled = meaning(parse(value), {}, domain) * Rational(10).power(digits);
        text = (floor_of(scaled).value() + units).text();
      });
      return "0." + std::string(static_cast<std::size_t>(digits) - text.size(), '0') + text;
    };
    return certify(base, fibre, witness, decimal(from), decimal(to));
  };
  expect(claim(-1, 2), Verdict::verified);
  expect(claim(1, 2), Verdict::refuted, "lower bound");
  expect(claim(-2, -1), Verdict::refuted, "upper bound");
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_product_is_the_composition_of_the_lifts) {
  with_options({}, [] {
    const std::vector<Matrix> matrices{{3, -1, 1, 0}, {-2, 5, -1, 1}, {-9, 0, 0, -1}, {1, 70, 0, 1}};
    const auto formula_of = [](const Matrix& m, int turns) {
      return standard_start(m) + turn_from_start(m) + turns;
    };
    for (const Matrix& first : matrices) {
      for (const Matrix& second : matrices) {
        const MatrixLift product = MatrixLift(first, standard_start(first) - 2, 128)
                                       .then(MatrixLift(second, standard_start(second) + 5, 128).repeated(3));
        for (const Rational& x : {Rational(1, 7), Rational(-5, 11), Rational(39, 20)}) {
          Expr image = lift_at(formula_of(first, -2), x);
          for (int i = 0; i < 3; ++i) image = lift_at(formula_of(second, 5), image);
          const Ball found = product(ball_of(x, 128));
          BOOST_CHECK(arb_overlaps(found.raw(), ball_of(image, 128).raw()) != 0);
          BOOST_CHECK(arb_rel_accuracy_bits(found.raw()) > 64);
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(the_counts_are_floors_and_ceilings) {
  expect(one_tower(), Verdict::verified);
  expect(with(one_tower(), "/lower", "0.401"), Verdict::refuted, "lower bound");
  expect(with(one_tower(), "/upper", "0.599"), Verdict::refuted, "upper bound");
  // Before any move, the pairs (0, 0), (0, 1) and (1, 0) have the lengths 1/5, 2/5 and 2/5.
  const Json flat = with(with(claiming(one_tower(), "0.4", "1"), "/witness/moves", 0), "/witness/marks",
                         {{"lower", Constants{"0", "0.8"}}, {"upper", Constants{"0", "0.5"}}});
  expect(flat, Verdict::verified);
  expect(with(flat, "/witness/marks/lower/1", "0.6"), Verdict::refuted, "lower bound");
  expect(with(flat, "/witness/marks/upper/1", "0.8"), Verdict::refuted, "upper bound");
}

BOOST_AUTO_TEST_CASE(a_count_that_is_a_tie_is_never_guessed) {
  const Json tie = certify(rotation_by("1/3"), elliptic("1/3"), words_of({"0", "2/3", "1"}, 2), "0", "0.7");
  expect(tie, Verdict::verified);
  expect(with(tie, "/lower", "0.3"), Verdict::undecided, "counts");
  expect(with(tie, "/upper", "0.4"), Verdict::undecided, "counts");
  expect(with(tie, "/lower", "0.4"), Verdict::refuted, "lower bound");
}

BOOST_AUTO_TEST_CASE(tall_towers_give_the_mean_angle) {
  const Json fibre = elliptic("if(w < 0.3, 1/7, if(w < 1/sqrt(2), 0.9, 0.45))");
  const std::string mean = "0.3/7 + 0.9*(1/sqrt(2) - 0.3) + 0.45*(1 - 1/sqrt(2))";
  expect_digits(rotation_by("golden"), fibre, words_of({"0", "0.3", "1 - golden", "1/sqrt(2)", "1"}, 3000),
                mean, 100);
  const Json exchange{{"kind", "exchange"},
                      {"cuts", Constants{"sqrt(2) - 1", "sqrt(3) - 1"}},
                      {"order", Constants{"3", "2", "1"}}};
  expect_digits(exchange, fibre, words_of({"0", "0.3", "sqrt(2) - 1", "1/sqrt(2)", "sqrt(3) - 1", "1"}, 1900),
                mean, 20);
  // Each is one long run of like moves.
  for (const std::string cut : {"1/20001", "20000/20001"}) {
    expect_digits(rotation_by("1 - " + cut), elliptic("if(w < " + cut + ", 1/7, 0.9)"),
                  words_of({"0", cut, "1"}, 20000), "0.9 + (1/7 - 0.9)*" + cut, 4);
  }
}

BOOST_AUTO_TEST_CASE(the_letters_and_moves_are_checked) {
  const auto between = [](const Constants& ends) { return with(one_tower(), "/witness", words_of(ends, 0)); };
  expect(claiming(between({"0", "0.1", "3/5", "1"}), "0", "1"), Verdict::verified);
  expect(between({"0.1", "3/5", "1"}), Verdict::refuted, "from 0 to 1");
  expect(between({"0", "3/5", "0.9"}), Verdict::refuted, "from 0 to 1");
  expect(between({"0", "3/5", "3/5", "1"}), Verdict::refuted, "rise");
  expect(between({"0", "0.7", "3/5", "1"}), Verdict::refuted, "rise");
  expect(between({"0", "0.7", "1"}), Verdict::refuted, "each cut");
  expect(between(Constants(66, "0")), Verdict::malformed, "64 letters");
  expect(with(one_tower(), "/witness/moves", 4), Verdict::refuted, "different letters");
  expect(with(one_tower(), "/witness/moves", 1'000'001), Verdict::malformed, "moves");
  expect(with(one_tower(), "/witness/marks/upper", Constants{"0"}), Verdict::malformed, "upper");
  for (const char* entry : {"/0/0", "/0/1", "/1/0", "/1/1"}) {
    const Json plain = with(one_tower(), "/system/fibre", rows({"3", "1", "1", "3"}));
    expect(with(plain, std::string("/system/fibre/entries") + entry, "1 + (w < 1/2)"), Verdict::undecided,
           "constant on each letter");
  }
}

BOOST_AUTO_TEST_CASE(the_maps_are_the_action_of_a_matrix_over_an_exchange) {
  expect(with(one_tower(), "/system/fibre", formula("x + 1/2")), Verdict::malformed, "action of a matrix");
  const Json constant = with(one_tower(), "/system/fibre", elliptic("1/2"));
  for (const Json& base : {Json(), rotation_by(Constants{"2/5", "golden"})})
    expect(with(constant, "/system/base", base), Verdict::malformed, "one angle");

  const Json hyperbolic = with(words_of({"0", "3/5", "1"}, 3), "/marks",
                               {{"lower", Constants(2, "-0.1")}, {"upper", Constants(2, "0.1")}});
  const Json exact = certify_exactly(rotation_by("2/5"), rows({"2", "0", "0", "1"}), hyperbolic, "0");
  expect(exact, Verdict::verified);
  const Json side{{"at", "0"}, {"shift", "0"}, {"witness", hyperbolic}};
  Json plateau = with(exact, "/system/parameters", {{"p", "0"}});
  plateau["witness"] = {{"kind", "plateau"},
                        {"parameter", "p"},
                        {"from", "0"},
                        {"to", "1"},
                        {"beyond", Json::array()},
                        {"spans", {{{"to", "1"}, {"lower", side}, {"upper", side}}}}};
  expect(plateau, Verdict::verified);
  expect(with(plateau, "/witness/spans/0/lower/shift", "-0.4"), Verdict::malformed, "action of a matrix");

  const Json end{{"lower", "0"}, {"upper", "0"}, {"exact", "0"}, {"inner", hyperbolic}, {"outer", hyperbolic}};
  const Json plan{{"rises", Json::array()}, {"slack", "1"}};
  Json folded = with(exact, "/exact", nullptr);
  folded["monotone"] = false;
  folded["witness"] = {{"kind", "envelopes"},
                       {"shapes", Json::array({plan})},
                       {"least", end},
                       {"greatest", end},
                       {"filled", false}};
  expect(folded, Verdict::malformed, "action of a matrix");
}

BOOST_AUTO_TEST_CASE(each_lift_has_its_own_value) {
  const Json witness = words_of({"0", "1 - golden", "1"}, 30);
  const Json steps =
      certify(rotation_by("golden"), elliptic("if(w < 1 - golden, 0.1, -0.1)"), witness, "0", "0");
  expect(claiming(steps, "0.5944", "0.5945"), Verdict::verified);
  const Json followed = with(steps, "/lift", "continuous");
  expect(claiming(followed, "-0.0237", "-0.0236"), Verdict::verified);
  expect(claiming(followed, "0.5944", "0.5945"), Verdict::refuted, "lower bound");
  expect(claiming(with(steps, "/lift", {{"q", "0"}, {"alpha", "1/2"}}), "0.9763", "0.9764"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(the_producers_certificates_check) {
  for (const std::string energy : {"0.123", "1.3", "1.145147", "-1.2"}) {
    const Json certificate = produce("fibonacci", "--width 1e-30 --set E=" + energy);
    BOOST_CHECK(certificate["witness"]["kind"] == "words");
    expect(certificate, Verdict::verified);
    expect(with(certificate, "/witness/bits", 0), Verdict::verified);
    expect(with(certificate, "/system/parameters/E", "0.7"), Verdict::refuted, "sum");
  }
  expect(produce("fibonacci", "--vary E --ids golden --width 1e-10", "solve"), Verdict::verified);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace rotcert::checker::test
