// Each bound behind the correctors, on its own and where it is nearly attained.
#include <numbers>
#include <random>

#include "checker/cell_mean.hpp"
#include "checker/claim.hpp"
#include "checker/gain.hpp"
#include "checker/moments.hpp"
#include "checker/noise_cells.hpp"
#include "checker/sharp_gain.hpp"
#include "checker/work.hpp"
#include "noisy_support.hpp"

namespace rotcert::checker::test {
namespace {

double as_double(const Size& size) { return mag_get_d(size.raw()); }

Interval exact_interval(const Range& range) {
  Interval result;
  for (const Side side : both_sides) arf_set_d(result[side].raw(), range[side]);
  return result;
}

System system_with(const std::string& keys, const Json& fibre) {
  Hypotheses hypotheses;
  const Json description{{"parameters", Json::object()}, {"base", iid(keys)}, {"fibre", fibre}};
  return read_system(Field::parse(description.dump()), hypotheses, {}, Regularity::finite_variance);
}

struct Dice {
  std::mt19937_64 engine{15};

  double between(double from, double to) { return std::uniform_real_distribution(from, to)(engine); }
  /// 0, or a size of any order up to `most`.
  double size(double most) { return engine() % 3 == 0 ? 0 : most * std::exp(between(-4, 0)); }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(estimates)

BOOST_AUTO_TEST_CASE(ranges_contain_those_of_arb) {
  constexpr long bits = 200;
  Dice dice;
  const auto holds = [](const Range& range, const Interval& truth) {
    return exact_interval(range).lower <= truth.lower && truth.upper <= exact_interval(range).upper;
  };
  for (int trial = 0; trial < 3000; ++trial) {
    const double start = dice.between(-3, 3);
    const Range a{start, start + dice.size(2)};
    const Range b = exactly(dice.between(0.01, 5));
    const Interval p = exact_interval(a);
    const Interval q = exact_interval(b);
    BOOST_REQUIRE(holds(a + b, interval::add(p, q, bits)) && holds(a * b, interval::multiply(p, q, bits)));
    BOOST_REQUIRE(holds(range::power(a, -2), interval::power(p, -2, bits)));
    BOOST_REQUIRE(holds(range::exp(a), interval::exp(p, bits)) && holds(range::log(b), interval::log(q, bits)));
    BOOST_REQUIRE(holds(range::sqrt(b), interval::sqrt(q, bits)));
    const Interval angle = interval::angle(p, interval::of(1, bits), bits);
    BOOST_REQUIRE(start < 0 || holds(range::arctangent(a), angle));
    for (const double x : {a.lower, a.middle(), a.upper})
      BOOST_REQUIRE(holds(range::sine(a), interval::sine(exact_interval(exactly(x)), bits)));
  }
}

// The main noise has a linear density, the other is +-g, and e is a constant.
BOOST_AUTO_TEST_CASE(the_mean_over_a_cell) {
  with_options({}, [] {
    Dice dice;
    for (int trial = 0; trial < 3000; ++trial) {
      Row row(8);
      for (int k = 0; k < 1 + trial % 3; ++k) row[dice.engine() % row.size()] = dice.between(-0.3, 0.3);
      const Field witness = Field::parse(line_witness({row}).dump());
      const Knots knots(witness["depths"].item(0));
      const BrokenLine line(knots, witness["lower"].item(0), 50);
      const auto corrector = [&](double x) { return x + line_value(row, x); };
      const double y = dice.between(-2, 2);
      const double sweep = dice.size(trial % 2 == 0 ? 0.5 : -0.5);
      const double b = dice.size(0.7);
      const double tilt = dice.size(0.9);
      const double g = dice.size(0.2);
      const double e = dice.size(0.01);
      const LinearModel model{{exactly(y), exactly(y + sweep)}, e,     b,
                              (1 + tilt) / (1 - tilt),          g * g, b * (1 + tilt / 3) + g};
      const Bounds<Range> ends = mean_over_cell(line, model).value_or(CellMean()).ends;
      const double share = dice.between(0, 1);
      const double centre = y + share * sweep + (trial % 4 < 2 ? e : -e) - b * tilt / 3;
      const double mean = mean_over(-1, 1, [&](double xi) {
        return (1 + tilt * xi) * (corrector(centre + b * xi + g) + corrector(centre + b * xi - g)) / 2;
      });
      const double doubt = 1e-12 + 2e-5 * b;
      BOOST_REQUIRE_GE(mean, std::lerp(ends.lower.lower, ends.upper.lower, share) - doubt);
      BOOST_REQUIRE_LE(mean, std::lerp(ends.lower.upper, ends.upper.upper, share) + doubt);
      const Range values = values_over(line, {y, y + std::abs(sweep)});
      const double value = corrector(y + share * std::abs(sweep));
      BOOST_REQUIRE(values.lower - 1e-12 <= value && value <= values.upper + 1e-12);
    }
  });
}

BOOST_AUTO_TEST_CASE(linear_models) {
  with_options({}, [] {
    const Expr x = Expr::variable(fibre_variable);
    const Expr w = Expr::variable(first_axis);
    const auto model_of = [](const Expr& map, const Box& normal) {
      NoiseCells cells({map, normal, interval::of(1, crude_bits)}, 1);
      return cells.picture({0, 1}, {}).model.value_or(LinearModel());
    };
    // The kinks are 1/2 off the chord, and off the value at the centre.
    BOOST_CHECK_GE(model_of(apply(Op::abs, {x - Rational(1, 2)}) + 9 * w, {}).error, 0.5);
    BOOST_CHECK_GE(model_of(9 * x + apply(Op::abs, {w - Rational(1, 2)}), {}).error, 0.5);
    const LinearModel tilted = model_of(w, {{first_axis, 0, 1}});
    BOOST_CHECK_GE(tilted.ratio, std::exp(0.5));
    BOOST_CHECK_CLOSE(tilted.ends.lower.lower, 0.4598622292864265, 1e-9);
  });
}

// On [0, 1/4] each gain is least at both ends, and greatest in the middle.
BOOST_AUTO_TEST_CASE(sharp_gains) {
  with_options({}, [] {
    const Expr x = Expr::variable(fibre_variable);
    for (const auto& [row, map, top] :
         std::vector<std::tuple<Row, Expr, double>>{{{0}, x + x * (Rational(1, 4) - x), 1.0 / 64},
                                                    {{0, 0, 0, 0, 0, 0.5, 0, 0}, x + Rational(1, 2), 1}}) {
      const Field witness = Field::parse(line_witness({row}).dump());
      const Knots knots(witness["depths"].item(0));
      const BrokenLine line(knots, witness["lower"].item(0), 50);
      const Interval certain = interval::of(1, crude_bits);
      for (const double bound : {top - 1e-6, top + 1e-6}) {
        const GainProblem problem{&line,
                                  {{&line, exactly(1), certain}},
                                  {},
                                  0,
                                  1,
                                  {0, one_turn},
                                  {{Side::upper, bound, bound}},
                                  0,
                                  {{map, certain}}};
        BOOST_CHECK(SharpGain(problem).prove({0, one_turn / 4}) ==
                    (bound > top ? Verdict::verified : Verdict::refuted));
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(root_mean_squares) {
  with_options({}, [] {
    for (const auto& [keys, g, square] : std::vector<std::tuple<std::string, std::string, double>>{
             {R"("normal": ["0", "10"])", "w^3", 15e6},
             {R"("normal": ["0", "3"])", "exp(w)", std::exp(18)},
             {R"("uniform": ["0", "1"])", "w^(-0.499)", 500},
             {R"("uniform": ["0", "1"])", "log(w)^4", 40320}}) {
      const System system = system_with(keys, formula("x + " + g));
      BOOST_CHECK_GE(as_double(displacement_norm(system.maps[0], system)), std::sqrt(square));
    }
  });
}

// A crude rule is within its stated error of a fine one, and the bound on a strip is above the values on the
// line.
BOOST_AUTO_TEST_CASE(errors_of_the_mean_over_the_noise) {
  with_options({}, [] {
    const Modes f({0, Number(Rational(1, 30), 128), Number(Rational(-1, 70), 128)});
    const auto compare = [&](const std::string& keys, const Json& fibre, const std::optional<Centre>& centre) {
      const System system = system_with(keys, fibre);
      const Draws draws = draws_of(system.base)[0];
      std::array<std::array<Ball, 1>, 2> values;
      for (const long bits : {6, 50}) {
        const AnalyticGain gain = centre ? centred_gain(system, draws, f, *centre, {bits, 128})
                                         : circle_gain(system, draws, f, {bits, 128});
        std::array<Ball, 1>& value = values[bits == 6 ? 0 : 1];
        gain.sample(value, 3, 16);
        arb_add_error_mag(value[0].raw(), gain.error.raw());
        BOOST_CHECK(Size(value[0]) < gain.bound_on(6) + gain.error + gain.error);
      }
      BOOST_CHECK_MESSAGE(arb_overlaps(values[0][0].raw(), values[1][0].raw()) != 0, fibre);
    };
    const std::string unit = R"("uniform": ["0", "1"])";
    compare(unit, formula("x + exp(w)"), {});
    compare(unit, formula("x + 9*(exp(w) < 2)"), {});
    compare(R"("normal": ["0", "1"])", schroedinger("1", "w"), Centre{0, 1});
    compare(unit, schroedinger("1", "exp(w) < 2"), Centre{0, 1});
  });
}

// By Cauchy's estimate, no Fourier coefficient is above M exp(-2 pi r j).
BOOST_AUTO_TEST_CASE(bounds_on_a_strip) {
  with_options({}, [] {
    std::vector<Number> power(9);
    power.back() = 1;
    const Modes f(power);
    const auto compare = [](const AnalyticGain& gain) {
      std::vector<Ball> values(256);
      gain.sample(values, 0, std::ssize(values));
      const double bound = as_double(gain.bound_on(4));
      BOOST_CHECK(std::isfinite(bound));
      for (int j = 0; j < 48; ++j) {
        std::complex<double> sum;
        for (int k = 0; k < 256; ++k) {
          const double value = arf_get_d(arb_midref(values[static_cast<std::size_t>(k)].raw()), ARF_RND_NEAR);
          sum += value * std::polar(1.0 / 256, std::numbers::pi * j * k / 128);
        }
        BOOST_REQUIRE_LE(std::abs(sum), bound * std::exp(-std::numbers::pi * j / 8));
      }
    };
    for (const std::string keys : {R"("values": ["0"])", R"("uniform": ["0", "1/4"])"}) {
      const System disordered = system_with(keys, schroedinger("1", "w"));
      compare(centred_gain(disordered, draws_of(disordered.base)[0], f, {0, 1}, {20, 128}));
      const System bent = system_with(keys, formula("x + sin(2*pi*x)/4 + w/8"));
      compare(circle_gain(bent, draws_of(bent.base)[0], f, {20, 128}));
    }
  });
}

// No certificate gets this far, but a witness inside another could.
BOOST_AUTO_TEST_CASE(witnesses_need_their_regularity) {
  with_options({}, [] {
    const System system = system_with(R"("values": ["0"])", formula("x"));
    for (const Json& witness : {one_mark("0", "0", 0), Json{{"kind", "mean"}, {"law", nullptr}}}) {
      Goal goal({-1, 1}, 1);
      BOOST_CHECK_THROW(check_witness(Field::parse(witness.dump()), system, goal), Rejection);
    }
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
