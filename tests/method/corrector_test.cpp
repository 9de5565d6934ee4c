#include "checker/check.hpp"
#include "support/noisy.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(corrector_test)

// The checker must verify it too.
Enclosure corrected(const System& system, const std::string& width) {
  const Certified result = reached(system, {.width = width, .method = Method::corrector});
  BOOST_TEST((result.method == Method::corrector));
  const Scratch folder;
  write_certificate(result, folder.path("certificate.json"));
  BOOST_TEST((checker::check(folder.read("certificate.json"), {}).verdict == checker::Verdict::verified));
  return result.enclosure;
}

// In floating point, by collocation; each error is the difference between two sizes.
BOOST_AUTO_TEST_CASE(the_reference_systems_agree) {
  for (const auto& [name, width, value, error] : std::vector<std::array<std::string, 4>>{
           {"gaussian-noise", "1e-40", "0.276222229557917061831134048254903708804172888", "1e-44"},
           {"additive-noise", "1e-15", "0.14525245895699167891082761875988648", "1e-33"},
           {"two-noises", "1e-12", "0.292775100595755", "1e-14"},
           {"anderson-box", "1e-10", "1 - 0.58106027430981", "1e-12"},
           {"anderson-gauss", "1e-7", "1 - 0.57969148278257", "1e-13"},
           {"supercritical-noise", "1e-5", "0.77529669298198", "1e-13"},
           {"two-maps", "1e-7", "0.262972030437", "1e-11"},
           {"markov", "1e-5", "0.1363137", "1e-6"}}) {
    BOOST_TEST(agrees(corrected(example(name), width), value, error), name);
  }
}

// Lloyd's formula: 2 cos(pi rho) = E - i scale, at a complex rho.
BOOST_AUTO_TEST_CASE(cauchy_disorder_gives_the_closed_form_in_and_beyond_the_band) {
  for (const std::string energy : {"0", "1", "-2", "2.001", "9"}) {
    const std::string cosine =
        fmt::format("(sqrt((({0}) + 2)^2 + 1/100) - sqrt((({0}) - 2)^2 + 1/100))/4", energy);
    const std::string rho = fmt::format("1/2 - atan(({0})/sqrt(1 - ({0})^2))/pi", cosine);
    BOOST_TEST(corrected(disordered("cauchy = [0, 0.1]", energy, "w"), "1e-25").contains(rho), energy);
    BOOST_TEST(corrected(disordered("uniform = [0, 1]", energy, "tan(pi*w)/10"), "1e-9").contains(rho), energy);
  }
}

BOOST_AUTO_TEST_CASE(closed_forms_are_met) {
  BOOST_TEST(corrected(noisy_map("normal = [0, 1]", "x + exp(w)"), "1e-20").contains("exp(1/2)"));
  BOOST_TEST(corrected(noisy_map("uniform = [0, 1]", "x - log(w)"), "1e-12").contains("1"));
  BOOST_TEST(corrected(noisy_map("cauchy = [0, 1]", "x + 1/(1 + w^2)"), "1e-12").contains("1/2"));
  BOOST_TEST(corrected(noisy_map("normal = [0, 0.05]", "x + 0.3 + w*sin(2*pi*x)"), "1e-15").contains("0.3"));
  // Noise over a whole turn makes x uniform.
  BOOST_TEST(corrected(noisy_map("uniform = [0, 1]", "x + 3*sin(2*pi*x)^2 + w"), "1e-30").contains("2"));
  BOOST_TEST(corrected(noisy_map("uniform = [0, 1]", "x + abs(x - 1/3)*(1 - x)*x + w"), "1e-7")
                 .contains("1/2 + 37/972"));
  BOOST_TEST(corrected(noisy_map("uniform = [0, 1]", "x + (1/3 < x < 1/2)/2 + w"), "1e-7").contains("7/12"));
}

BOOST_AUTO_TEST_CASE(a_spike_that_no_node_sees_is_counted) {
  const std::string whole_turn = "laws = [{ uniform = [0, 1] }, { uniform = [0, 1] }]";
  const std::string spike = " + w1 + exp(-1e12*(w2 - 0.377)^2)";
  BOOST_TEST(corrected(noisy_map(whole_turn, sine_map + spike), "1e-9").contains("1/2 + sqrt(pi)/1e6"));
  BOOST_TEST(corrected(noisy_map(whole_turn, "x + w1 + 1000*(0.377 < w2 < 0.377000001)"), "1e-9")
                 .contains("0.500001"));
}

// The two operators are one. The first has closed forms for its means, and the second needs quadrature.
BOOST_AUTO_TEST_CASE(two_ways_to_the_mean_over_disorder_agree) {
  const auto as_matrix = [](const std::string& law, const std::string& t) {
    return system_of("kind = 'iid'\n" + law, "kind = 'matrix'\nentries = [['" + t + "', -1], [1, 0]]");
  };
  for (const std::string law : {"uniform = [-0.5, 0.5]", "normal = [0.1, 0.2]"})
    BOOST_TEST(overlap(corrected(disordered(law, "0.5", "w"), "1e-12"),
                       reached(as_matrix(law, "0.5 - w"), {.width = "1e-7"}).enclosure));
  const std::string mixed = "laws = [{ values = [0, 0.5] }, { uniform = [0, 0.5] }]";
  BOOST_TEST(overlap(corrected(disordered(mixed, "0.5", "w1 + w2"), "1e-10"),
                     reached(disordered("uniform = [0, 1]", "0.5", "w"), {.width = "1e-10"}).enclosure));
}

BOOST_AUTO_TEST_CASE(random_systems_meet_the_chain) {
  std::mt19937_64 random(15);
  const auto number = [&](double low, double high) {
    return fmt::format("{:.3f}", low + (high - low) * static_cast<double>(random() % 1000) / 1000);
  };
  for (int trial = 0; trial < 30; ++trial) {
    const std::string values = fmt::format("values = [{}, {}]", number(0, 0.3), number(0.35, 0.9));
    const std::array<std::string, 3> bases{
        "kind = 'iid'\nuniform = [0, " + number(0.05, 0.5) + "]", "kind = 'iid'\n" + values,
        "kind = 'markov'\ntransitions = [[0.6, 0.4], [0.8, 0.2]]\n" + values};
    const std::array<std::string, 5> fibres{
        arnold(number(-1, 1), number(-2, 2) + " + w"), arnold("w", number(0, 1) + " + abs(w - 0.1)"),
        fmt::format("kind = 'piecewise-linear'\npoints = [[0, 'w'], ['1/3', 'w + {}']]", number(0.1, 0.9)),
        fmt::format("kind = 'formula'\nmap = '0.7*x + 0.3*(x >= {}) + w'", number(0.1, 0.9)),
        fmt::format("kind = 'schroedinger'\nenergy = {}\npotential = '2*w'", number(-2, 3))};
    const System system = system_of(bases.at(trial % 3), fibres.at(trial % 5));
    BOOST_TEST(overlap(corrected(system, "2e-5"),
                       reached(system, {.width = "1e-3", .method = Method::chain}).enclosure),
               trial);
  }
}

BOOST_AUTO_TEST_CASE(maps_that_fold_get_a_theorem_about_every_orbit) {
  const System system = example("supercritical-noise");
  const Certified result = reached(system, {.width = "1e-3"});
  BOOST_TEST((!result.monotone && result.assumptions.empty()));
  BOOST_TEST(mentions(report(result, Format::text), "From every start, almost surely"));
  BOOST_TEST(mentions(report(result, Format::json), "\"monotone\": false"));
  BOOST_TEST(mentions(report(result, Format::latex), "from every start, almost surely"));
  BOOST_TEST((crosscheck(system, "0.7753").verdict == Verdict::confirmed));
  BOOST_TEST((crosscheck(system, "0.7763").verdict == Verdict::refuted));

  // The rotation number falls here, so the rows must not tighten each other.
  const Swept swept = patient_sweep(system, {.axes = {{"b", "0.707", "0.716", 2}}, .width = "1e-4"});
  BOOST_TEST(agrees(present(swept.rows[0].enclosure), "0.780599", "1e-6"));
  BOOST_TEST(agrees(present(swept.rows[1].enclosure), "0.759943", "1e-6"));
  BOOST_TEST((swept.rows[0].trends[0] == Trend::unknown));
  BOOST_TEST(mentions(swept.notes.at(0), "not all monotone"));
}

BOOST_AUTO_TEST_CASE(nothing_that_needs_monotone_maps_runs_without_them) {
  const System system = example("supercritical-noise");
  for (const Method method : {Method::chain, Method::direct, Method::orbit, Method::tower, Method::conjugacy})
    BOOST_CHECK_THROW(std::ignore = certify(system, {.method = method}), HypothesisError);
  BOOST_CHECK_THROW(std::ignore = certify(system, {.steps = 10}), HypothesisError);
  BOOST_CHECK_THROW(std::ignore = count(system, {{10}}), HypothesisError);
  BOOST_CHECK_THROW(std::ignore = find_plateau(system, {"b", "0.7"}), HypothesisError);
  BOOST_CHECK_THROW(std::ignore = certify(system_of("kind = 'expanding'\nfactor = 2", arnold("2", "w"))),
                    HypothesisError);
  BOOST_TEST(
      mentions(error_of([] { std::ignore = certify(example("gaussian-noise"), {.method = Method::chain}); }),
               "finite or uniform"));
  BOOST_TEST(mentions(error_of([] { std::ignore = certify(example("arnold"), {.method = Method::corrector}); }),
                      "iid or markov"));
}

// The map has an attracting fixed point, and an attracting point that moves one turn in each step.
BOOST_AUTO_TEST_CASE(averages_that_depend_on_the_start_are_all_enclosed) {
  const Certified result =
      certify(system_of("kind = 'iid'\nuniform = [-1e-4, 1e-4]", arnold("3.5", "0.5 + w")));
  BOOST_TEST((result.enclosure.contains("0") && result.enclosure.contains("1")));
  BOOST_TEST(mentions(report(result, Format::text), "may depend on the start"));
}

BOOST_AUTO_TEST_CASE(lifts_and_acceleration_apply) {
  const System wrapped = noisy_map("normal = [0, 0.05]", "mod(" + sine_map + " + 1.3 + w, 1)");
  const Certified result = reached(wrapped, {.width = "1e-20", .accelerate = 3});
  BOOST_TEST(agrees(present(result.continuous).enclosure, "3*1.276222229557917061831134048", "1e-26"));
  // The standard lift is a turn higher with the chance that w < -0.3, and lower with that of w > 0.7.
  BOOST_TEST(agrees(result.enclosure, "3*(0.276222229557917061831134048 + 9.865876450376981407e-10)", "1e-26"));
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_threads) {
  for (const char* name : {"markov", "anderson-gauss", "supercritical-noise"}) {
    const auto with = [&](unsigned threads) {
      return certify(example(name), {.width = "1e-5", .control = {.threads = threads}})
          .enclosure.lower.decimal();
    };
    BOOST_TEST(with(1) == with(3), name);
  }
}

BOOST_AUTO_TEST_SUITE_END()
