#include "formula/transform.hpp"
#include "kernel/fixed_evaluator.hpp"
#include "kernel/fixed_transform.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(fixed_ball_test)

using Precisions = std::tuple<Float128, Float254, Float510>;

bool holds(const Range& outer, const Range& inner) {
  return outer.lower.value <= inner.lower.value && inner.upper.value <= outer.upper.value;
}

// Of any size up to 500, often with runs of zeros or ones, and half of the time with a radius.
template <class T>
FixedBall<T> any_ball(std::mt19937_64& random) {
  Integer units = 0;
  for (std::size_t i = 0; i < FixedBall<T>::limbs; ++i) {
    const std::array<std::uint64_t, 3> limbs{0, ~std::uint64_t{0}, random()};
    units = (units << 64U) + limbs.at(std::min<std::size_t>(random() % 6, 2));
  }
  units >>= 15 + random() % (random() % 2 == 0 ? 12 : 64 * FixedBall<T>::limbs);
  return FixedBall<T>::of_units(random() % 2 == 0 ? units : -units,
                                random() % 2 == 0 ? 0 : random() >> (14 + random() % 50));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(arithmetic_contains_that_of_exact_rationals, T, Precisions) {
  std::mt19937_64 random(1);
  const Rational unit = power_of_two(-FixedBall<T>::fraction_bits);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto a = any_ball<T>(random);
    const auto b = any_ball<T>(random);
    const std::int64_t factor = static_cast<std::int64_t>(random() % 2001) - 1000;
    BOOST_REQUIRE((a + b).range() == a.range() + b.range() && (a - b).range() == a.range() - b.range());
    BOOST_REQUIRE(a.times(factor).range() == a.range() * Rational(factor));
    const Range product = a.range() * b.range();
    BOOST_REQUIRE(holds((a * b).range(), product) &&
                  width_of((a * b).range()) <= 2 * width_of(product) + unit * (1 << 14));
    BOOST_REQUIRE(holds(to_range(a.interval()).value(), a.range()) &&
                  holds(FixedBall<T>::of(a.interval()).range(), a.range()));
    BOOST_REQUIRE(holds(FixedBall<T>::of(product * ratio(1, 3)).range(), product * ratio(1, 3)));
    const Rational middle = midpoint_of(a.range());
    BOOST_REQUIRE(midpoint_of(a.modulo().range()) == middle - Rational(floor_of(middle)));
    BOOST_REQUIRE(a.has_lower_midpoint(b) == (middle < midpoint_of(b.range())));
  }
}

BOOST_AUTO_TEST_CASE(a_value_that_is_too_large_is_no_number) {
  using Ball = FixedBall<Float128>;
  const Ball large = Ball::of(point_range(1 << 20));
  BOOST_CHECK_THROW(large * large, OutOfFixedRange);
  BOOST_CHECK_THROW(large.times(3) + large.times(3), OutOfFixedRange);
  BOOST_CHECK_THROW(static_cast<void>(large.times(-4096)), OutOfFixedRange);
  BOOST_CHECK_THROW(Ball::of(point_range(1 << 23)), OutOfFixedRange);
  BOOST_CHECK_THROW(Ball::of(Interval<Float128>::whole()), OutOfFixedRange);
  BOOST_CHECK_THROW(Ball::of(Range{{0}, {1}}), OutOfFixedRange);
}

// The oracle is MPFR at a far higher precision.
Range true_sine(const Rational& turns) {
  return to_range(Elementary<Float1151>::sine(to_interval<Float1151>(turns))).value();
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_unit_circle_contains_the_sine_and_the_cosine_at_both_ends, T, Precisions) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const auto turns = any_ball<T>(random);
    const auto [cosine, sine] = UnitCircle<T>::at(turns);
    for (const Rational& end : {turns.range().lower.value, turns.range().upper.value})
      BOOST_REQUIRE(holds(sine.range(), true_sine(end)) && holds(cosine.range(), true_sine(end + ratio(1, 4))));
    BOOST_REQUIRE(sine.radius() <= 7 * turns.radius() + 32);
  }
}

BOOST_AUTO_TEST_CASE(the_transform_contains_the_sums_that_define_it) {
  std::mt19937_64 random(3);
  for (const std::size_t size : {1, 2, 5, 7, 12, 40, 64}) {
    std::vector<ComplexBall<Float128>> coefficients(size);
    for (auto& [real, imaginary] : coefficients) {
      if (random() % 4 != 0)
        std::tie(real, imaginary) =
            std::pair(any_ball<Float128>(random).midpoint(), any_ball<Float128>(random).midpoint());
    }
    std::vector<ComplexBall<Float128>> values(size);
    FixedTransform<Float128>(size).synthesise(coefficients, 1, values);
    for (std::size_t k = 0; k < size; ++k) {
      Range real = point_range(0);
      Range imaginary = real;
      for (std::size_t j = 0; j < size; ++j) {
        const Range cosine = true_sine(ratio(j * k, size) + ratio(1, 4));
        const Range sine = true_sine(ratio(j * k, size));
        real = real + coefficients[j].real.range() * cosine - coefficients[j].imaginary.range() * sine;
        imaginary =
            imaginary + coefficients[j].real.range() * sine + coefficients[j].imaginary.range() * cosine;
      }
      const Range slack{{-power_of_two(-1000)}, {power_of_two(-1000)}};
      BOOST_REQUIRE(holds(values[k].real.range() + slack, real) &&
                    holds(values[k].imaginary.range() + slack, imaginary));
      BOOST_REQUIRE(width_of(values[k].real.range()) < power_of_two(-80));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_formula_is_evaluated_again_where_a_variable_has_changed) {
  using Ball = FixedBall<Float128>;
  const Expr x(Variable::x);
  const Expr w(Variable::w);
  const Expr formula = fn::exp(w) * fn::sine(x) + fn::sqrt(x + w) / (2 + x * x);
  FixedEvaluator<Float128> evaluator({&formula, 1});
  const auto holds_at = [&](const Rational& at_x, const Rational& at_w) {
    evaluator.run();
    const Range truth =
        Real(substitute(substitute(formula, Variable::x, at_x), Variable::w, at_w)).enclose(400);
    return holds(evaluator.output(0).range(), truth) &&
           width_of(evaluator.output(0).range()) < power_of_two(-90);
  };
  evaluator.set(Variable::x, Ball::of(point_range(ratio(1, 3))));
  evaluator.set(Variable::w, Ball::of(point_range(ratio(2, 7))));
  BOOST_TEST(holds_at(ratio(1, 3), ratio(2, 7)));
  evaluator.set(Variable::w, Ball::of(point_range(3)));
  BOOST_TEST(holds_at(ratio(1, 3), 3));
  evaluator.set(Variable::w, Ball::of(point_range(-1)));
  BOOST_CHECK_THROW(evaluator.run(), OutOfFixedRange);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_reciprocal_contains_those_of_both_ends, T, Precisions) {
  std::mt19937_64 random(7);
  int found = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const auto a = any_ball<T>(random);
    try {
      const Range inverse = a.reciprocal().range();
      for (const Rational& end : {a.range().lower.value, a.range().upper.value})
        BOOST_REQUIRE(holds(inverse, point_range(1 / end)));
      ++found;
    } catch (const OutOfFixedRange&) {
      BOOST_REQUIRE(abs(a.range().lower.value) < ratio(1, 16));
    }
  }
  BOOST_TEST(found > 500);
}

BOOST_AUTO_TEST_SUITE_END()
