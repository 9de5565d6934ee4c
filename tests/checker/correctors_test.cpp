// The witnesses `fourier` and `line`, against closed forms and against gains found by brute force.
#include <numbers>

#include "noisy_support.hpp"

namespace rotcert::checker::test {
namespace {

constexpr double half_turn = std::numbers::pi;
const Coefficients some_modes{{0.02, -0.03}, {-0.004, 0.002}};
const Row some_row{0.01, 0.05, 0.02, -0.03, -0.1, 0.04, 0.03, -0.02};

double wave(double x) { return std::sin(2 * half_turn * x); }
double schroedinger_map(double t, double x) {
  const double up = std::cos(half_turn * x);
  const double angle = std::atan2(up, t * up - std::sin(half_turn * x)) / half_turn;
  return angle < 0 ? angle + 2 : angle;
}

// The mean of V(F(x)), from x and V.
using MeanAfter = std::function<double(double, const RealFunction&)>;

struct NoisyCase {
  std::string keys;
  Json fibre;
  MeanAfter mean;
};

RealFunction gain_of(const MeanAfter& mean, const RealFunction& corrector) {
  return [=](double x) { return mean(x, corrector) - corrector(x); };
}

std::vector<NoisyCase> analytic_cases() {
  const std::string unit = R"("uniform": ["0", "1"])";
  const std::string bent = "x + sin(2*pi*x)/8 + ";
  const auto after = [](double x, const RealFunction& v, double step) { return v(x + wave(x) / 8 + step); };
  return {
      {R"("values": ["0.1", "0.45"], "probabilities": ["1/4", "3/4"])", formula(bent + "w"),
       [=](double x, const RealFunction& v) { return after(x, v, 0.1) / 4 + 3 * after(x, v, 0.45) / 4; }},
      {R"("uniform": ["0.1", "0.4"])", formula(bent + "w"),
       [=](double x, const RealFunction& v) {
         return mean_over(0.1, 0.4, [&](double w) { return after(x, v, w); });
       }},
      {R"("normal": ["0.3", "0.1"])", formula(bent + "w"),
       [=](double x, const RealFunction& v) {
         return normal_mean([&](double z) { return after(x, v, 0.3 + z / 10); });
       }},
      {R"("normal": ["0", "0.1"])", formula("x + 0.3 + w*sin(2*pi*x)"),
       [](double x, const RealFunction& v) {
         return normal_mean([&](double z) { return v(x + 0.3 + z / 10 * wave(x)); });
       }},
      {unit, formula(bent + "if(w < 1/3, w^2, abs(w - 2/3))"),
       [=](double x, const RealFunction& v) {
         return mean_over(0, 1.0 / 3, [&](double w) { return after(x, v, w * w) + 2 * after(x, v, w); }) / 3;
       }},
      {unit, formula(bent + "0.3 - 0.05*log(w)"),
       [=](double x, const RealFunction& v) {
         return 18 * mean_over(0, 18, [&](double s) { return std::exp(-s) * after(x, v, 0.3 + s / 20); });
       }},
      {R"("cauchy": ["0", "1"])", formula(bent + "atan(w)/10"),
       [=](double x, const RealFunction& v) {
         return mean_over(-half_turn / 20, half_turn / 20, [&](double w) { return after(x, v, w); });
       }},
      {R"("laws": [{"values": ["0", "1"]}, {"normal": ["0.3", "0.1"]}])", formula("x + w1*sin(2*pi*x)/8 + w2"),
       [=](double x, const RealFunction& v) {
         return normal_mean([&](double z) { return after(x, v, 0.3 + z / 10) + v(x + 0.3 + z / 10); }) / 2;
       }},
      {unit, schroedinger("1/2", "cos(2*pi*w)"), [](double x, const RealFunction& v) {
         return mean_over(0, 1, [&](double w) { return v(schroedinger_map(0.5 - wave(w), x)); });
       }}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(correctors)

BOOST_AUTO_TEST_CASE(fourier_gains) {
  const RealFunction corrector = [](double x) { return x + fourier_value(some_modes, x); };
  for (const auto& [keys, fibre, mean] : analytic_cases())
    expect_range(not_monotone(noisy(iid(keys), fibre, fourier_witness(some_modes))), gain_of(mean, corrector),
                 2e-4, 0.7);
}

BOOST_AUTO_TEST_CASE(line_gains) {
  const RealFunction corrector = [](double x) { return x + line_value(some_row, x); };
  for (const auto& [keys, fibre, mean] : analytic_cases())
    expect_range(not_monotone(noisy(iid(keys), fibre, line_witness({some_row}))), gain_of(mean, corrector),
                 4e-5);
}

// One mode removes a sin 2 pi x from the gain, up to the order a^2.
BOOST_AUTO_TEST_CASE(damping_by_additive_noise) {
  const double a = 1e-6;
  const auto damped = [&](const std::string& keys, const std::string& noise, double phi) {
    return noisy(iid(keys), formula("x + 1/2 + 1e-6*sin(2*pi*x) + " + noise),
                 fourier_witness({{0, -a / (1 + phi)}}));
  };
  const double normal = std::exp(-2 * half_turn * half_turn / 100);
  expect_value(damped(R"("normal": ["0", "0.1"])", "w", normal), 0.5, 1e-11);
  expect_value(damped(R"("uniform": ["-1/4", "1/4"])", "w", 2 / half_turn), 0.5, 1e-11);
  expect_value(damped(R"("laws": [{"normal": ["0", "0.1"]}, {"uniform": ["-1/4", "1/4"]}])", "w1 - w2",
                      normal * 2 / half_turn),
               0.5, 1e-11);
  expect(claiming_near(damped(R"("normal": ["0", "0.11"])", "w", normal), 0.5 - 1e-11, 0.5 + 1e-11),
         Verdict::refuted);
  expect(claiming_near(damped(R"("normal": ["0", "0.1"])", "w", normal + 0.001), 0.5 - 1e-11, 0.5 + 1e-11),
         Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(nothing_hides_between_samples) {
  const Json spike = formula("x + exp(-((w - 0.3)/1e-6)^2)");
  for (const Json& witness : {fourier_witness({}), line_witness({{0}})})
    expect_value(noisy(iid(R"("uniform": ["0", "1"])"), spike, witness), 1e-6 * std::sqrt(half_turn), 1e-9);
  // This is 0 on every small grid, and its mean is not.
  const Json fast =
      noisy(iid(R"("values": ["0"])"), formula("x + 1e-5*(1 - cos(2*pi*256*x))"), fourier_witness({}));
  expect(claiming(fast, "-0.000001", "0.000001"), Verdict::refuted);
  for (const std::string map : {"x + x*(1 - x)/9", "x + abs(sin(2*pi*x))/9"})
    expect(noisy(iid(R"("values": ["0"])"), formula(map), fourier_witness({})), Verdict::undecided);
}

// The last mode is minute on the circle, but it grows fast off it.
BOOST_AUTO_TEST_CASE(many_modes_under_a_matrix) {
  Coefficients modes(48);
  modes.back() = 1e-9;
  const Json certificate =
      noisy(iid(R"("uniform": ["0", "1"])"), schroedinger("0", "cos(2*pi*w)/4"), fourier_witness(modes));
  expect(claiming(certificate, "0.49", "0.51"), Verdict::verified);
}

// With z_0 + 1 / z_0 = energy - i scale, the angle itself has a constant gain.
BOOST_AUTO_TEST_CASE(lloyd) {
  const Json witness = fourier_witness({}, Json::array({"1/2", "1/2"}));
  const auto tightly = [&](const std::string& keys, const std::string& potential) {
    return claiming(noisy(iid(keys), schroedinger("3/2", potential), witness), "0.24" + std::string(38, '9'),
                    "0.25" + std::string(37, '0') + "1");
  };
  expect(tightly(R"("cauchy": ["0", "1/2"])", "w"), Verdict::verified, "density of states");
  expect(tightly(R"("uniform": ["0", "1"])", "tan(pi*(w - 1/2))/2"), Verdict::verified);
  expect(tightly(R"("laws": [{"cauchy": ["1", "1/8"]}, {"cauchy": ["1", "3/8"]}])", "w1 - w2"),
         Verdict::verified);
  expect(tightly(R"("cauchy": ["0", "0.5001"])", "w"), Verdict::refuted);
  expect(tightly(R"("uniform": ["0", "0.9"])", "tan(pi*(w - 1/2))/2"), Verdict::undecided, "potential");
  Json altered = tightly(R"("cauchy": ["0", "1/2"])", "w");
  altered["witness"]["centre"][1] = "-1/2";
  expect(altered, Verdict::refuted, "centre");
  expect(noisy(iid(R"("values": ["0"])"), formula("x"), witness), Verdict::malformed, "schroedinger");
}

BOOST_AUTO_TEST_CASE(centred_gains) {
  const RealFunction corrector = [](double x) {
    const double within = x - std::floor(x);
    const double sine = std::sin(half_turn * within);
    const double theta =
        std::floor(x) + std::atan2(0.9 * sine, std::cos(half_turn * within) - 0.25 * sine) / half_turn;
    return theta + fourier_value(some_modes, theta);
  };
  const auto after = [](double x, const RealFunction& v, double w) { return v(schroedinger_map(0.5 - w, x)); };
  const std::vector<NoisyCase> cases{
      {R"("values": ["0", "1"])", "w",
       [&](double x, const RealFunction& v) { return (after(x, v, 0) + after(x, v, 1)) / 2; }},
      {R"("uniform": ["-1", "1"])", "w",
       [&](double x, const RealFunction& v) {
         return mean_over(-1, 1, [&](double w) { return after(x, v, w); });
       }},
      {R"("normal": ["0", "1/2"])", "w",
       [&](double x, const RealFunction& v) {
         return normal_mean([&](double z) { return after(x, v, z / 2); });
       }},
      {R"("uniform": ["0", "1"])", "if(exp(w) < 2, 0, 1)", [&](double x, const RealFunction& v) {
         return std::lerp(after(x, v, 1), after(x, v, 0), std::numbers::ln2);
       }}};
  for (const auto& [keys, potential, mean] : cases) {
    expect_range(noisy(iid(keys), schroedinger("1/2", potential),
                       fourier_witness(some_modes, Json::array({"0.25", "0.9"}))),
                 gain_of(mean, corrector), 1e-6, 0.7);
  }
}

BOOST_AUTO_TEST_CASE(lines_over_corners_jumps_and_poles) {
  const RealFunction corrector = [](double x) { return x + line_value(some_row, x); };
  const std::string unit = R"("uniform": ["0", "1"])";
  const std::vector<NoisyCase> cases{
      {R"("uniform": ["0", "1/5"])", formula("floor(3*x)/3 + w"),
       [](double x, const RealFunction& v) {
         return mean_over(0, 0.2, [&](double w) { return v(std::floor(3 * x) / 3 + w); });
       }},
      {R"("uniform": ["1/4", "1/2"])",
       Json::parse(R"({"kind": "piecewise-linear", "points": [["0", "0.2"], ["w", "0.9"]]})"),
       [](double x, const RealFunction& v) {
         return mean_over(
             0.25, 0.5, [&](double w) { return v(x < w ? 0.2 + 0.7 * x / w : 0.9 + 0.3 * (x - w) / (1 - w)); });
       }},
      {R"("laws": [{"uniform": ["0", "1/5"]}, {"uniform": ["0", "1/5"]}])", formula("x + w1 + w2"),
       [](double x, const RealFunction& v) {
         return mean_over(0, 0.4, [&](double w) { return (2 - 10 * std::abs(w - 0.2)) * v(x + w); });
       }}};
  for (const auto& [keys, fibre, mean] : cases)
    expect_range(noisy(iid(keys), fibre, line_witness({some_row})), gain_of(mean, corrector), 4e-5);
  expect(claiming(noisy(iid(R"("uniform": ["-1", "1"])"), schroedinger("0", "1/w"), line_witness({{0}})), "0.2",
                  "0.8"),
         Verdict::verified);
  // The value at a jump counts, though it is neither limit.
  const Json spiked =
      not_monotone(noisy(iid(R"("values": ["0"])"), formula("x + (x == 1/3)/2"), line_witness({{0}})));
  expect(claiming(spiked, "-0.1", "0.6"), Verdict::verified);
  BOOST_CHECK(check(claiming(spiked, "-0.1", "0.4").dump()).verdict != Verdict::verified);
}

// The chain spends 3/4 of its time in the first state, and the constants 0 and 1 make the gain constant.
BOOST_AUTO_TEST_CASE(markov_lines) {
  const Json base = Json::parse(
      R"({"kind": "markov", "values": ["0.1", "0.5"], "transitions": [["0.9", "0.1"], ["0.3", "0.7"]]})");
  const std::vector<Row> constants{{0, 0}, {1, 1}};
  const Json good =
      claiming_near(noisy(base, formula("x + w"), line_witness(constants)), 0.2 - 1e-12, 0.2 + 1e-12);
  expect_value(good, 0.2, 1e-12);
  expect_value(with(good, "/witness", line_witness({{0}, {1, 1, 1, 1}})), 0.2, 1e-12);
  const Json wrong = line_witness({{0, 0}, {1, 1 + 1e-9}})["lower"];
  expect(with(good, "/witness/upper", good["witness"]["lower"]), Verdict::verified);
  expect(with(good, "/witness/upper", wrong), Verdict::refuted);
  expect(with(good, "/witness/lower", wrong), Verdict::refuted);
  expect(with(good, "/witness/scale_bits", 49), Verdict::refuted);
  for (const Json& depths : {Json{1, 2}, Json{0, 1}, Json{1, 1, 1}, Json{1, 2, 2}, Json{1, 49}, Json::array()})
    expect(with(good, "/witness/depths/0", depths), Verdict::malformed);
  expect(with(good, "/witness/lower", Json::array({wrong[0]})), Verdict::malformed);
  expect(with(good, "/witness/lower", {{0, std::int64_t{1} << 62U}, {0, 0}}), Verdict::undecided, "beyond");
  expect(noisy(base, formula("x + w"), fourier_witness({})), Verdict::malformed, "iid");
}

// v rises by 1/4 over 2^-44, and falls again. Under x + d the gain is d + v(x + d) - v(x), whose ends are
// d +- 2^42 d. No double could hold x + d.
BOOST_AUTO_TEST_CASE(steep_lines) {
  Json witness = line_witness({{0}});
  std::vector<int> depths{44};
  std::vector<std::int64_t> rises{0, std::int64_t{1} << 48U, -(std::int64_t{1} << 48U)};
  for (int depth = 44; depth > 0; --depth) depths.push_back(depth);
  rises.resize(depths.size());
  witness["depths"][0] = depths;
  witness["lower"][0] = rises;
  const Json steep = noisy(iid(R"("values": ["2^-72"])"), formula("x + w"), witness);
  const double end = 0x1p-30;
  expect(claiming_near(steep, -1.01 * end, 1.01 * end), Verdict::verified);
  expect(claiming_near(steep, -0.99 * end, 1.01 * end), Verdict::refuted);
  expect(claiming_near(steep, -1.01 * end, 0.99 * end), Verdict::refuted);
}

// Each gain has its extremes strictly between two knots.
BOOST_AUTO_TEST_CASE(the_inside_of_an_interval) {
  const Json single = iid(R"("values": ["0"])");
  expect_range(
      noisy(single, formula("x + sin(2*pi*(x + 0.1))/8"), line_witness({{0}})),
      [](double x) { return wave(x + 0.1) / 8; }, 1e-9);
  expect(not_monotone(certify(single, formula("x + 8*x*(1 - x)"), line_witness({{0}}), "-2", "1.9")),
         Verdict::refuted);
  const Row peak{0, 0.2, 0, 0};
  expect_range(
      noisy(single, formula("x + 0.3"), line_witness({peak})),
      [&](double x) { return 0.3 + line_value(peak, x + 0.3) - line_value(peak, x); }, 1e-9);
}

BOOST_AUTO_TEST_CASE(the_work_limit_holds) {
  const Json slow =
      claiming(noisy(iid(R"("uniform": ["0", "1"])"), formula("x + sin(2*pi*(x + w))/8"), line_witness({{0}})),
               "-0.0000000001", "0.0000000001");
  BOOST_CHECK(check_briefly(slow.dump()).text.find("work limit") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(certificates_of_the_producer) {
  for (const std::string name : {"gaussian-noise", "additive-noise", "two-noises", "anderson-box",
                                 "anderson-gauss", "lloyd", "lloyd-cauchy", "two-maps", "markov"}) {
    Json certificate = produce(name, "--method corrector --width 1e-5");
    expect(certificate, Verdict::verified);
    expect(claiming(certificate, certificate["upper"], "1"), Verdict::refuted);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
