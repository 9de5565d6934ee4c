#include "formula/evaluate.hpp"
#include "formula/meaning.hpp"
#include "formula/pieces.hpp"
#include "formula/print.hpp"
#include "formula/tape_evaluator.hpp"
#include "formula/transform.hpp"
#include "support/checked.hpp"
#include "support/oracle.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(formula_test)

Expr in_w(const std::string& formula) {
  return meaning_of(parse_formula(formula), formula, {{"w", Expr(Variable::w)}}).value;
}

std::string simplified(const std::string& formula) { return to_formula(constant_of(formula)); }

BOOST_AUTO_TEST_CASE(enclosures_hold_what_arb_finds_at_every_precision) {
  std::mt19937_64 random(2);
  for (const std::string& formula : assorted_formulas()) {
    const Expr expr = in_w(formula);
    for (int trial = 0; trial < 12; ++trial) {
      const Rational w = ratio(static_cast<long>(random() % 6001) - 3000, 1009);
      const auto truth = oracle(formula, 0, w);
      BOOST_REQUIRE(truth);
      const auto check = [&]<Scalar T>(Precision<T>) {
        const std::array point{Interval<T>(0), to_interval<T>(w)};
        TapeEvaluator<T> tape({&expr, 1});
        tape.set_base(point);
        const Range direct = present(to_range(Evaluate<T>::over(expr, point).range));
        BOOST_TEST((meets(direct, *truth) && meets(present(to_range(tape.output().range)), *truth)), formula);
        BOOST_TEST((width_of(direct) < power_of_two(30 - precision_of<T>)), formula);
      };
      check(Precision<double>{});
      with_precision(128L << (trial % 6), check);
      const Real exact(substitute(expr, Variable::w, w));
      BOOST_TEST(meets(constant_of(to_formula(exact)).enclose(200), *truth), formula);
    }
  }
}

BOOST_AUTO_TEST_CASE(derivatives_hold_difference_quotients) {
  const Rational from = ratio(61, 100);
  const Rational to = from + ratio(1, 1000000);
  for (const std::string& formula : assorted_formulas()) {
    const std::array box{Interval<Float128>(0), to_interval<Float128>(Range{{from}, {to}})};
    const Range slope =
        present(to_range(Evaluate<Float128>::over(derivative(in_w(formula), Variable::w), box).range));
    BOOST_TEST(
        meets(slope, (present(oracle(formula, 0, to)) - present(oracle(formula, 0, from))) * (1 / (to - from))),
        formula);
    BOOST_TEST((width_of(slope) < ratio(1, 1000)), formula);
  }
}

BOOST_AUTO_TEST_CASE(operators_mean_what_they_do_in_mathematics) {
  for (const auto& [typed, value] :
       std::vector<std::pair<std::string, std::string>>{{"-3^2", "-9"},
                                                        {"2^3^2", "512"},
                                                        {"2**-1", "1/2"},
                                                        {"1 - 2 - 3", "-4"},
                                                        {"8/4/2", "1"},
                                                        {"-7 % 3", "2"},
                                                        {"2*5 % 3", "1"},
                                                        {"if(1 <= 1, 2, 3)", "2"},
                                                        {"if(1 < 1, 2, 3)", "3"},
                                                        {"(1 == 1) + (1 != 1)", "1"},
                                                        {"0.1 + 0.2 - 0.3", "0"},
                                                        {"1.0D-3", "1/1000"},
                                                        {"np.sin(np.pi/6)", "1/2"},
                                                        {"Cos[Pi]", "-1"},
                                                        {"3·π − π", "2*pi"},
                                                        {"max(1, 3, 2)", "3"},
                                                        {"frac(-1/4)", "3/4"}}) {
    BOOST_TEST(simplified(typed) == value);
  }
}

BOOST_AUTO_TEST_CASE(ties_between_constants_are_exact) {
  for (const char* zero :
       {"1/sqrt(2) - sqrt(2)/2", "golden^2 + golden - 1", "1/golden - golden - 1", "sqrt(6) - sqrt(2)*sqrt(3)",
        "sin(2*pi*(1/2))", "4*atan(1) - pi", "1/(1 + sqrt(2) + sqrt(3))*(1 + sqrt(2) + sqrt(3)) - 1",
        "log(e) - 1", "exp(log(2)) - 2"}) {
    BOOST_TEST(simplified(zero) == "0");
  }
  BOOST_TEST((constant_of("(e^2 - 1)/(e^2 - 1) - 1").sign() == 0 &&
              constant_of("3*pi/(1 + pi) + 3/(1 + pi)").floor() == Integer(3)));
  BOOST_TEST(!cancels_out(constant_of("pi/(1 + pi) + 1/(1 + pi)^2 - 1").expr()));
  BOOST_TEST(!constant_of("sin(1)^2 + cos(1)^2 - 1").sign());
  BOOST_TEST((constant_of("sin(1)^2 + cos(1)^2 - 1 + 1e-900").sign() == 1));
}

BOOST_AUTO_TEST_CASE(a_parameter_shadows_e_but_not_a_librarys_e) {
  BOOST_TEST(to_formula(constant_of("e + np.e + math.e", {{"e", 5}})) == "5 + 2*exp(1)");
}

BOOST_AUTO_TEST_CASE(closed_forms_use_the_names_given) {
  const std::vector<NamedConstant> names{
      {"a", ratio(1, 5)}, {"u", constant_of("sqrt(3)/3")}, {"s", constant_of("sqrt(2) + sqrt(3)")}};
  BOOST_TEST(to_formula(constant_of("1 - sqrt(2) + 1/pi"), names) == "1 + 3*u - s + 1/pi");
}

BOOST_AUTO_TEST_CASE(faults_are_named) {
  for (const auto& [typed, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {"1 +", "ends too early"},
           {"(1", "expected ')'"},
           {"sine(1)", "did you mean 'sin'"},
           {"goldn", "did you mean 'golden'"},
           {"0.5/(2 Pi) Sin[2 Pi]", "0.5/(2*pi)*sin(2*pi)"},
           {"0.5/2π*sin(2π)", R"x("0.5/(2*pi)*sin(2*pi)", or else "0.5/2*pi*sin(2*pi)")x"},
           {"log2(1)", "write it out"},
           {"np.log2(1)", "write it out"},
           {"np.golden", "unknown name"},
           {"sin^2(1)", "power last"},
           {"0.3 + 0.8 mod 1", "mod(a, b)"},
           {"\\frac{1}{3}", "LaTeX"},
           {"\frac{1}{3}", "LaTeX"},
           {"pi.*2", "without a point"},
           {"2.9*^-1", "2.5e-3"},
           {"𝑥", "a plain x"},
           {"\u2126", "U+2126"},
           {"0.29274(3)", "uncertainty"},
           {"NaN", "finite"},
           {"0,5", "point"},
           {"1/0", "not 0"},
           {"log(0)", "positive"},
           {"tan(pi/2)", "pole"},
           {"10^10^10", "exponent"},
           {"1e99999", "exponent"},
           {"exp(exp(100))", "too large"},
           {"(10^9999)^9999", "digits"},
           {std::string(40000, '(') + "1" + std::string(40000, ')'), "nested"},
           {std::string(200000, '('), "characters"}}) {
    const std::string formula = typed;
    BOOST_TEST(mentions(error_of([&] { constant_of(formula); }), cause));
  }
}

BOOST_AUTO_TEST_CASE(pieces_fill_the_interval_and_agree_with_the_formula) {
  const std::string formula = "frac(5*w^2) + frac(2*sin(2*pi*w)) + floor(2 - pi*w) + if(frac(3*w) > 1/2, w, 0)";
  Real reached = 0;
  Rational unresolved = 0;
  std::vector<Real> ends;
  for (const Piece& piece : split_at_jumps(in_w(formula), Variable::w, 0, 1, 80)) {
    BOOST_TEST((piece.from == reached && is_surely_less(piece.from, piece.to)));
    ends.push_back(reached = piece.to);
    if (has_switch_in(piece.expr, Variable::w)) unresolved += (piece.to - piece.from).enclose(100).upper.value;
    for (const double share : {0.013, 0.987}) {
      const Rational w = dyadic_between(piece.from, piece.to, share);
      BOOST_TEST(
          meets(Real(substitute(piece.expr, Variable::w, w)).enclose(200), present(oracle(formula, 0, w))));
    }
  }
  BOOST_TEST((reached == 1 && unresolved < power_of_two(-70)));
  for (const char* exact : {"1/pi", "1/12", "5/6"})
    BOOST_TEST(std::ranges::count(ends, constant_of(exact)) == 1);
}

BOOST_AUTO_TEST_CASE(a_level_that_is_held_on_an_interval_is_not_taken_for_a_null_set) {
  const std::vector<Piece> pieces = split_at_jumps(in_w("floor(min(2*w, 1))"), Variable::w, 0, 1, 40);
  BOOST_TEST((pieces.back().expr == 1 && is_surely_at_most(pieces.back().from, ratio(1, 2))));
}

BOOST_AUTO_TEST_SUITE_END()
