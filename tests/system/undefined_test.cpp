#include "formula/evaluate.hpp"
#include "formula/meaning.hpp"
#include "formula/tape_evaluator.hpp"
#include "formula/transform.hpp"
#include "support/checked.hpp"
#include "support/oracle.hpp"
#include "system/prover.hpp"
#include "system/singular.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(undefined_test)

Expr in_w(const std::string& formula) {
  return meaning_of(parse_formula(formula), formula, {{"w", Expr(Variable::w)}}).value;
}

// The evaluator's, once the tape is seen to agree.
Decorated<double> on(const Expr& expr, double from, double to) {
  const std::array box{Interval<double>(0), Interval<double>(from, to)};
  Decorated<double> direct = Evaluate<double>::over(expr, box);
  TapeEvaluator<double> tape({&expr, 1});
  tape.set_base(box);
  BOOST_TEST((tape.output().defined == direct.defined && tape.output().continuous == direct.continuous));
  return direct;
}

std::string forced(const std::string& beta, const std::string& base = golden_rotation) {
  return refusal_of(system_of(base, arnold("0.5", beta)));
}

BOOST_AUTO_TEST_CASE(zero_times_undefined_stays_undefined) {
  const Expr ratio = in_w("sin(4*pi*w)/sin(2*pi*w)");
  BOOST_TEST((!on(ratio, 0.5, 0.5).defined && !is_bounded(on(ratio, 0.5, 0.5).range)));
  BOOST_TEST(substitute(ratio, Variable::w, core::ratio(1, 2)).is_undefined());
  BOOST_TEST(!on(in_w("max(w - 2, 0)/w"), -1, 1).defined);
  const Expr undefined = Expr(1) / 0;
  for (const Expr& expr :
       {0 * undefined, undefined - Expr::undefined(), 1 / undefined, power(undefined, 0), fn::sine(undefined),
        fn::power(1, undefined), fn::min(undefined, undefined), fn::select(undefined, 1, 1),
        fn::floor(undefined), fn::exp(fn::log(-1)), 0 * fn::sqrt(-fn::pi())}) {
    BOOST_TEST(expr.is_undefined());
  }
  BOOST_TEST(substitute(in_w("(w - 1)/(sin(w)^2 + cos(w)^2 - w)"), Variable::w, 1).is_undefined());
}

BOOST_AUTO_TEST_CASE(flags_follow_the_branch_that_is_taken) {
  const Expr guarded = in_w("if(w > 0, log(w), 0)");
  BOOST_TEST((on(guarded, -2, -1).defined && on(guarded, -2, -1).continuous && on(guarded, 1, 2).continuous));
  BOOST_TEST(!on(guarded, -1, 1).continuous);
  BOOST_TEST((!on(in_w("sqrt(w)"), -1, 1).defined && on(in_w("sqrt(w)"), 0, 1).defined));
  BOOST_TEST((!on(in_w("atan(1/w)"), 0, 1).continuous && !on(in_w("frac(w)"), 0.5, 1).continuous));
  BOOST_TEST(forced("if(w > 2, log(0), 0)") == "no error");
}

BOOST_AUTO_TEST_CASE(the_root_of_a_hidden_zero_has_slope_zero) {
  for (const char* formula : {"w + ((w + 1)^3 - w^3 - 3*w^2 - 3*w - 1)^(1/3)", "w + sqrt(max(w - 2, 0))"})
    BOOST_TEST((substitute(derivative(in_w(formula), Variable::w), Variable::w, ratio(1, 3)) == 1), formula);
}

BOOST_AUTO_TEST_CASE(an_orbit_through_an_undefined_point_is_refused) {
  const std::string sixteenths = "kind = 'rotation'\nangle = '1/16'";
  const auto along = [&](const std::string& fibre, const char* w0) {
    return count(system_of(sixteenths, fibre), {{100, {w0}}});
  };
  const auto potential = [](const std::string& formula) {
    return "kind = 'schroedinger'\nenergy = '1/2'\npotential = '" + formula + "'";
  };
  for (const std::string& fibre :
       {potential("sin(4*pi*w)/sin(2*pi*w)"), potential("w/w"), arnold("0", "0.3 + 0*sqrt(1 - 2*(w == 1/2))"),
        arnold("0.5", "atan(1/(w - 1/2))"),
        std::string("kind = 'formula'\nmap = 'x + 0.3 + 0/(x^2 + (w - 1/2)^2)'"),
        std::string("kind = 'matrix'\nentries = [[0.5, -1], ['cos(pi*w)^2', 0]]")}) {
    BOOST_TEST(mentions(error_of([&] { along(fibre, "1/16"); }),
                        fibre.find("matrix") == std::string::npos ? "domain" : "determinant"));
    BOOST_TEST(along(fibre, "1/32").binary.is_decided());
  }
  // sin 2t / sin t = 2 cos t, and 38 is that potential's count by Arb.
  const std::string filled = "if(w == 0, 2, if(w == 1/2, -2, sin(4*pi*w)/sin(2*pi*w)))";
  BOOST_TEST((along(potential(filled), "1/16").binary == CountRange{38, 38}));
  BOOST_TEST((along(potential("2*cos(2*pi*w)"), "1/16").binary == CountRange{38, 38}));
}

BOOST_AUTO_TEST_CASE(a_hypothesis_may_fail_on_a_null_set) {
  const std::string torus = "kind = 'rotation'\nangle = ['golden', 'sqrt(2)']";
  for (const char* beta : {"atan(1/frac(w1 + w2))", "atan(1/(w1 - w2))", "atan(log(abs(w1 - 1/3)*w2))"})
    BOOST_TEST(forced(beta, torus) == "no error", beta);
  for (const char* beta : {"atan(1/max(w, 0))", "atan(1/(sqrt(w) - 0.3))", "sin(log(sin(pi*w)^2))"})
    BOOST_TEST(forced(beta) == "no error", beta);
  // A floating-point run of 10^7 steps gives 0.328.
  const System touching = system_of("kind = 'iid'\nuniform = [0, 1]",
                                    "kind = 'matrix'\nentries = [[0.5, -1], ['(0.8*cos(pi*w))^2', 0]]");
  BOOST_TEST(agrees(reached(touching, {.width = "0.01"}).enclosure, "0.328", "0.001"));
  BOOST_TEST(mentions(forced("atan(1/max(w - 1/2, 0))"), "'domain' is false"));
  // For each w it fails at some x.
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, "kind = 'formula'\nmap = 'x + 0/(x - w)'")),
                      "'domain' is false"));
}

BOOST_AUTO_TEST_CASE(each_branch_is_judged_on_its_own) {
  for (const char* beta :
       {"if(w^2 < 1/2, w/(-2), 0)", "if(sin(2*pi*w) > 0.3, 1/(w - 2), 0)", "if(w^2 < 1/2, sqrt(1/2 - w^2), 0)"})
    BOOST_TEST(forced(beta) == "no error", beta);
  BOOST_TEST(mentions(forced("if(w^2 > 1/2, sqrt(1/2 - w^2), 0)"), "'domain' is false"));
  BOOST_TEST(mentions(forced("if(w^2 < 1/2, sqrt(1/2 - 1e-20 - w^2), 0)"), "domain"));
}

BOOST_AUTO_TEST_CASE(removable_singularities_are_bounded) {
  // A rigid rotation turns by the integral of beta. Those of sin(w)/w and w^w are Si(1) and the sophomore's
  // dream.
  for (const auto& [beta, mean] :
       std::vector<std::pair<std::string, std::string>>{{"if(w == 0, 1, sin(w)/w)", "0.946083070367"},
                                                        {"w*log(w)", "-0.25"},
                                                        {"abs(w - 1/2)/(w - 1/2)", "0"},
                                                        {"w^w", "0.783430510712"},
                                                        {"sin(4*pi*w)/sin(2*pi*w)", "0"},
                                                        {"sqrt(w)*log(w)^2", "0.592592592593"}}) {
    BOOST_TEST(agrees(reached(system_of(golden_rotation, arnold("0", beta)), {.width = "1e-3"}).enclosure, mean,
                      "1e-11"),
               beta);
  }
  for (const char* alpha : {"sin(w)/w", "sin(w - golden)/(w - golden)", "(1 - cos(w))/w^2", "sin(pi*w)/(pi*w)",
                            "sin(4*pi*w)/sin(2*pi*w)/2", "abs(w^2 - 1/2)/(w^2 - 1/2)"})
    BOOST_TEST(refusal_of(system_of(golden_rotation, arnold(alpha, "0"))) == "no error", alpha);
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, arnold("(1 + 1e-9)*sin(w)/w", "0"))),
                      "'monotone' is false"));
  for (const char* beta : {"sin(w)/w^2", "log(w)", "log(w)*sin(w)/w", "sqrt(w)/w", "(1 - cos(w))/w^3",
                           "w^(1/5000)*log(w)/w^(1/4999)"})
    BOOST_TEST(mentions(forced(beta), "bounded"), beta);
}

BOOST_AUTO_TEST_CASE(orders_of_vanishing_enclose_the_values_beside_the_end) {
  const Box box{{Variable::w, 0, ratio(1, 4)}};
  for (const char* formula :
       {"w*log(w)", "(1 - cos(w))/w^2", "(w - sin(w))/w^3", "1/w - 1/sin(w)", "(exp(w) - 1)/w^2 - 1/w",
        "sin(w - 1/100)*sqrt(w)/w^(1/3)", "min(w, w^2)/max(w, w^2)"}) {
    const Interval<Float128> range = range_off_ends(in_w(formula), box);
    BOOST_TEST(is_bounded(range), formula);
    for (const int parts : {5, 50, 5000})
      BOOST_TEST(meets(present(to_range(range)), present(oracle(formula, 0, ratio(1, parts)))), formula);
  }
}

BOOST_AUTO_TEST_CASE(no_rule_of_the_prover_lets_a_false_claim_through) {
  const auto is_proved = [](const std::string& formula, Relation relation) {
    const Expr subject =
        meaning_of(parse_formula(formula), formula, {{"w", Expr(Variable::w)}, {"x", Expr(Variable::x)}}).value;
    return holds_quickly({subject, relation}, with_x({{Variable::w, 0, 1}}));
  };
  // Each is 0 on an interval of w.
  for (const char* formula : {"(w + 1)^2 - w^2 - 2*w - 1", "max(w - 1/3, 0)", "sqrt(w^2) - w",
                              "x + max(w - 1/3, 0)", "min(w - 1/3, 0)"})
    BOOST_TEST((!is_proved(formula, Relation::not_zero) && !is_proved(formula, Relation::positive)), formula);
  for (const char* formula :
       {"if(w^2 < 1/2, w^2 - 1/2, 1)", "if(w^2 < 1/2, 1, 1/2 - w^2)", "min(w, 1/3 - w) + (w^2 > 1/2)*0.1"})
    BOOST_TEST(!is_proved(formula, Relation::not_negative), formula);
  BOOST_TEST(!is_proved("if(x^2 > 1/2, x^2 - 3/4, 1)", Relation::not_zero));
  BOOST_TEST((is_proved("x + w", Relation::positive) && is_proved("w*(2 + sin(7*x))", Relation::positive)));
}

BOOST_AUTO_TEST_CASE(a_double_zero_is_told_from_two_simple_ones) {
  const auto with = [](const std::string& c) {
    return refusal_of(system_of(golden_rotation, "kind = 'matrix'\nentries = [['w', 1], ['" + c + "', 'w']]"));
  };
  BOOST_TEST(with("2*w/3 - 1/9") == "no error");
  BOOST_TEST(mentions(with("2*w/3 - 1/9 + 1e-30"), "'determinant' is false"));
}

BOOST_AUTO_TEST_CASE(a_limit_is_not_taken_through_a_jump) {
  const auto assuming_monotone = [](const char* map) { return System::from_map(map).assuming("monotone"); };
  // On [0, 1) both are x + 1/3.
  for (const char* map : {"x + 1/3 + floor(x^2)", "x + 1/3 - (x >= 1/2)/4 + (x^2 >= 1/4)/4"})
    BOOST_TEST(certify(assuming_monotone(map)).exact.value_or("") == "1/3", map);
  for (const char* map : {"2*x - floor(x^2) + 1/3", "x + x*(sin(pi*x) > 0)"})
    BOOST_TEST(mentions(refusal_of(assuming_monotone(map)), "'degree-one' is false"), map);
}

BOOST_AUTO_TEST_CASE(a_jump_in_w_that_only_some_x_see_is_noticed_on_an_orbit) {
  for (const char* bump : {"(w + floor(2*x)/10 == 1/2)", "(w + (x == 1/2)/10 == 3/5)"}) {
    const System system = system_of("kind = 'rotation'\nangle = '1/2'",
                                    std::string("kind = 'formula'\nmap = 'x + 1/10 + 21/4*") + bump + "'");
    BOOST_TEST(mentions(error_of([&] { std::ignore = count(system, {{100, {"1/2"}}}); }), "hypothesis"), bump);
  }
}

BOOST_AUTO_TEST_CASE(shared_kinks_cancel) {
  for (const char* map :
       {"x - abs(x - 1/2) + abs(1/2 - x)", "x - 2*abs(sin(2*pi*x) - 0.3) + abs(0.6 - 2*sin(2*pi*x))",
        "x + 3*max(x, 1/3) + 3*min(1/3, x) - 3*x - 1"}) {
    BOOST_TEST(certify(System::from_map(map)).exact.value_or("") == "0", map);
  }
}

BOOST_AUTO_TEST_CASE(a_map_may_jump_upward_at_zero) {
  // Each has an exactly periodic or an attracting orbit with this fraction.
  for (const auto& [map, value] :
       std::vector<std::pair<std::string, std::string>>{{"x/2 + 3/4 + floor(x)/2", "1/2"},
                                                        {"mod(x/2 + 3/4, 1)", "1/2"},
                                                        {"floor(3*x)/3 + 1/3", "1/3"},
                                                        {"floor(7*x)/7 + 3/7", "3/7"}}) {
    BOOST_TEST(certify(System::from_map(map)).exact.value_or("") == value, map);
  }
  BOOST_TEST(mentions(report(certify(System::from_map("mod(x/2 + 3/4, 1)"))), "jumps upward"));
  for (const char* map : {"x/2 + 3/4", "x/2 + floor(x)/3", "mod(3*x/2, 1)", "3*x/2 - floor(x)/2",
                          "x/2 + if(x < 1, 0, (x - 1)/(2*x - 2))"})
    BOOST_TEST(mentions(refusal_of(System::from_map(map)), "degree-one"), map);
  // The switch jumps at x = 1 for every w, so the value there is not the limit.
  const std::string hidden = "kind = 'formula'\nmap = '2*x - floor(x*(1 + w) - w)*(x > 1/2)'";
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, hidden).assuming("monotone")),
                      "'degree-one' could be neither"));
  // A constant map is analytic but flat, so it carries the orbit onto its fixed point.
  BOOST_TEST((count(System::from_map("mod(1/2, 1)"), {{.steps = 3, .x0 = "1/4", .z = "1/2"}}).visits ==
              CountRange{1, 1}));
}

BOOST_AUTO_TEST_CASE(a_map_that_is_flat_at_one_w_can_carry_an_orbit_onto_its_fixed_point) {
  const System system =
      system_of("kind = 'rotation'\nangle = 0", "kind = 'formula'\nmap = 'mod(if(w == 0, 1/2, x + 0.1), 1)'");
  BOOST_TEST((count(system, {{.steps = 3, .x0 = "1/4", .z = "1/2"}}).visits == CountRange{1, 1}));
}

BOOST_AUTO_TEST_SUITE_END()
