#include "checker/claim.hpp"
#include "checker/work.hpp"
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

const std::map<std::string, std::string> every_base{
    {"periodic", R"({"kind": "periodic", "values": ["0", "1"]})"},
    {"rotation", R"({"kind": "rotation", "angle": "golden"})"},
    {"torus", R"({"kind": "rotation", "angle": ["golden", "1/pi"]})"},
    {"exchange", R"({"kind": "exchange", "cuts": ["1/pi"], "order": ["2", "1"]})"},
    {"values", R"({"kind": "iid", "values": ["0", "1"]})"},
    {"uniform", R"({"kind": "iid", "uniform": ["0", "1"]})"},
    {"markov", R"({"kind": "markov", "values": ["0", "1"], "transitions": [["1/2", "1/2"], ["1/2", "1/2"]]})"},
    {"expanding", R"({"kind": "expanding", "factor": "2"})"}};

// A true and loose claim about a map that depends on w.
Json offered(const Json& witness, const std::string& base) {
  const Json fibre{{"kind", "formula"}, {"map", base == "torus" ? "x + w1/4" : "x + w/4"}};
  Json certificate = loosely(fibre, Json::parse(every_base.at(base)));
  certificate["witness"] = witness;
  return certificate;
}

void expect_refused_but_on(const std::set<std::string>& suited, const Json& witness, const std::string& words) {
  for (const auto& [base, text] : every_base)
    if (!suited.contains(base)) expect(offered(witness, base), Verdict::malformed, words);
}

// With one mark, so that V(s, j) = j.
Json chain_witness(int cells, std::size_t states = 1, const Json& noise_marks = nullptr) {
  const Json rows(states, Json::array({0}));
  return {{"kind", "chain"}, {"marks", 1},    {"cells", cells}, {"window", noise_marks},
          {"scale_bits", 0}, {"lower", rows}, {"upper", rows}};
}

// For bases that no certificate can describe. The map is x + w/4 for the last variable w, and the claim is
// true.
Report check_on(const ProductLaw& law, const Dynamics& dynamics, const Json& witness) {
  try {
    with_options({}, [&] {
      System system;
      system.base = {law, dynamics};
      system.box = support_of(law);
      system.maps = {Expr::variable(fibre_variable) + Expr::variable(system.box.back().variable) / 4};
      Goal goal({Expr(-9), Expr(9)}, 8);
      check_witness(Field::parse(witness.dump()), system, goal);
    });
  } catch (const Rejection& rejection) {
    return {rejection.verdict, rejection.what()};
  }
  return {Verdict::verified, ""};
}

void expect_malformed(const Report& report, const std::string& words) {
  BOOST_CHECK_MESSAGE(report.verdict == Verdict::malformed && report.text.find(words) != std::string::npos,
                      "expected '" << words << "', not: " << report.text);
}

template <class... Cases>
concept MatchesALaw = requires(Law law, Cases... cases) {
  law.match(cases...);
};

constexpr auto finite_case = [](const FiniteLaw&) {};
constexpr auto product_case = [](const ProductLaw&) {};
constexpr auto any_case = [](const auto&) {};
constexpr auto converting_case = [](const Law&) {};
static_assert(MatchesALaw<decltype(finite_case), decltype(product_case)>);
static_assert(!MatchesALaw<decltype(finite_case)>);
static_assert(!MatchesALaw<decltype(finite_case), decltype(any_case)>);
static_assert(!MatchesALaw<decltype(finite_case), decltype(converting_case)>);

}  // namespace

BOOST_AUTO_TEST_SUITE(bases)

BOOST_AUTO_TEST_CASE(a_witness_is_refused_on_each_base_that_it_does_not_suit) {
  expect_refused_but_on({"rotation", "exchange"}, {{"kind", "tower"}}, "towers need");
  expect_refused_but_on({"rotation", "torus", "exchange"}, {{"kind", "direct"}}, "direct method needs");
  expect_refused_but_on({"periodic"}, {{"kind", "orbit"}}, "an orbit needs");
  expect_refused_but_on({"values", "uniform", "markov", "expanding"}, chain_witness(2), "needs a random base");
}

BOOST_AUTO_TEST_CASE(only_independent_uniform_noise_is_taken_out) {
  const Json noise_marks{0, 1};
  expect(offered(chain_witness(0, 1, noise_marks), "uniform"), Verdict::verified);
  expect(offered(chain_witness(0, 1, noise_marks), "values"), Verdict::malformed, "not uniform");
  expect(offered(chain_witness(0, 2, noise_marks), "markov"), Verdict::malformed, "not uniform");
  for (const int cells : {0, 2})
    expect(offered(chain_witness(cells, 1, noise_marks), "expanding"), Verdict::malformed, "'cells'");
}

BOOST_AUTO_TEST_CASE(only_a_finite_chain_has_a_law_of_states) {
  Json witness = one_mark("0", "0", 0);
  witness["law"] = Json::array({"1"});
  expect_refused_but_on({"periodic", "values", "markov"}, witness, "not a finite chain");
  witness.update({{"counts", {0, 0}}, {"law", Json::array({"1/2", "1/2"})}});
  expect(offered(witness, "periodic"), Verdict::malformed, "not a finite chain");
}

BOOST_AUTO_TEST_CASE(a_chain_needs_one_variable) {
  const Uniform unit{0, 1};
  for (const Json& witness : {chain_witness(2), chain_witness(0, 1, {0, 1})}) {
    BOOST_CHECK(check_on({{unit}}, Independent{}, witness).verdict == Verdict::verified);
    expect_malformed(check_on({{unit, unit}}, Independent{}, witness), "one variable");
  }
  BOOST_CHECK(check_on({{unit}}, Expanding{2}, chain_witness(2)).verdict == Verdict::verified);
  expect_malformed(check_on({{unit, unit}}, Expanding{2}, chain_witness(2)), "one variable");
}

BOOST_AUTO_TEST_CASE(lengths_are_chances_only_under_lebesgue_measure) {
  const ProductLaw half{{Uniform{0, Rational(1, 2)}}};
  const Translation identity{{Exchange{{0, 1}, {0}}}};
  expect_malformed(check_on(half, identity, {{"kind", "tower"}}), "towers need");
  expect_malformed(check_on(half, identity, {{"kind", "direct"}}), "direct method needs");
  expect_malformed(check_on(half, Expanding{2}, chain_witness(2)), "uniform on [0, 1]");
}

BOOST_AUTO_TEST_CASE(the_mean_excess_is_taken_under_the_law) {
  with_options({}, [] {
    const Expr excess =
        apply(Op::floor, {Expr::variable(first_axis)}) * apply(Op::floor, {Expr::variable(first_axis + 1)});
    const Goal goal({Expr(), Expr()}, 8, excess, {{Uniform{0, 3}, Uniform{1, 5}}});
    for (const Side side : both_sides) BOOST_CHECK(goal.enough(side) == Expr(Rational(5, 2)));
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
