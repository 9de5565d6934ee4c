#include "support/noisy.hpp"
#include "system/additive.hpp"
#include "system/model.hpp"
#include "system/moments.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(laws_test)

BOOST_AUTO_TEST_CASE(bad_laws_are_refused_with_their_cause) {
  for (const auto& [law, cause] : std::vector<std::pair<std::string, std::string>>{
           {"normal = [0, -1]", "standard deviation must be positive"},
           {"cauchy = [0, -1]", "scale must be positive"},
           {"normal = [0]", "a list of 2"},
           {"normal = [0, 1]\nuniform = [0, 1]", "give either 'uniform' or 'normal'"},
           {"normal = [0, 1]\nprobabilities = [1]", "give either 'normal' or 'values'"},
           {"laws = [[0, 1]]", "each law is a table"},
           {"laws = [{}]", "a law needs one of"},
           {"laws = [{ nromal = [0, 1] }]", "unknown key 'nromal'"},
           {"laws = [{ laws = [{ normal = [0, 1] }] }]", "unknown key 'laws'"},
           {"values = [{ normal = [0, 1] }]", "not a table"},
           {"laws = [{ normal = [0, 1] }, { uniform = [0, 1] }]", "unknown name 'w'"}}) {
    BOOST_TEST(mentions(refusal_of(noisy_map(law, "x + w")), cause));
  }
}

BOOST_AUTO_TEST_CASE(a_law_without_spread_is_one_value) {
  BOOST_TEST(certify(noisy_map("normal = [0.25, 0]", "x + w")).exact.value() == "1/4");
  BOOST_TEST(certify(noisy_map("laws = [{ cauchy = [0.25, 0] }]", "x + w + w1")).exact.value() == "1/2");
  BOOST_TEST(
      certify(noisy_map("laws = [{ cauchy = [0.25, 0] }, { normal = [1, 2] }]", "x + w1*w2^2")).exact.value() ==
      "5/4");
}

BOOST_AUTO_TEST_CASE(a_displacement_needs_a_variance) {
  const std::string cauchy = "cauchy = [0, 1]";
  const std::string uniform = "uniform = [0, 1]";
  for (const System& system : {noisy_map(cauchy, "x + w"), noisy_map(cauchy, "x + w*sin(2*pi*x)"),
                               noisy_map(uniform, "x + tan(pi*w)")})
    BOOST_TEST(mentions(error_of([&] { std::ignore = certify(system); }), "has no mean"));
  for (const System& system :
       {noisy_map(cauchy, "x + sqrt(abs(w))"), noisy_map(uniform, "x + 1/sqrt(w)"),
        noisy_map("normal = [0, 1]", "x + exp(w^2)"), noisy_map("normal = [0, 1]", "x + 1/w"),
        noisy_map(uniform, "x + 1/sqrt(abs(sin(w)))")}) {
    BOOST_TEST(mentions(error_of([&] { std::ignore = certify(system); }), "finite variance"));
  }
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, "kind = 'formula'\nmap = 'x + log(w)'")),
                      "bounded amount"));
}

// The true mean squares, by calculus.
BOOST_AUTO_TEST_CASE(the_rules_for_moments_give_upper_bounds) {
  for (const auto& [law, step, square] : std::vector<std::tuple<std::string, std::string, double>>{
           {"normal = [1, 2]", "w", 5},
           {"normal = [0, 1]", "w^3", 15},
           {"normal = [0, 1]", "exp(w)", 7.389},
           {"normal = [0, 1]", "exp(2*w + 1)", 22026},
           {"uniform = [0, 1]", "log(w)", 2},
           {"uniform = [0, 1]", "w^(-0.49)", 50},
           {"uniform = [0, 0.001]", "w^(-0.25)", 63.2},
           {"uniform = [0, 1]", "sin(pi*w)^(-0.49)", 32},
           {"cauchy = [0, 1]", "abs(w)^0.49", 31.8},
           {"laws = [{ normal = [0, 1] }, { normal = [0, 3] }]", "w1*w2", 9}}) {
    const core::Model model = core::build_model(noisy_map(law, "x + " + step));
    const double size =
        present(core::root_mean_square(model.maps.front().lift - core::Expr(core::Variable::x), model.base.law))
            .size.value;
    BOOST_TEST((size * size >= square && size < 1e4), step << " gives " << size);
  }
}

BOOST_AUTO_TEST_CASE(only_a_tangent_over_whole_periods_is_cauchy) {
  const auto scale_of = [](const std::string& potential) {
    const core::Model model = core::build_model(disordered("uniform = [0, 1]", "0", potential));
    return core::additive_noise_in(model.matrices.front().a, model.base.law).cauchy_scale.approximate();
  };
  BOOST_TEST(scale_of("3*tan(pi*(w - 1/2))") == 3);
  BOOST_TEST(scale_of("-2*tan(2*pi*w + 1)") == 2);
  for (const char* other :
       {"tan(pi*w/2)", "tan(3*w)", "tan(pi*w)^3", "tan(pi*w^2)", "tan(pi*w) + w", "sin(2*pi*w)/cos(pi*w)"})
    BOOST_TEST(scale_of(other) == 0, other);
}

BOOST_AUTO_TEST_CASE(hypotheses_hold_on_the_whole_line_and_at_every_listed_value) {
  const std::string normal = "kind = 'iid'\nnormal = [0, 0.001]";
  BOOST_TEST(certify(system_of(normal, arnold("0.9*sin(w)", "0.3"))).monotone);
  BOOST_TEST(!certify(system_of(normal, arnold("0.5 + w", "0.3")), {.width = "1e-3"}).monotone);
  BOOST_TEST(
      mentions(refusal_of(noisy_map("normal = [0, 0.001]", "x + sqrt(1 + w)")), "'domain' is false at w = -"));
  const std::string coin = "laws = [{ values = [0, 2] }, { uniform = [0, 1] }]";
  BOOST_TEST(mentions(refusal_of(noisy_map(coin, "x + w2/w1")), "'domain'"));
  BOOST_TEST(certify(noisy_map(coin, "x + w2/(w1 - 1)^2 + if(w1 == 0, 1, 0)")).exact.value() == "1");
}

// By symmetry the mean of floor(w + 1/2) is 0, and that of floor(w) is -1/2. The chance of w > 1 is 1/4 for
// Cauchy's law.
BOOST_AUTO_TEST_CASE(whole_turns_have_their_mean_under_each_law) {
  const auto standard = [](const System& system) {
    return reached(system, {.width = "1e-25", .lift = Lift::standard()}).enclosure;
  };
  BOOST_TEST(standard(noisy_map("normal = [0, 3]", "x + w")).contains("1/2"));
  BOOST_TEST(standard(noisy_map("normal = [0.5, 0.2]", "x + w")).contains("1/2"));
  BOOST_TEST(standard(noisy_map("cauchy = [0, 1]", "x + atan(w)/pi + 3/4")).contains("1/2"));
  // The chance that a normal variable is above 1 is 0.158655253931457051414767454368.
  const Enclosure tail = reached(noisy_map("normal = [0, 1]", "x + (w > 1)"), {.width = "1e-25"}).enclosure;
  BOOST_TEST(agrees(tail, "0.158655253931457051414767454368", "1e-30"));
}

BOOST_AUTO_TEST_CASE(orbits_follow_symbols_under_each_law) {
  const auto average = [](const System& system, const std::vector<Number>& symbols, std::uint64_t steps) {
    Orbit orbit{steps};
    orbit.symbols = symbols;
    return present(count(system, {orbit}).classical);
  };
  BOOST_TEST(average(noisy_map("normal = [0, 1]", "x + w"), {"100.5", "-0.25", "3"}, 3).contains("413/12"));
  BOOST_TEST(average(noisy_map("uniform = [0, 1]", "x - log(w)"), {"0.5", "0.25"}, 2).contains("3*log(2)/2"));
  BOOST_TEST(average(noisy_map("cauchy = [0, 1]", "x + atan(w)"), {"1", "1e30", "-1e30"}, 3).contains("pi/12"));
  const System joint = noisy_map("laws = [{ values = [5, 7] }, { normal = [0, 1] }]", "x + w1*w2");
  BOOST_TEST(average(joint, {"7", "0.1", "5", "-2"}, 2).contains("-4.65"));
  BOOST_TEST(mentions(error_of([&] { average(joint, {"6", "0"}, 1); }), "not one of the values"));
}

// The means are 1, 4 and 1/2, and the bounds are about five standard errors.
BOOST_AUTO_TEST_CASE(seeds_draw_from_each_law_and_both_commands_follow_one_orbit) {
  for (const auto& [law, step, mean, error] : std::vector<std::array<std::string, 4>>{
           {"normal = [1, 2]", "w", "1", "0.2"},
           {"normal = [1, 2]", "(w - 1)^2", "4", "0.5"},
           {"cauchy = [3, 2]", "(abs(w - 3) < 2)", "1/2", "0.05"},
           {"laws = [{ values = [0, 1], probabilities = [0.9, 0.1] }, { normal = [5, 1] }]", "w1*w2", "1/2",
            "0.15"}}) {
    Orbit orbit{3000};
    orbit.seed = 5;
    const System system = noisy_map(law, "x + " + step);
    const Enclosure average = present(count(system, {orbit}).classical);
    BOOST_TEST(agrees(average, mean, error), step);
    BOOST_TEST(agrees(average, present(estimate(system, {Algorithm::classical, orbit}).value), "1e-9"), step);
  }
}

BOOST_AUTO_TEST_CASE(theorems_name_each_law) {
  const System system = noisy_map("laws = [{ normal = [0, 1] }, { cauchy = [0, 2] }, { values = [0, 1] }]",
                                  "x + w1*w3 + atan(w2)");
  const std::string theorem = report(certify(system, {.width = "1e-3"}), Format::latex);
  for (const char* words : {"normal law", "Cauchy law", "equal probabilities", "independent of each other"})
    BOOST_TEST(mentions(theorem, words));
}

BOOST_AUTO_TEST_CASE(a_sweep_knows_its_rows_however_a_law_is_ordered) {
  const Scratch folder;
  const auto swept = [&](const std::string& law) {
    return patient_sweep(noisy_map("laws = [{ " + law + " }]", "x + w + b"),
                         {.axes = {{"b", 0, 1, 3}}, .output = folder.path("rows.csv")});
  };
  BOOST_TEST(swept("values = [0, 1], probabilities = [0.2, 0.8]").computed == 3U);
  BOOST_TEST(swept("probabilities = [0.2, 0.8], values = [0, 1]").computed == 0U);
  BOOST_TEST(error_of([&] { swept("probabilities = [0.8, 0.2], values = [0, 1]"); }) != "no error");
}

BOOST_AUTO_TEST_CASE(a_sweep_proves_its_trend_under_normal_noise) {
  BOOST_TEST((patient_sweep(example("gaussian-noise"), {.axes = {{"b", 0, 1, 3}}}).rows[0].trends[0] ==
              Trend::rising));
  // The factor of b has both signs, though the second only far out in a tail.
  const System turning =
      noisy_map("laws = [{ normal = [0, 1] }, { normal = [0, 1] }]", "x + w1 + b*atan(50 - w2)");
  BOOST_TEST((patient_sweep(turning, {.axes = {{"b", 0, 1, 2}}, .width = "1e-2"}).rows[0].trends[0] ==
              Trend::unknown));
}

BOOST_AUTO_TEST_CASE(a_lock_under_several_variables_has_its_plateau) {
  const System system = noisy_map("laws = [{ uniform = [0.8, 0.9] }, { cauchy = [0, 1] }]",
                                  "x + w1/(2*pi)*sin(2*pi*x) + b + atan(w2)/100")
                            .with("b", 0);
  BOOST_TEST(certify(system).exact.value() == "0");
  BOOST_TEST(present(find_plateau(system, {"b", "0", "0.1"}).plateau).exact == "0");
}

BOOST_AUTO_TEST_CASE(a_fold_waives_nothing_but_monotonicity) {
  const std::string noise = "kind = 'iid'\nuniform = [0, 0.1]";
  const System unordered = system_of(
      noise,
      "kind = 'piecewise-linear'\npoints = [['sin(1)^2 + cos(1)^2 - 1 - 1e-5000', 'w + 0.5'], [0.5, 'w']]");
  BOOST_CHECK_THROW(std::ignore = certify(unordered.assuming("monotone")), HypothesisError);
  BOOST_TEST(mentions(error_of([] { std::ignore = certify(noisy_map("uniform = [0, 0.1]", "frac(w - x)")); }),
                      "degree -1"));
}

BOOST_AUTO_TEST_SUITE_END()
