// The witness `passage`, and its Taylor models.
#include "checker/formula.hpp"
#include "checker/taylor_model.hpp"
#include "checker/work.hpp"
#include "edge_support.hpp"

namespace rotcert::checker::test {
BOOST_AUTO_TEST_SUITE(passages)
namespace {

Json passing(const std::string& map, const std::string& side, const std::string& lead) {
  return certify(nullptr, formula(map), whole_passage(side, lead), "-1", "1");
}

// The least displacement is 1/10 - 1/(4 pi) = 0.020422...
Json rising() { return claiming(passing("x + 1/10 + sin(2*pi*x)/(4*pi)", "lower", "1/50"), "0.02", "1"); }
Json falling() { return claiming(passing("x - 1/10 + sin(2*pi*x)/(4*pi)", "upper", "1/50"), "-1", "-0.02"); }

// The greatest lead lies between the two.
void expect_lead(const Json& certificate, const std::string& enough, const std::string& too_much) {
  expect(with(certificate, "/witness/lead", enough), Verdict::verified);
  expect(with(certificate, "/witness/lead", too_much), Verdict::refuted, "moves by the lead");
}

Json beside_tongue(const std::string& alpha, const std::string& beta, const Json& keys) {
  Json witness = whole_passage("lower", "1e-40");
  witness.update(keys);
  witness.update({{"start", "0.1"}, {"bits", 160}});
  return certify(nullptr, {{"kind", "arnold"}, {"alpha", alpha}, {"beta", beta}}, witness, "0", "1");
}

// 1e-30 above the tongue of 1/3.
Json beside_a_third() {
  return beside_tongue("1", "0.36722449875089161198753709931229332322158938577388",
                       {{"turns", 1}, {"periods", 3}, {"neighbour", {0, 1}}, {"end", "0.560948938379"}});
}

Expr formula_in_x(const std::string& text) {
  std::vector<Inequality> domain;
  return meaning(parse(text), {{"x", Expr::variable(fibre_variable)}}, domain);
}

// The model of the image of P + offset is compared with the exact image, at five values of t.
void expect_true_model(const Expr& map, const std::optional<Matrix>& action, const std::vector<Rational>& p,
                       const Rational& offset) {
  constexpr long bits = 128;
  BallPolynomial polynomial;
  for (std::size_t j = 0; j < p.size(); ++j)
    arb_poly_set_coeff_arb(polynomial.raw(), static_cast<long>(j), ball_of(Expr(p[j]), bits).raw());
  const auto image = ModelMap(map, action, bits).image_of({polynomial, Size(enclose(offset, bits))}, 4);
  BOOST_REQUIRE(image && image->error().is_under(-5));
  for (int twice = -2; twice <= 2; ++twice) {
    const Rational t(twice, 2);
    Rational x = offset;
    for (std::size_t j = 0; j < p.size(); ++j) x = x + p[j] * t.power(static_cast<long>(j));
    Ball value;
    arb_poly_evaluate(value.raw(), image->polynomial().raw(), ball_of(Expr(t), bits).raw(), bits);
    arb_add_error_mag(value.raw(), image->error().raw());
    BOOST_CHECK(arb_overlaps(value.raw(), ball_of(lift_at(map, x), bits).raw()) != 0);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_sum_is_the_fraction_of_the_theorem) {
  expect(rising(), Verdict::verified, "[0.02, 1]");
  expect(falling(), Verdict::verified, "[-1, -0.02]");
  // 1/0.0204 is just over 49, so it still takes 50 steps.
  expect(with(with(rising(), "/witness/lead", "0.0204"), "/lower", "0.020001"), Verdict::refuted, "sum");
  expect(with(with(falling(), "/witness/lead", "0.0204"), "/upper", "-0.020001"), Verdict::refuted, "sum");
  expect(with(rising(), "/upper", "0.9"), Verdict::refuted, "sum");
}

BOOST_AUTO_TEST_CASE(the_neighbour_and_the_period_enter_the_sum) {
  // Two steps of x + 0.55 or x + 0.45 miss one turn by 1/10, so N = 11 and the sums are 11/21 and 11/23.
  Json witness = whole_passage("lower", "1/20");
  witness.update({{"turns", 1}, {"periods", 2}, {"neighbour", {0, 1}}, {"end", "0.55"}});
  const Json above = certify(nullptr, formula("x + 0.55"), witness, "0.5238", "1");
  expect(above, Verdict::verified);
  expect(with(above, "/lower", "0.5239"), Verdict::refuted, "sum");
  witness.update({{"side", "upper"}, {"other", a_return("0", 0)}});
  const Json below = certify(nullptr, formula("x + 0.45"), witness, "0", "0.4783");
  expect(below, Verdict::verified);
  expect(with(below, "/upper", "0.4782"), Verdict::refuted, "sum");
  const Json cycle = certify(listed("periodic", {"0", "0.1"}), formula("x + w"), whole_passage("lower", "1/20"),
                             "0.025", "0.5");
  expect(cycle, Verdict::verified);
  expect(with(cycle, "/lower", "0.026"), Verdict::refuted, "sum");
}

BOOST_AUTO_TEST_CASE(each_condition_is_checked) {
  expect_lead(rising(), "0.020422", "0.020423");
  expect_lead(falling(), "0.020422", "0.020423");
  for (const Json& passage : {rising(), falling()}) {
    expect(with(passage, "/witness/end", "0.999"), Verdict::refuted, "next point");
    expect(with(passage, "/witness/end", "0"), Verdict::refuted, "before its end");
    expect(with(passage, "/witness/lead", "0"), Verdict::refuted, "lead is positive");
    expect(with(passage, "/witness/neighbour", {1, 0}), Verdict::refuted, "neighbour");
    expect(with(passage, "/witness/neighbour", {-1, 1}), Verdict::malformed);
    expect(with(passage, "/witness/other/turns", 0), Verdict::refuted, "orbit makes its turns");
    expect(with(passage, "/witness/lead", "pi/1000"), Verdict::malformed, "rational");
    expect(with(passage, "/witness/side", "both"), Verdict::malformed);
  }
  expect(with(beside_a_third(), "/witness/end", "0.5607"), Verdict::refuted, "next point");
  expect(certify(rotation_by("golden"), formula("x + w/10"), whole_passage("lower", "1/50"), "0", "1"),
         Verdict::malformed, "periodic base");
}

BOOST_AUTO_TEST_CASE(edges_are_told_apart_to_many_digits) {
  expect_lead(beside_a_third(), "3.366e-30", "3.367e-30");
  expect_lead(
      beside_tongue("0.8", "0.16400346160752670081886575235502139699151395833745",
                    {{"turns", 33}, {"periods", 311}, {"neighbour", {7, 66}}, {"end", "0.104978631451"}}),
      "7.99e-31", "8e-31");
  // The free operator, 1e-20 above the closed gap at 1.
  const Json free{{"kind", "schroedinger"}, {"energy", "1 + 1e-20"}, {"potential", "w"}};
  expect_lead(certify(listed("periodic", std::vector<std::string>(3, "0")), free,
                      whole_passage("upper", "1", 1), "0", "1"),
              "3.1e-21", "3.3e-21");
}

BOOST_AUTO_TEST_CASE(no_dip_kink_or_jump_is_missed) {
  for (const std::string dip :
       {"max(0, 1/1000 - abs(x - 0.3))", "if(0.299 < x < 0.301, 1/1000 - abs(x - 0.3), 0)",
        "(0.3 <= x < 0.301)*(0.301 - x)*(x - 0.3)*1000 + 3/4000", "sin(pi*x)^400/1000", "frac(3*x)/1000",
        "x*(1 - x)/250"}) {
    expect_lead(passing("x + 1/500 - (" + dip + ")", "lower", "1"), "0.00099", "0.00101");
  }
  // The formula is not periodic, and the passage runs on past 1.
  const Json late = with(passing("x + 1/500 - x*(1 - x)/250", "lower", "1"), "/witness/start", "2/3");
  expect_lead(with(late, "/witness/end", "5/3"), "0.00099", "0.00101");
  // On the upper side the margin is least just at a jump.
  expect_lead(passing("floor(4*x)/4 - 1/100", "upper", "1"), "0.0099", "0.0101");
  expect_lead(passing("floor(4*x)/4 + 0.26", "lower", "1"), "0.0099", "0.0101");
}

BOOST_AUTO_TEST_CASE(taylor_models_contain_the_image) {
  with_options({}, [] {
    const auto expect_true = [](const Expr& map, const std::optional<Matrix>& action) {
      // These need Lagrange's remainder, the terms lost in the composition, and the error carried in.
      expect_true_model(map, action, {{21, 16}, {1, 64}}, 0);
      expect_true_model(map, action, {{21, 16}, {1, 1024}, 0, {1, 64}}, 0);
      expect_true_model(map, action, {{-11, 16}, {1, 4096}}, {1, 1024});
    };
    for (const char* text : {"x + sin(2*pi*x)/7", "exp(x)", "log(1 + x)", "sqrt(x)", "x^(1/3)", "1/(1 + x^2)^2",
                             "atan(3*x)", "abs(x - 1)^3", "min(x^2, x)", "max(x^2, x^5)", "frac(x + 0.9)^2",
                             "floor(x + 0.9)*x^2", "if(x < 1/2, x^4, x)", "if(x > 1/2, x, x^4)"}) {
      BOOST_TEST_CONTEXT(text) { expect_true(formula_in_x(text), std::nullopt); }
    }
    const Matrix m{2, 1, Rational(1, 2), 1};
    expect_true(standard_start(m) + turn_from_start(m), m);
  });
}

BOOST_AUTO_TEST_CASE(no_model_spans_a_seam) {
  with_options({}, [] {
    const auto has_model = [](const char* text, const Rational& centre) {
      const TaylorModel x(line_of(ball_of(Expr(centre), 64), ball_of(Expr(Rational(1, 8)), 64)), {});
      return ModelMap(formula_in_x(text), std::nullopt, 64).image_of(x, 4).has_value();
    };
    for (const char* text : {"abs(x - 0.6)", "min(x, 0.6)", "floor(x + 0.4)", "frac(x + 0.4)", "x < 0.6",
                             "if(x < 0.6, x, x^2)", "sqrt(x - 0.4)", "1/(x - 0.6)"})
      BOOST_CHECK_MESSAGE(!has_model(text, {1, 2}), text);
    for (const Rational& centre : {Rational(1, 16), Rational(15, 16)}) {
      BOOST_CHECK(!has_model("x^2", centre));
      BOOST_CHECK(has_model("x + sin(2*pi*x)/7", centre));
    }
  });
}

BOOST_AUTO_TEST_CASE(a_passage_may_stand_beyond_a_plateau) {
  const Json point{
      {"at", "1/10"}, {"lower", "0.02"}, {"upper", "1"}, {"witness", whole_passage("lower", "1/50")}};
  expect(with(small_plateau(), "/witness/beyond/0", point), Verdict::verified,
         "differs, and lies in [0.02, 1]");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace rotcert::checker::test
