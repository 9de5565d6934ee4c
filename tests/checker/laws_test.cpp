// Normal, Cauchy and several laws; unbounded displacements; maps that are not monotone.
#include <numbers>

#include "noisy_support.hpp"

namespace rotcert::checker::test {
namespace {

const std::string standard_normal = R"("normal": ["0", "1"])";
const std::string standard_cauchy = R"("cauchy": ["0", "1"])";
const std::string unit_uniform = R"("uniform": ["0", "1"])";

Json by_mean(const std::string& keys, const std::string& map) {
  return noisy(iid(keys), formula(map), {{"kind", "mean"}, {"law", nullptr}});
}

void expect_exact_mean(const std::string& keys, const std::string& g, const std::string& mean) {
  expect(claiming(by_mean(keys, "x + " + g), "-99", "99", mean), Verdict::verified);
  expect(claiming(by_mean(keys, "x + " + g), "-99", "99", mean + " + 1e-30"), Verdict::refuted);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(laws)

BOOST_AUTO_TEST_CASE(exact_means) {
  expect_exact_mean(R"("normal": ["0.3", "2"])", "w", "0.3");
  expect_exact_mean(R"("normal": ["1", "1/2"])", "w^4", "1 + 6/4 + 3/16");
  expect_exact_mean(R"("normal": ["0.3", "0"])", "w", "0.3");
  expect_exact_mean(R"("cauchy": ["0.3", "0"])", "w", "0.3");
  expect_exact_mean(R"("laws": [{"values": ["1", "2"]}])", "w + w1", "3");
  expect_exact_mean(R"("laws": [{"normal": ["1", "2"]}, {"uniform": ["0", "1"]},
                                {"values": ["1", "2", "7"], "probabilities": ["1/2", "1/3", "1/6"]}])",
                    "w1^2*w2 + w3", "5/2 + 7/3");
}

BOOST_AUTO_TEST_CASE(means_by_quadrature) {
  expect_value(by_mean(R"("normal": ["0", "1/2"])", "x + cos(w)"), std::exp(-0.125), 1e-12);
  expect_value(by_mean(standard_normal, "x + abs(w)"), std::sqrt(2 / std::numbers::pi), 1e-12);
  expect_value(by_mean(R"("normal": ["0", "1/2"])", "x + exp(w)"), std::exp(0.125), 1e-12);
  expect_value(by_mean(R"("cauchy": ["1", "2"])", "x + atan(w)"), std::atan(1.0 / 3), 1e-9);
  expect_value(by_mean(unit_uniform, "x - log(w)"), 1, 1e-9);
}

BOOST_AUTO_TEST_CASE(variances) {
  const auto with_line = [](const std::string& keys, const std::string& g) {
    return claiming(noisy(iid(keys), formula("x + " + g), line_witness({{0}})), "-99", "99");
  };
  for (const std::string g : {"w^(-1/3)", "log(w)^2", "log(abs(w - 1/3))", "log(sin(pi*w))"})
    expect(with_line(unit_uniform, g), Verdict::verified);
  expect(with_line(standard_cauchy, "log(1 + w^2)"), Verdict::verified);
  for (const auto& [keys, g] :
       std::vector<std::pair<std::string, std::string>>{{standard_cauchy, "w"},
                                                        {standard_cauchy, "sqrt(abs(w))"},
                                                        {unit_uniform, "1/sqrt(w)"},
                                                        {unit_uniform, "w^(-1/3)*(w/2)^(-1/3)"},
                                                        {unit_uniform, "tan(pi*w)"},
                                                        {standard_normal, "1/w"},
                                                        {standard_normal, "exp(w^2)"}}) {
    const Report report = check_briefly(with_line(keys, g).dump());
    BOOST_CHECK_MESSAGE(report.verdict == Verdict::undecided && report.text.find("gain") == std::string::npos,
                        g << ": " << report.text);
  }
  expect(by_mean(standard_cauchy, "x + w"), Verdict::undecided, "finite variance");
}

// The standard lift has the displacement frac(0.3 + w), whose mean has a Fourier series.
BOOST_AUTO_TEST_CASE(lift_correction) {
  double mean = 0.5;
  for (int j = 1; j < 20; ++j) {
    const double k = std::numbers::pi * j;
    mean -= std::sin(0.6 * k) * std::exp(-2 * k * k / 25) / k;
  }
  Json wrapped = by_mean(R"("normal": ["0", "1/5"])", "(x + 0.3 + w) % 1");
  expect_value(wrapped, mean, 1e-14);
  wrapped["witness"] = fourier_witness({});
  expect_value(wrapped, mean, 1e-14);
  wrapped["witness"] = line_witness({{0}});
  expect_value(wrapped, mean, 1e-9);
  // The far tails cross more often downward.
  refuse(claiming(by_mean(R"("normal": ["0", "0.001"])", "(x + 0.3 + w) % 1"), "0", "1", "0.3"));
  // By symmetry.
  const std::string nines(60, '9');
  expect(claiming(by_mean(R"("normal": ["0", "1/2"])", "(x + w) % 1"), "0.4" + nines,
                  "0.5" + std::string(59, '0') + "1"),
         Verdict::verified);
  expect_value(by_mean(unit_uniform, "(x - log(w)) % 1"), 1 - 1 / (std::numbers::e - 1), 1e-3);
}

BOOST_AUTO_TEST_CASE(hypotheses_hold_in_the_tails) {
  const auto with_alpha = [](const std::string& keys, const std::string& alpha) {
    return claiming(
        noisy(iid(keys), {{"kind", "arnold"}, {"alpha", alpha}, {"beta", "0"}}, one_mark("0", "0", 0)), "0",
        "0", "0");
  };
  for (const std::string& keys : {standard_normal, standard_cauchy}) {
    expect(with_alpha(keys, "sin(w)"), Verdict::verified, "so w is");
    expect(with_alpha(keys, "w/(1 + w^2)"), Verdict::verified);
    expect(with_alpha(keys, "w/1000"), Verdict::refuted, "monotone");
    expect(with_alpha(keys, "0*sqrt(w + 1000)"), Verdict::refuted, "domain");
  }
}

BOOST_AUTO_TEST_CASE(other_witnesses) {
  const Json chain{{"kind", "chain"}, {"marks", 1},     {"cells", 1},    {"window", nullptr},
                   {"scale_bits", 0}, {"lower", {{0}}}, {"upper", {{0}}}};
  expect(noisy(iid(unit_uniform), formula("x + sin(w)"), chain), Verdict::verified);
  for (const std::string& keys : {standard_normal, standard_cauchy})
    expect(noisy(iid(keys), formula("x + sin(w)"), chain), Verdict::malformed, "finite or uniform");
  expect(noisy(iid(standard_normal), formula("x + w"), one_mark("0", "0", 0)), Verdict::refuted, "2^21");
  Json plateau = small_plateau();
  plateau["system"]["base"] = iid(standard_normal);
  expect(plateau, Verdict::verified);
}

BOOST_AUTO_TEST_CASE(continuous_lift_of_a_matrix) {
  const auto with_column = [](const std::string& top, const std::string& bottom) {
    Json certificate = noisy(iid(standard_normal), rows({top, "-(" + bottom + ")", bottom, top}),
                             {{"kind", "mean"}, {"law", nullptr}});
    certificate["lift"] = "continuous";
    return certificate;
  };
  expect_value(with_column("w", "1"), 0.5, 1e-9);
  expect(with_column("1", "w"), Verdict::undecided, "continuous lift");
}

BOOST_AUTO_TEST_CASE(malformed_laws) {
  const std::string one = R"({"uniform": ["0", "1"]})";
  std::string nine = one;
  for (int i = 1; i < 9; ++i) nine += ", " + one;
  const std::string two_laws = standard_normal + ", " + standard_cauchy;
  for (const std::string& keys : std::vector<std::string>{
           R"("laws": [])", R"("laws": [)" + nine + "]", R"("laws": [{"laws": [)" + one + "]}]",
           R"("laws": ["1"])", R"("laws": [{"kind": "iid", "values": ["1"]}])", R"("normal": ["0"])",
           two_laws}) {
    expect(by_mean(keys, "x"), Verdict::malformed);
  }
  expect(by_mean(R"("normal": ["0", "-1"])", "x"), Verdict::refuted, "spread");
}

// The noise covers a whole turn, so v = sin(2 pi x) / 4 makes the gain constant.
BOOST_AUTO_TEST_CASE(maps_that_are_not_monotone) {
  const Json folded =
      claiming(noisy(iid(unit_uniform), formula("x + sin(2*pi*x)/4 + w"), fourier_witness({{0, -0.25}})),
               "0.499", "0.501");
  expect(folded, Verdict::refuted, "monotone");
  expect(not_monotone(folded), Verdict::verified, "need not be monotone");
  expect(not_monotone(claiming(folded, "0.499", "0.501", "1/2")), Verdict::malformed, "exact");
  Json altered = not_monotone(folded);
  for (const Json& witness :
       {one_mark("0", "0", 0), Json{{"kind", "mean"}, {"law", nullptr}}, small_plateau()["witness"]}) {
    altered["witness"] = witness;
    expect(altered, Verdict::malformed, "monotone");
  }
  altered = folded;
  altered["monotone"] = 0;
  expect(altered, Verdict::malformed, "true or false");

  const auto by_line = [](const Json& base, const Json& fibre) {
    return not_monotone(noisy(base, fibre, line_witness({{0}})));
  };
  expect(by_line(iid(unit_uniform), formula("2*x + w")), Verdict::refuted, "degree-one");
  expect(by_line(base_for("w"), formula("x + w")), Verdict::malformed, "iid or markov");
  expect(by_line(iid(unit_uniform),
                 Json::parse(R"({"kind": "piecewise-linear", "points": [["1/2", "0"], ["1/4", "0"]]})")),
         Verdict::refuted, "points increase");
  // F(0) is bounded here, but the displacement has no mean.
  const Json wild = by_line(iid(standard_cauchy), formula("x + w*sin(2*pi*x)"));
  expect(wild, Verdict::undecided, "finite variance");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
