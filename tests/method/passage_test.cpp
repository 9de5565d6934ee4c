#include "formula/evaluate.hpp"
#include "formula/power_series.hpp"
#include "formula/transform.hpp"
#include "method/orbit/proof/orbit_proof.hpp"
#include "method/orbit/proof/taylor_orbits.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(passage_test)

using core::ratio;
using core::Rational;
using Narrow = core::Interval<core::Float128>;

core::Expr formula_in_x(const std::string& text) {
  return core::meaning_of(core::parse_formula(text), text, {{"x", core::Expr(core::Variable::x)}}).value;
}

BOOST_AUTO_TEST_CASE(series_agree_with_repeated_derivatives) {
  const Narrow x = core::to_interval<core::Float128>(ratio(3, 10));
  for (const std::string text :
       {"sin(3*x^2)*cos(x)", "exp(x)/(2 + x^3)", "log(1 + x)^2", "sqrt(1 + x) + (2 - x)^pi",
        "atan(2 - 9*x) + atan(x)", "abs(x - 1)*x + min(x^2, x) + 2*max(x^3, 1/2 - x)",
        "frac(7*x^2 + 2) + floor(5*x)*x", "if(x < 1/2, exp(x), 1/(x - 3/10))"}) {
    core::Expr slope = formula_in_x(text);
    const auto series =
        present(core::SeriesEvaluator<core::Float128>(slope)({x, Narrow(1), Narrow(0), Narrow(0), Narrow(0)}));
    for (std::size_t k = 0; k < series.size(); ++k) {
      const Narrow expected = core::Evaluate<core::Float128>::over(slope, std::span(&x, 1)).range;
      BOOST_TEST((overlap(series[k], expected) && width(series[k]) < 1e-25 && width(expected) < 1e-25),
                 text << ", " << k);
      slope = derivative(slope, core::Variable::x) / static_cast<int>(k + 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_series_is_refused_wherever_a_branch_may_change) {
  for (const std::string text : {"abs(x - 1/2)", "min(x, 1/2)", "max(x, 1/2)", "floor(2*x)", "frac(2*x)",
                                 "if(x < 1/2, x, 2*x)", "sqrt(x - 1/2)", "log(x - 1/2)", "1/(x - 1/2)"}) {
    core::SeriesEvaluator<core::Float128> evaluator(formula_in_x(text));
    BOOST_TEST(!evaluator({Narrow(core::Float128(0.5), core::Float128(0.75)), Narrow(1)}), text);
    BOOST_TEST(evaluator({Narrow(core::Float128(0.625), core::Float128(0.75)), Narrow(1)}).has_value(), text);
  }
}

// Low degrees, so that the remainders matter.
BOOST_AUTO_TEST_CASE(taylor_models_contain_the_orbits_of_single_points) {
  std::mt19937_64 random(21);
  core::Job job({});
  std::size_t found = 0;
  for (const std::string& fibre :
       {arnold("0.9", "0.31"), std::string("kind = 'formula'\nmap = '(exp(2*x) - 1)/(exp(2) - 1) + 0.4'"),
        std::string("kind = 'schroedinger'\nenergy = 0.7\npotential = 0")}) {
    const core::Model model = core::build_model(system_of("", fibre));
    const core::TaylorOrbits models = core::taylor_orbits(model.maps, 100);
    const auto brackets = core::BracketOrbits::at(model.maps, 200);
    for (int trial = 0; trial < 150; ++trial) {
      const Rational from = ratio(random() % 1024, 512) - 1;
      const Rational length = ratio(1, 4 << (random() % 6));
      const std::uint64_t periods = 1 + random() % 5;
      const auto move = models({{from}, {from + length}}, periods, 1 + random() % 3, job);
      if (!move) continue;
      ++found;
      std::vector<Rational> starts;
      for (int i = 0; i <= 8; ++i) starts.push_back(from + length * ratio(i, 8));
      for (const core::Range& point : brackets->displacements(starts, periods, job))
        BOOST_TEST((move->displacement.lower.value <= point.upper.value &&
                    point.lower.value <= move->displacement.upper.value));
    }
  }
  BOOST_TEST(found > 250);
}

// The leads of x + b + sin(2 pi x)/16 fill [b - 1/16, b + 1/16].
std::optional<core::Range> passed(const std::string& b, const core::Passage& passage) {
  const core::Model model = core::build_model(System::from_map("x + sin(2*pi*(x - 1/7))/16 + " + b));
  core::Job job({});
  const auto proof = core::OrbitProof::of(model);
  proof->extend_long_orbit(10, job);
  const auto found = proof->try_passage(passage, job);
  const auto* proved = std::get_if<core::ProvedEnclosure>(&found);
  return proved != nullptr ? std::optional(proved->rho().range) : std::nullopt;
}

BOOST_AUTO_TEST_CASE(a_passage_needs_its_lead_everywhere_and_its_whole_length) {
  const Rational tiny = core::power_of(10, -20);
  core::Passage passage{core::Round::down, 0, 1, 0, 1, -1, 0, tiny, 200};
  BOOST_TEST(present(passed("1/16 + 2.001e-20", passage)).lower.value == tiny);
  BOOST_TEST(!passed("1/16 + 1.999e-20", passage));
  BOOST_TEST(!passed("-1/16 - 3e-20", passage));
  passage.side = core::Round::up;
  BOOST_TEST(present(passed("-1/16 - 2.001e-20", passage)).upper.value == -tiny);
  BOOST_TEST(!passed("-1/16 - 1.999e-20", passage));
  passage.end = ratio(99, 100);
  BOOST_TEST(!passed("-1/8", passage));
  passage.neighbour_turns = 0;
  BOOST_CHECK_THROW(passed("-1/8", passage), std::logic_error);
}

// Here the bounds of Theorem 21.1 are nearly attained.
BOOST_AUTO_TEST_CASE(the_bounds_of_a_passage_hold_for_rigid_rotations) {
  core::Job job({});
  for (const int sign : {1, -1}) {
    const core::Model model = core::build_model(System::from_map("x + 2/5 + 0.0041*" + std::to_string(sign)));
    const auto proof = core::OrbitProof::of(model);
    proof->extend_long_orbit(10, job);
    const core::Passage passage{
        sign > 0 ? core::Round::down : core::Round::up, 0, ratio(1, 4), 2, 5, 1, 3, ratio(1, 100), 100};
    const core::Range range = std::get<core::ProvedEnclosure>(proof->try_passage(passage, job)).rho().range;
    BOOST_TEST((sign > 0 ? range.lower.value == ratio(49, 122) : range.upper.value == ratio(51, 128)));
    const Rational rho = ratio(2, 5) + sign * ratio(41, 10000);
    BOOST_TEST((range.lower.value <= rho && rho <= range.upper.value));
  }
}

// This matrix moves directions by amounts from 1/4 - h to 1/4 + h, where h = (2 atan 2)/pi - 1/2 = 0.20483...
BOOST_AUTO_TEST_CASE(a_matrix_passes_only_with_its_true_lead) {
  core::Job job({});
  const core::Model model = core::build_model(system_of("", "kind = 'matrix'\nentries = [[4, -1], [4, 1]]"));
  const auto proof = core::OrbitProof::of(model);
  proof->extend_long_orbit(10, job);
  const auto passes = [&](core::Round side, std::int64_t turns, const Rational& twice) {
    const core::Passage passage{side, 0, 1, turns, 1, -1, 0, twice / 2, 100};
    return std::holds_alternative<core::ProvedEnclosure>(proof->try_passage(passage, job));
  };
  BOOST_TEST(
      (passes(core::Round::down, 0, ratio(451, 10000)) && !passes(core::Round::down, 0, ratio(452, 10000))));
  BOOST_TEST(
      (passes(core::Round::up, 1, ratio(5451, 10000)) && !passes(core::Round::up, 1, ratio(5452, 10000))));
  BOOST_TEST((!passes(core::Round::down, 0, ratio(1, 2)) && !passes(core::Round::up, 0, ratio(1, 100))));
}

BOOST_AUTO_TEST_SUITE_END()
