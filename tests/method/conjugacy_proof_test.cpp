// Poor and misleading proposals, of kinds that the search never makes.
#include <numbers>

#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "method/direct/proof/direct_proof.hpp"
#include "method/orbit/proof/orbit_proof.hpp"
#include "method/search/race.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(conjugacy_proof_test)

constexpr long scale = 40;

SeriesTerm term(Mode mode, double real, double imaginary = 0) {
  return {mode, Integer(std::ldexp(real, scale)), Integer(std::ldexp(imaginary, scale))};
}

struct Proving {
  explicit Proving(const System& system)
      : model(build_model(system)), proof(std::move(std::get<0>(ConjugacyProof::of(model, job)))) {}

  std::optional<Range> conjugacy(const Rational& step, const Polynomial& k, std::size_t points, double strip) {
    const auto proved = proof->from_conjugacy({.step = step}, {scale, {{k}}, {points}, {strip}}, nullptr, job);
    return proved ? std::optional(proved->rho().range) : std::nullopt;
  }

  Job job{{}};
  Model model;
  std::unique_ptr<ConjugacyProof> proof;
};

bool contains(const Range& range, const Rational& value) {
  return range.lower.value <= value && value <= range.upper.value;
}

BOOST_AUTO_TEST_CASE(the_bound_from_a_grid_is_at_least_that_of_the_lemma) {
  const Series series{0, {}, {12, 40}, {0.25, 0.125}};
  const auto lebesgue = [](double points) { return 3 + std::log(points / 2); };
  const auto tail = [](double size, double strip, double points) {
    return 4 * size * std::exp(-std::numbers::pi * strip * points) /
           (1 - std::exp(-2 * std::numbers::pi * strip));
  };
  for (const auto& [first, second, radius] : {std::tuple(9.0, 0.0, 0.0), {0.0, 5e4, 0.0}, {0.0, 0.0, 0.5}}) {
    const double lemma =
        tail(first + 3, 0.25, 12) + lebesgue(12) * (tail(second + 3, 0.125, 40) + lebesgue(40) * radius);
    const Range range = range_everywhere({{-3 - Rational(radius)}, {-3 + Rational(radius)}}, series,
                                         std::array{Size(Float128(first)), Size(Float128(second))})
                            .value();
    BOOST_TEST((midpoint_of(range) == -3 && width_of(range) >= Rational(1.999999 * lemma) &&
                width_of(range) < Rational(3 * lemma)));
  }
  BOOST_TEST((least_everywhere({1}, series, std::array{Size(Float128(288)), Size(Float128(1600))}).value ==
              ratio(5, 8)));
}

// 3 cos(2 pi 2y) - 4 sin(2 pi 2y), whose size is taken as 7.
BOOST_AUTO_TEST_CASE(a_series_is_bounded_by_its_coefficients) {
  const SeriesBounds bounds({scale, {{{term({-2}, 3, 4)}}}, {8}, {0.1}});
  const double rate = 4 * std::numbers::pi;
  const auto is_near = [](const Size& size, double value) {
    return std::abs(static_cast<double>(size.upper()) / value - 1) < 1e-12;
  };
  BOOST_TEST(is_near(bounds.on_strip(0, 0.125).size, 7 * std::cosh(rate / 8)));
  BOOST_TEST(is_near(bounds.on_strip(0, 0.125).imaginary_part, 7 * std::sinh(rate / 8)));
  BOOST_TEST((is_near(bounds.derivative(0, 2), 7 * rate * rate) &&
              is_near(bounds.curvature_of_slope(0), 7 * rate * rate * rate)));
}

// The residual of K = theta is 0 on 16 points, and its mean is 1/1000. The value is from the orbit method.
BOOST_AUTO_TEST_CASE(a_residual_that_vanishes_on_the_grid_is_not_taken_for_zero) {
  const System system = System::from_map("x + 0.3 + (1 - cos(32*pi*x))/1000");
  const Enclosure truth = reached(system, {.width = "1e-6", .method = Method::orbit}).enclosure;
  BOOST_TEST(!truth.contains("0.3"));
  Proving proving(system);
  for (const double strip : {1e-3, 0.02, 0.1, 0.5})
    BOOST_TEST(
        contains(proving.conjugacy(ratio(3, 10), {}, 16, strip).value(), Rational(truth.upper.to_double())));
  BOOST_TEST((width_of(proving.conjugacy(ratio(3, 10), {}, 256, 0.05).value()) < ratio(1, 20)));
}

BOOST_AUTO_TEST_CASE(a_strip_past_a_pole_proves_nothing) {
  Proving proving(System::from_map("x + 0.3 + 1e-6/(1.1 + cos(2*pi*x))"));
  // The poles are at the height arcosh(1.1)/(2 pi) = 0.0706.
  BOOST_TEST(proving.conjugacy(ratio(3, 10), {}, 256, 0.06).has_value());
  BOOST_TEST(!proving.conjugacy(ratio(3, 10), {}, 256, 0.08));
  // This K takes the strip of 0.06 past them.
  BOOST_TEST(!proving.conjugacy(ratio(3, 10), {term({1}, 0, 0.05)}, 256, 0.06));
}

// Under the half turn, any K of period 1/2 has the residual 0.
BOOST_AUTO_TEST_CASE(an_embedding_that_folds_proves_nothing) {
  Proving proving(System::from_map("x + 1/2"));
  BOOST_TEST(contains(proving.conjugacy(ratio(1, 2), {term({2}, 0.07)}, 256, 0.05).value(), ratio(1, 2)));
  BOOST_TEST(!proving.conjugacy(ratio(1, 2), {term({2}, 0.08)}, 256, 0.05));
  // It folds between the points of the grid, at which its slope is 1.
  BOOST_TEST(!proving.conjugacy(ratio(1, 2), {term({16}, 0.011)}, 32, 0.05));
}

// 0 attracts, so -1/4 moves up and 1/4 moves down.
BOOST_AUTO_TEST_CASE(graphs_must_move_the_right_way_everywhere) {
  Proving proving(system_of(golden_rotation, arnold("-0.5", "0.005*sin(2*pi*w)")));
  const auto from = [&](double lower, double upper, std::int64_t turns = 0, std::int64_t slope = 0) {
    const auto graph = [](double height) { return Series{scale, {{{term({}, height)}}}, {32}, {0.3}}; };
    return proving.proof->from_graphs({{1}, {slope}, turns}, {{graph(lower)}, {graph(upper)}}, proving.job);
  };
  BOOST_TEST((from(-0.25, 0.25).value().rho().exact == Real(0)));
  BOOST_TEST(!from(0.25, 0.25));
  BOOST_TEST(!from(-0.25, -0.25));
  BOOST_TEST(!from(-0.008, 0.25));
  BOOST_TEST(!from(-0.25, 0.25, 1));
  BOOST_TEST(!from(-0.25, 0.25, 0, 1));
}

// A = R(pi/3), and B turns by n half turns round the base. So the constant is the rotation by pi (1/3 - n
// golden).
BOOST_AUTO_TEST_CASE(a_reduction_counts_its_winding_and_takes_its_integer_from_the_coarse_enclosure) {
  Proving proving(system_of(
      golden_rotation,
      "kind = 'matrix'\nentries = [['1/2', '-sqrt(3)/2*(1 + 1e-30*sin(2*pi*w))'], ['sqrt(3)/2', '1/2']]"));
  std::vector<GridCell> cells;
  for (std::int64_t i = 0; i < 256; ++i) cells.push_back({i * (grid_size / 256), (i + 1) * (grid_size / 256)});
  const ProvedEnclosure coarse = DirectProof::of(proving.model)->from_cells({cells}, 8, proving.job);
  const auto from = [&](std::int32_t mode, const Rational& step, double second = 1,
                        const Rational& modulus = 1) {
    const std::vector<Polynomial> turning{
        {term({mode}, 1)}, {term({mode}, 0, second)}, {term({mode}, 0, -1)}, {term({mode}, second)}};
    return proving.proof->from_reduction({{1}, {0}}, {scale, {turning}, {64}, {0.5}},
                                         ScaledRotation{modulus, step}, coarse, 0, nullptr, proving.job);
  };
  for (const std::int32_t mode : {0, 1, -3}) {
    const Rational step = (ratio(1, 3) + 4 - 2 * mode * constant_of("golden")).enclose(80).lower.value;
    for (const Rational& error : {Rational(0), ratio(1, 100000)}) {
      const Range rho = from(mode, step + error).value().rho().range;
      BOOST_TEST((contains(rho, ratio(1, 3)) && width_of(rho) < 1000 * error + power_of_two(-30)), mode);
    }
    BOOST_TEST(!from(mode, step + 1));
    BOOST_TEST(!from(mode, step + 1, 1, -1));
  }
  // A reflection reverses the rotation.
  BOOST_TEST(!from(0, ratio(-1, 3), -1));
  const Model other = proving.model;
  BOOST_CHECK_THROW(proving.proof->from_reduction(
                        {{1}, {0}}, {scale, {{{}, {}, {}, {}}}, {64}, {0.5}}, Diagonal{2, 1},
                        DirectProof::of(other)->from_cells({cells}, 8, proving.job), 0, nullptr, proving.job),
                    std::logic_error);
}

// The rotation by a small angle is near these diagonal matrices, and its rotation number is not 0.
BOOST_AUTO_TEST_CASE(a_diagonal_needs_a_gap_that_is_wider_than_the_residual) {
  const auto from = [](const std::string& entries, const Rational& larger, const Rational& smaller) {
    Proving proving(System::from_toml("[fibre]\nkind = 'matrix'\nentries = " + entries));
    const auto orbit = OrbitProof::of(proving.model);
    orbit->extend_long_orbit(8, proving.job);
    const std::vector<Polynomial> identity{{term({}, 1)}, {}, {}, {term({}, 1)}};
    return proving.proof->from_reduction({}, {scale, {identity}}, Diagonal{larger, smaller}, orbit->enclosure(),
                                         0, nullptr, proving.job);
  };
  BOOST_TEST((from("[[2, -0.01], [0.01, 1]]", 2, 1).value().rho().exact == Real(0)));
  BOOST_TEST(!from("[[1.009, -0.01], [0.01, 0.991]]", ratio(1009, 1000), ratio(991, 1000)));
  BOOST_TEST(!from("[[2, -0.01], [0.01, 1]]", 1, 2));
}

// With f = 0.99 + cos 2 pi w the matrix is singular where f = 0, and its standard lift jumps there by two
// turns.
BOOST_AUTO_TEST_CASE(a_diagonal_needs_a_matrix_that_is_invertible_at_every_point) {
  const std::string f = "(0.99 + cos(2*pi*w))";
  Proving proving(
      system_of("kind = 'rotation'\nangle = '1/2 + golden*1e-6'",
                "kind = 'matrix'\nentries = [['" + f + "', 1], ['" + f + "^2', '1.001*" + f + "']]"));
  BOOST_TEST(!proving.model.matrices.front().has_continuous_standard_lift(Support(proving.model.base.law)));
  const std::vector<Polynomial> sheet{
      {term({}, 1)}, {term({}, -1)}, {term({}, 0.99), term({1}, -1)}, {term({}, 0.99), term({1}, 1)}};
  const ProvedEnclosure coarse = race_to(proving.model, Method::direct, {ratio(1, 50)}, proving.job).best;
  BOOST_TEST(!proving.proof->from_reduction({{1}, {0}}, {scale, std::vector(10, sheet), {256}, {0.3}},
                                            Diagonal{ratio(198, 100), ratio(1, 1000)}, coarse, 0, nullptr,
                                            proving.job));
}

BOOST_AUTO_TEST_CASE(a_residual_must_be_under_the_smaller_entry_of_a_diagonal) {
  Proving proving(
      system_of(golden_rotation, "kind = 'matrix'\nentries = [[100, '1e-30*sin(2*pi*w)'], [0, 0.01]]"));
  const ProvedEnclosure coarse = race_to(proving.model, Method::direct, {ratio(1, 4)}, proving.job).best;
  const auto is_proved = [&](const Rational& smaller) {
    const std::vector<Polynomial> identity{{term({}, 1)}, {}, {}, {term({}, 1)}};
    return proving.proof
        ->from_reduction({{1}, {0}}, {scale, {identity}, {64}, {0.3}}, Diagonal{100, smaller}, coarse, 0,
                         nullptr, proving.job)
        .has_value();
  };
  BOOST_TEST((is_proved(ratio(1, 100)) && !is_proved(ratio(1, 1000))));
}

// For a rigid rotation and K = theta, the residual is just the error of the step.
BOOST_AUTO_TEST_CASE(the_residual_of_a_conjugacy_counts_in_full) {
  Proving proving(System::from_map("x + 0.3 + 1e-30*sin(2*pi*x)"));
  BOOST_TEST(contains(proving.conjugacy(ratio(31, 100), {}, 64, 0.3).value(), ratio(3, 10)));
}

BOOST_AUTO_TEST_CASE(a_proposal_of_the_wrong_shape_is_an_internal_error) {
  Proving proving(example("smooth-forcing"));
  const Frame frame{{1}, {0}, 0, ratio(2, 5)};
  const Series series{scale, {{{}}}, {8, 8}, {0.1, 0.1}};
  BOOST_TEST(proving.proof->from_conjugacy(frame, series, nullptr, proving.job).has_value());
  const std::vector<std::function<void(Frame&, Series&)>> faults{[](Frame& f, Series&) { f.cover = {2}; },
                                                                 [](Frame& f, Series&) { f.turns = 1; },
                                                                 [](Frame& f, Series&) { f.slopes = {}; },
                                                                 [](Frame&, Series& s) { s.strips[0] = -1; },
                                                                 [](Frame&, Series& s) { s.grid[1] = 0; },
                                                                 [](Frame&, Series& s) { s.sheets.push_back({{}}); },
                                                                 [](Frame&, Series& s) { s.scale_bits = -1; },
                                                                 [](Frame&, Series& s) { s.sheets[0][0] = {term({0, 0, 1}, 1)}; }};
  for (const auto& fault : faults) {
    auto [wrong_frame, wrong_series] = std::pair(frame, series);
    fault(wrong_frame, wrong_series);
    BOOST_CHECK_THROW(proving.proof->from_conjugacy(wrong_frame, wrong_series, nullptr, proving.job),
                      std::logic_error);
  }
}

BOOST_AUTO_TEST_SUITE_END()
