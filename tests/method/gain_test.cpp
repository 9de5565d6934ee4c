// The proofs of the corrector method on correctors that no search would choose, against gains by brute force.

#include <complex>
#include <numbers>

#include "formula/transform.hpp"
#include "method/corrector/proof/fourier_proof.hpp"
#include "method/corrector/proof/line_proof.hpp"
#include "support/noisy.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(gain_test)

constexpr double half_turn = std::numbers::pi;
using Curve = std::function<double(double)>;

// A system, and the same in doubles: its lift, and a rule for its law.
struct Twin {
  System system;
  std::function<double(double, double)> lift;
  std::vector<std::pair<double, double>> nodes;

  [[nodiscard]] double gain(const Curve& corrector, double x) const {
    double mean = 0;
    for (const auto& [w, weight] : nodes) mean += weight * corrector(lift(x, w));
    return mean - corrector(x);
  }
};

// Gauss's rule of two points on each of 400 parts.
std::vector<std::pair<double, double>> rule_on(double from, double to, const Curve& density) {
  std::vector<std::pair<double, double>> nodes;
  const double step = (to - from) / 400;
  for (int i = 0; i < 400; ++i) {
    for (const double side : {-1.0, 1.0}) {
      const double w = from + step * (i + 0.5 + side / std::sqrt(12.0));
      nodes.emplace_back(w, step / 2 * density(w));
    }
  }
  return nodes;
}

auto uniform_rule(double from, double to) {
  return rule_on(from, to, [=](double) { return 1 / (to - from); });
}

auto normal_rule(double deviation) {
  return rule_on(-8 * deviation, 8 * deviation, [=](double w) {
    return std::exp(-w * w / (2 * deviation * deviation)) / (deviation * std::sqrt(2 * half_turn));
  });
}

double wave(double x) { return std::sin(2 * half_turn * x); }

double transfer(double x, double t) {
  const double angle =
      std::atan2(std::cos(half_turn * x), t * std::cos(half_turn * x) - std::sin(half_turn * x)) / half_turn;
  return angle < 0 ? angle + 2 : angle;
}

// The range that was proved, without its margin.
std::pair<double, double> proved_range(const ProvedEnclosure& proved) {
  const Range& range = proved.rho().range;
  return {to_double(range.lower.value + width_of(range) / 10, Round::down),
          to_double(range.upper.value - width_of(range) / 10, Round::up)};
}

void expect_within(const ProvedEnclosure& proved, const Curve& gain, double error, double looseness) {
  const auto [lower, upper] = proved_range(proved);
  double least = gain(0);
  double most = least;
  for (int i = 1; i < 512; ++i) {
    const double value = gain(i / 512.0);
    least = std::min(least, value);
    most = std::max(most, value);
  }
  BOOST_TEST((lower <= least + error && most - error <= upper),
             "[" << least << ", " << most << "] in [" << lower << ", " << upper << "]");
  BOOST_TEST(upper - lower <= looseness * (most - least) + error);
}

std::vector<Twin> analytic_twins() {
  return {{noisy_map("uniform = [0, 0.3]", "x + sin(2*pi*x)/9 + w"),
           [](double x, double w) { return x + wave(x) / 9 + w; }, uniform_rule(0, 0.3)},
          {noisy_map("normal = [0, 0.1]", "x + sin(2*pi*x)/5 - 2*w"),
           [](double x, double w) { return x + wave(x) / 5 - 2 * w; }, normal_rule(0.1)},
          {noisy_map("normal = [0, 0.1]", "x + w*sin(2*pi*x) + w^2"),
           [](double x, double w) { return x + w * wave(x) + w * w; }, normal_rule(0.1)},
          {noisy_map("uniform = [0, 1]", "x + sin(2*pi*(x + w^2))/7 + abs(w - 1/4)"),
           [](double x, double w) { return x + wave(x + w * w) / 7 + std::abs(w - 0.25); }, uniform_rule(0, 1)},
          {noisy_map("values = [0, 1]\nprobabilities = [0.3, 0.7]", "x + w*sin(4*pi*x)/9 - 2*w"),
           [](double x, double w) { return x + w * wave(2 * x) / 9 - 2 * w; },
           {{0, 0.3}, {1, 0.7}}},
          {disordered("uniform = [0, 1]", "1", "w^2"),
           [](double x, double w) { return transfer(x, 1 - w * w); }, uniform_rule(0, 1)}};
}

std::vector<Twin> operator_twins() {
  const auto lift = [](double x, double w) { return transfer(x, 0.5 - w); };
  return {{disordered("uniform = [-1, 2]", "0.5", "w"), lift, uniform_rule(-1, 2)},
          {disordered("normal = [0, 0.3]", "0.5", "w"), lift, normal_rule(0.3)},
          {disordered("values = [0, 2]", "0.5", "w"), lift, {{0, 0.5}, {2, 0.5}}}};
}

Curve curve_of(const FourierCorrector& corrector) {
  std::vector<std::complex<double>> coefficients;
  for (const auto& [real, imaginary] : corrector.coefficients)
    coefficients.emplace_back(std::ldexp(static_cast<double>(real), -12),
                              std::ldexp(static_cast<double>(imaginary), -12));
  const Centre centre = corrector.centre.value_or(Centre{0, 1});
  const std::complex<double> mirror(to_double(centre.real, Round::up), -to_double(centre.height, Round::up));
  return [=](double x) {
    const double fraction = x - std::floor(x);
    const double angle =
        std::floor(x) +
        std::arg(std::cos(half_turn * fraction) - mirror * std::sin(half_turn * fraction)) / half_turn;
    const std::complex<double> point = std::polar(1.0, 2 * half_turn * angle);
    std::complex<double> sum = 0;
    for (std::size_t j = coefficients.size(); j-- > 0;) sum = (sum + coefficients[j]) * point;
    return angle + sum.real();
  };
}

Curve line_through(const std::vector<std::int64_t>& values, double scale) {
  return [=](double x) {
    const double place = (x - std::floor(x)) * static_cast<double>(values.size());
    const auto k = static_cast<std::size_t>(place);
    const auto at = [&](std::size_t knot) { return static_cast<double>(values[knot % values.size()]); };
    return x + std::lerp(at(k), at(k + 1), place - static_cast<double>(k)) / scale;
  };
}

// With few bits the rules are coarse, so their errors must be counted. With many, fixed point takes over from
// doubles.
BOOST_AUTO_TEST_CASE(fourier_correctors_have_their_gain_enclosed) {
  std::mt19937_64 random(1);
  Job job({});
  for (const bool has_centre : {false, true}) {
    for (const Twin& twin : has_centre ? operator_twins() : analytic_twins()) {
      const Model model = build_model(twin.system, Folds::allowed_under_noise);
      FourierProof proof(model, 50, job);
      FourierCorrector corrector{
          {}, 12, has_centre ? std::optional(Centre{ratio(1, 3), ratio(3, 4)}) : std::nullopt};
      for (int j = 0; j < 3; ++j)
        corrector.coefficients.push_back(
            {static_cast<int>(random() % 200) - 100, static_cast<int>(random() % 200) - 100});
      const Curve curve = curve_of(corrector);
      std::vector<std::pair<double, double>> ranges;
      for (const long bits : {7, 30, 44}) {
        const auto result = present(present(proof.plan_for(corrector, bits, 1e18, job)).prove(job));
        if (bits < 44)
          expect_within(
              result.proved, [&](double x) { return twin.gain(curve, x); }, 1e-7, 4);
        ranges.push_back(proved_range(result.proved));
      }
      BOOST_TEST(std::abs(ranges[1].first - ranges[2].first) + std::abs(ranges[1].second - ranges[2].second) <
                 1e-7);
    }
  }
}

// The gain of a rigid rotation is one number, so only the bounds on the errors give the enclosure a width.
BOOST_AUTO_TEST_CASE(coarse_rules_still_hold_the_mean) {
  Job job({});
  for (const auto& [law, step, mean] : std::vector<std::tuple<std::string, std::string, double>>{
           {"uniform = [0, 1]", "1/(w + 0.01)", std::log(101.0)},
           {"uniform = [0, 1]", "cos(40*w)", std::sin(40.0) / 40},
           {"uniform = [0, 1]", "w^(-0.4)", 1 / 0.6},
           {"normal = [0, 1]", "exp(2*w)", std::exp(2.0)},
           {"cauchy = [0, 1]", "atan(w)^2", half_turn * half_turn / 12}}) {
    const Model model = build_model(noisy_map(law, "x + " + step));
    for (const long bits : {1, 4, 9, 20}) {
      FourierProof proof(model, bits, job);
      const auto [lower, upper] =
          proved_range(present(present(proof.plan_for({}, bits, 1e18, job)).prove(job)).proved);
      BOOST_TEST((lower <= mean && mean <= upper), step << " at " << bits);
    }
  }
}

BOOST_AUTO_TEST_CASE(broken_lines_have_their_gain_enclosed) {
  std::mt19937_64 random(2);
  Job job({});
  std::vector<Twin> twins = analytic_twins();
  twins.push_back({noisy_map("uniform = [0, 0.2]", "x/2 + (x >= 1/3)/2 + w"),
                   [](double x, double w) { return x / 2 + (x >= 1.0 / 3 ? 0.5 : 0) + w; },
                   uniform_rule(0, 0.2)});
  twins.push_back({noisy_map("uniform = [0, 0.2]", "sqrt(x) + w"),
                   [](double x, double w) { return std::sqrt(x) + w; }, uniform_rule(0, 0.2)});
  twins.push_back({noisy_map("values = [0, 0.4]", "x + w + 3*(x == 1/4)"),
                   [](double x, double w) { return x + w + (x == 0.25 ? 3 : 0); },
                   {{0, 0.5}, {0.4, 0.5}}});
  twins.push_back({noisy_map("values = [0.01, 0.4]", "x + w"),
                   [](double x, double w) { return x + w; },
                   {{0.01, 0.5}, {0.4, 0.5}}});
  for (const Twin& twin : twins) {
    const Model model = build_model(twin.system, Folds::allowed_under_noise);
    LineProof proof(model, 30, job);
    for (const std::uint8_t depth : {2, 3, 4, 6}) {
      for (int round = 0; round < 2 && proof.is_continuous() && depth > 2; ++round) {
        for (std::size_t cell = proof.states().front().cells.size(); cell-- > 0;) proof.halve(cell, 0);
      }
      std::vector<std::int64_t> values(std::size_t{1} << depth);
      for (std::int64_t& value : values) value = static_cast<std::int64_t>(random() % 2001) - 1000;
      const Curve curve = line_through(values, 8192);
      LineProof::Diagnosis diagnosis;
      const ProvedEnclosure proved =
          proof.from({{std::vector<std::uint8_t>(values.size(), depth)}, 13, {values}}, {}, diagnosis, job);
      expect_within(
          proved, [&](double x) { return twin.gain(curve, x); }, proof.is_continuous() ? 3e-4 : 1e-12,
          depth == 6 ? 20 : 1e3);
    }
  }
}

// Each trial has one source of error, so that no other term of Lemma 19.1 makes up for it.
BOOST_AUTO_TEST_CASE(each_term_of_the_table_bounds_its_error) {
  std::mt19937_64 random(3);
  const auto uniform = [&] { return static_cast<double>(random() % 1000) / 1000; };
  const Knots knots(std::vector<std::uint8_t>(16, 4));
  const Model model = build_model(noisy_map("normal = [0, 1]", "x + w"));
  const Density density(model.base.law, 40);
  const NoiseCell flat(0, {}, point_range(1), nullptr);
  const NoiseCell sloping(0, {{Variable::w, 1, ratio(3, 2)}}, point_range(1), &density);
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<std::int64_t> values(16);
    for (std::int64_t& value : values) value = static_cast<std::int64_t>(random() % 201) - 100;
    const Line line(knots, values, 10, trial % 5 != 0);
    const Curve curve = line_through(values, 1024);
    const bool has_density = trial % 5 == 4;
    const NoiseCell& cell = has_density ? sloping : flat;
    LiftForm form{{0, 8}, true, 3 * uniform() - 1};
    form.smear = line.has_sums() ? 0.001 + 0.3 * uniform() * uniform() : 0;
    form.end = form.start + (trial % 5 < 2 ? 0.2 * (uniform() - 0.5) : 0);
    form.cross_smear = trial % 5 == 2 ? form.smear * uniform() : 0;
    const double error = trial % 5 == 3 || trial % 10 == 0 ? 0.01 * (uniform() - 0.5) : 0;
    form.error_from_x = {std::abs(error)};
    const double shift = has_density ? form.smear * cell.sides.front().centroid.centre : 0;
    const GainShare share = share_of(form, cell, 5, line, line, false);
    const Bounds<double> range = share.range();
    for (const double place : {0.0, 0.2, 0.4, 0.6, 0.8, 1.0}) {
      double mean = 0;
      double total = 0;
      for (int i = 0; i < 1024; ++i) {
        const double first = (i + 0.5) / 512 - 1;
        const double second = (i * 633 % 1024 + 0.5) / 512 - 1;
        const double weight = has_density ? std::exp(-std::pow(1.25 + first / 4, 2) / 2) : 1;
        mean += weight * curve(std::lerp(form.start, form.end, place) - shift + first * form.smear +
                               second * form.cross_smear + error);
        total += weight;
      }
      const double gain = mean / total - curve((5 + place) / 16);
      const double slack = share.spread.value + 1e-6;
      const double off_chord = gain - std::lerp(share.start, share.end, place);
      BOOST_REQUIRE_MESSAGE(-share.below.value - slack <= off_chord && off_chord <= share.above.value + slack,
                            trial);
      BOOST_REQUIRE_MESSAGE(range.lower.value - slack <= gain && gain <= range.upper.value + slack, trial);
    }
  }
}

// With the line 0 and whole cells, only the bounds on jumps, tails and slopes of the density hold the mean.
BOOST_AUTO_TEST_CASE(coarse_cells_still_hold_the_mean) {
  Job job({});
  for (const auto& [law, step, mean] : std::vector<std::tuple<std::string, std::string, double>>{
           {"uniform = [0, 1]", "w^(-0.4)", 1 / 0.6},
           {"normal = [0, 1]", "3*w", 0},
           {"normal = [0, 1]", "max(w, 0)", 1 / std::sqrt(2 * half_turn)},
           {"laws = [{ uniform = [0, 1] }, { uniform = [0, 1] }]", "(w1 + w2 > 0.3)", 0.955}}) {
    const Model model = build_model(noisy_map(law, "x + " + step));
    LineProof proof(model, 20, job);
    for (std::size_t round = 0; round < 8; ++round) {
      LineProof::Diagnosis diagnosis;
      const auto [lower, upper] = proved_range(proof.from({{{1, 1}}, 0, {{0, 0}}}, {}, diagnosis, job));
      BOOST_TEST((lower <= mean && mean <= upper), step << " in round " << round);
      for (std::size_t cell = proof.states().front().cells.size(); cell-- > 0;) {
        if (const std::size_t sides = proof.states().front().cells[cell].sides.size(); sides > 0)
          proof.halve(cell, round % sides);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(bounds_off_the_real_line_hold) {
  using Complex = std::complex<double>;
  Job job({});
  const Model model = build_model(disordered("uniform = [0.9, 1.1]", "0", "-w"));
  const Expr step = analytic_displacement(model.maps.front().lift, model.matrices.front());
  const Box box{{Variable::w, ratio(9, 10), ratio(11, 10)}};
  MatrixContinuation by_entries(model.matrices.front(), substitute(step, Variable::x, 0));
  for (const Variable variable : {Variable::x, Variable::w}) {
    const double height = 0.05;
    Continuation::Boxes boxes;
    boxes[0].real = {0, 1};
    boxes[1].real = {0.875, 1.125};
    boxes.at(index_of(variable)).imaginary = {-height, height};
    double most = 0;
    for (int i = 0; i < 200; ++i) {
      const Complex x(i / 200.0, variable == Variable::x ? height : 0);
      const Complex z = Complex(1.1, variable == Variable::w ? height : 0) - std::tan(half_turn * x);
      most = std::max(
          most, std::abs(std::log(std::abs((z + Complex(0, 1)) / (z - Complex(0, 1))))) / (2 * half_turn));
    }
    for (const auto& bound : {Continuation(step, variable).bound_on(boxes, 400, job),
                              variable == Variable::x ? by_entries.on_strip(box, height)
                                                      : by_entries.on_rectangle(box, boxes, variable, job)}) {
      BOOST_TEST(
          (most <= present(bound).height.value * (1 + 1e-12) && present(bound).height.value < 30 * most));
    }
  }
}

// A fine rule gives the true mean of the gain over x, which a coarse one must have within its errors.
BOOST_AUTO_TEST_CASE(coarse_rules_own_up_to_their_errors) {
  Job job({});
  for (const auto& [system, centre] : std::vector<std::pair<System, std::optional<Centre>>>{
           {disordered("normal = [0, 1]", "0.5", "w"), Centre{0, 1}},
           {noisy_map("normal = [0, 1]", "x + w^2/100"), std::nullopt},
           {noisy_map("normal = [0, 1]", "x + (w > 0)"), std::nullopt},
           {noisy_map("uniform = [0, 1]", "x + exp(w)"), std::nullopt},
           {noisy_map("uniform = [0, 1]", "x + w + 1/(1.1 + sin(2*pi*x))"), std::nullopt}}) {
    const Model model = build_model(system, Folds::allowed_under_noise);
    const FourierCorrector corrector{{{1, 1}}, 6, centre};
    FourierProof coarse(model, 0, job);
    FourierProof fine(model, 45, job);
    const auto plan = present(coarse.plan_for(corrector, 0, 1e18, job));
    const auto mean_by = [&](const FourierProof::Plan& own) {
      double total = 0;
      for (const DoubleBall& gain : gains_in_doubles(*own.double_terms(1024), corrector, 1024))
        total += gain.centre;
      return Rational(total / 1024);
    };
    const Rational miss = mean_by(present(fine.plan_for(corrector, 45, 1e18, job))) - mean_by(plan);
    const auto& [grid, error, nodes] = plan.rule();
    BOOST_TEST(
        (error.lower.value - power_of_two(-42) <= miss && miss <= error.upper.value + power_of_two(-42)));
    const auto result = present(present(fine.plan_for(corrector, 12, 1e18, job)).prove(job));
    const StripGrid own = present(fine.plan_for(corrector, 12, 1e18, job)).rule().grid;
    BOOST_TEST((result.floor >= 2 * upper_end(aliasing_error(own.size, own.height, own.points))));
  }
}

BOOST_AUTO_TEST_CASE(a_witness_that_does_not_fit_proves_nothing) {
  Job job({});
  const Model model = build_model(example("markov"));
  const LineProof proof(model, 30, job);
  LineProof::Diagnosis diagnosis;
  for (const LineWitness& witness : std::vector<LineWitness>{{{{0}}, 0, {{0}}},
                                                             {{{0}, {1}}, 0, {{0}, {0}}},
                                                             {{{0}, {1, 1, 1}}, 0, {{0}, {0, 0, 0}}},
                                                             {{{0}, {0}}, 0, {{0}, {1000}}},
                                                             {{{0}, {0}}, 53, {{0}, {0}}}}) {
    BOOST_CHECK_THROW(std::ignore = proof.from(witness, {}, diagnosis, job), std::logic_error);
  }
  BOOST_CHECK_THROW(FourierProof(model, 30, job).plan_for({{}, -1}, 30, 1e18, job).reset(), std::logic_error);
  BOOST_TEST(!FourierProof(model, 30, job).plan_for({}, 30, 1e18, job).has_value());
}

BOOST_AUTO_TEST_SUITE_END()
