#include <bit>
#include <thread>
#include "arithmetic/decimal.hpp"
#include "arithmetic/elementary.hpp"
#include "support/oracle.hpp"
#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(interval_test)

using Doubles = Interval<double>;

bool holds_tightly(const Doubles& found, const Range& truth) {
  const Range range = to_range(found).value();
  return meets(range, truth) && width_of(range) < power_of_two(-46);
}

BOOST_AUTO_TEST_CASE(doubles_round_to_the_nearest_neighbours_over_the_whole_range) {
  std::mt19937_64 random(1);
  const auto draw = [&] {
    const int spread = random() % 2 == 0 ? 8 : 2000;
    const double mantissa = static_cast<double>(static_cast<std::int64_t>(random())) * 0x1p-63;
    return std::ldexp(mantissa, static_cast<int>(random() % spread) - spread / 2);
  };
  const auto is_tightest = [](const Doubles& found, const Rational& exact) {
    return found.lower() == to_double(exact, Round::down) && found.upper() == to_double(exact, Round::up);
  };
  for (int trial = 0; trial < 20000; ++trial) {
    const double a = draw();
    const double b = draw();
    BOOST_REQUIRE(is_tightest(Doubles(a) + Doubles(b), Rational(a) + Rational(b)));
    BOOST_REQUIRE(is_tightest(Doubles(a) - Doubles(b), Rational(a) - Rational(b)));
    BOOST_REQUIRE(is_tightest(Doubles(a) * Doubles(b), Rational(a) * Rational(b)));
    BOOST_REQUIRE(is_tightest(Doubles(a) / Doubles(b), Rational(a) / Rational(b)));
  }
}

BOOST_AUTO_TEST_CASE(what_optimisers_break_under_a_switched_rounding_mode) {
  BOOST_TEST(holds_tightly(Doubles(41) * Doubles(0.1), point_range(41 * Rational(0.1))));
  BOOST_TEST(holds_tightly(Doubles(0.1) + Doubles(0.2), point_range(Rational(0.1) + Rational(0.2))));
  BOOST_TEST(holds_tightly(Doubles(1) / Doubles(3), point_range(ratio(1, 3))));
  BOOST_TEST(holds_tightly(Elementary<double>::sqrt(Doubles(2)), oracle("sqrt(2)").value()));
}

BOOST_AUTO_TEST_CASE(cosines_that_stock_policies_miss) {
  using E = Elementary<double>;
  for (const double x : {1.3969429740419326, 0.79358805865013693}) {
    BOOST_TEST(
        holds_tightly(E::sine(Doubles(x) / (2.0 * E::pi()) + 0.25), oracle("cos(x)", Rational(x)).value()));
  }
  BOOST_TEST(equal(E::sine(Doubles(0.5, 1.5)), Doubles(-1, 1)));
}

BOOST_AUTO_TEST_CASE(the_sine_of_an_interval_holds_that_of_its_points) {
  for (int from = -24; from < 24; ++from) {
    for (int length = 0; length < 14; ++length) {
      const Doubles image = Elementary<double>::sine(Doubles(from / 12.0, (from + length) / 12.0));
      // The ends and the turning points are among the twelfths.
      Doubles points = Elementary<double>::sine(Doubles(from / 12.0));
      for (int at = from; at <= from + length; ++at)
        points = hull(points, Elementary<double>::sine(Doubles(at / 12.0)));
      BOOST_REQUIRE(subset(points, image) && width(image) < width(points) + 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(pi_is_tight_at_every_precision) {
  for (long bits = 0; bits <= most_bits; bits = next_precision(bits)) {
    with_precision(bits, []<Scalar T>(Precision<T>) {
      const Range pi = to_range(Elementary<T>::pi()).value();
      BOOST_TEST(meets(pi, oracle("pi").value()));
      BOOST_TEST((width_of(pi) <= power_of_two(2 - precision_of<T>)));
    });
  }
}

BOOST_AUTO_TEST_CASE(one_thread_does_not_change_the_precision_of_another) {
  std::jthread other([](const std::stop_token& stop) {
    while (!stop.stop_requested()) std::ignore = Interval<Float128>(1) / Interval<Float128>(3);
  });
  for (int trial = 0; trial < 2000; ++trial)
    BOOST_REQUIRE(width_of(to_range(Interval<Float1151>(1) / Interval<Float1151>(3)).value()) <
                  power_of_two(-1100));
}

BOOST_AUTO_TEST_CASE(nothing_is_clipped_or_emptied_in_silence) {
  BOOST_CHECK_THROW(Elementary<double>::sqrt(Doubles(-1, 4)), std::domain_error);
  BOOST_CHECK_THROW(Elementary<double>::log(Doubles(-1, 4)), std::domain_error);
  BOOST_CHECK_THROW(Doubles(2, 1), std::domain_error);
  BOOST_CHECK_THROW(Doubles(std::nan(""), 1.0), std::domain_error);
  BOOST_CHECK_THROW(Interval<Float128>(std::numeric_limits<Float128>::quiet_NaN(), Float128(1)),
                    std::domain_error);
}

BOOST_AUTO_TEST_CASE(decimals_are_read_exactly) {
  const Rational typed = parse_decimal("0.100000000000000006").value().value;
  BOOST_TEST((typed == ratio(100000000000000006, 1000000000000000000)));
  BOOST_TEST(holds_tightly(to_interval<double>(typed), point_range(typed)));
  BOOST_TEST((parse_decimal("010").value().value == 10));
  BOOST_TEST((parse_decimal("-1.0D-3").value().value == ratio(-1, 1000)));
  BOOST_TEST((parse_decimal("2.50e1").value().last_place == ratio(1, 10)));
  for (const char* text : {"", ".", "1e", "1.2.3", "0x10", "nan"}) BOOST_TEST(!parse_decimal(text));
  // 3602879701896397 / 2^55.
  BOOST_TEST(Number::from_binary(0.1).text() == "0.1000000000000000055511151231257827021181583404541015625");
}

BOOST_AUTO_TEST_CASE(printing_rounds_outward) {
  const Enclosure third = to_enclosure({{ratio(-1, 3)}, {ratio(1, 3)}}, 3);
  BOOST_TEST(third.lower.decimal() == "-0.334");
  BOOST_TEST(third.upper.decimal() == "0.334");
  BOOST_TEST(third.lower.decimal(1) == "-0.4");
  BOOST_TEST(third.upper.decimal(1) == "0.4");
  BOOST_TEST((Rational(LowerBound("0.1").to_double()) < ratio(1, 10)));
  BOOST_TEST((Rational(UpperBound("0.3").to_double()) > ratio(3, 10)));
  BOOST_TEST(to_width(ratio(9991, 1000000)).decimal() == "1e-2");
  BOOST_TEST(third.contains("1/3"));
  BOOST_TEST(!third.contains("0.3341"));
}

BOOST_AUTO_TEST_SUITE_END()
