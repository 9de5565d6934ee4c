#include <complex>
#include <numbers>

#include "formula/complex_evaluator.hpp"
#include "formula/functions.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(complex_test)

using Z = std::complex<long double>;

std::optional<double> size_on(const Expr& formula, const ComplexBox<double>& box) {
  ComplexEvaluator<double>::Boxes boxes;
  boxes[index_of(Variable::x)] = box;
  const auto size = ComplexEvaluator<double>({&formula, 1}).size_on(boxes);
  return size ? std::optional(size->value) : std::nullopt;
}

// The oracle is the standard library's complex arithmetic. Adding a constant makes the size depend on both
// signs.
BOOST_AUTO_TEST_CASE(sizes_bound_the_principal_branches_closely) {
  const Expr x(Variable::x);
  const long double pi = std::numbers::pi_v<long double>;
  const std::vector<std::pair<Expr, std::function<Z(Z)>>> functions{
      {fn::sine(x), [&](Z z) { return std::sin(2 * pi * z); }},
      {fn::exp(x), [](Z z) { return std::exp(z); }},
      {fn::log(x), [](Z z) { return std::log(z); }},
      {fn::sqrt(x), [](Z z) { return std::sqrt(z); }},
      {fn::power(x, ratio(-4, 3)), [](Z z) { return std::pow(z, -4.0L / 3); }},
      {fn::atan(x), [](Z z) { return std::atan(z); }},
      {1 / (1 + x * x), [](Z z) { return 1.0L / (1.0L + z * z); }},
      {fn::abs(x), [](Z z) { return z.real() > 0 ? z : -z; }},
      {fn::min(x, 1), [](Z z) { return z.real() < 1 ? z : 1.0L; }},
      {fn::max(x, 1), [](Z z) { return z.real() > 1 ? z : 1.0L; }},
      {fn::frac(x), [](Z z) { return z - std::floor(z.real()); }},
      {fn::select(fn::less(x, 0), 2 * x, x * x), [](Z z) { return z.real() < 0 ? 2.0L * z : z * z; }}};
  std::mt19937_64 random(4);
  std::uniform_real_distribution<double> place(-2, 2);
  for (const auto& [function, oracle] : functions) {
    int bounded = 0;
    for (int trial = 0; trial < 100; ++trial) {
      const double a = place(random);
      const double b = place(random);
      const double side = trial % 2 == 0 ? 1e-6 : 0.2;
      const auto size = size_on((function + 1) * x + 2, {{a, a + side}, {b, b + side}});
      if (!size) continue;
      ++bounded;
      for (const Z z : {Z(a, b), Z(a + side, b), Z(a, b + side), Z(a + side / 2, b + side / 2)}) {
        const Z value = (oracle(z) + 1.0L) * z + 2.0L;
        const long double sum = std::abs(value.real()) + std::abs(value.imag());
        BOOST_REQUIRE(sum <= *size * (1 + 1e-12) && (trial % 2 != 0 || *size < 1.01 * sum + 1e-3));
      }
    }
    BOOST_TEST(bounded > 70);
  }
}

BOOST_AUTO_TEST_CASE(poles_cuts_and_changes_of_branch_have_no_size) {
  const Expr x(Variable::x);
  BOOST_TEST(!size_on(1 / (1 + x * x), {{-0.1, 0.1}, {0.9, 1.1}}));
  BOOST_TEST(!size_on(fn::atan(x), {{-0.1, 0.1}, {2, 3}}));
  BOOST_TEST(!size_on(fn::atan(x), {{-0.1, 0.1}, {-3, -2}}));
  for (const Expr& formula : {fn::log(x), fn::sqrt(x), fn::power(x, ratio(7, 3))}) {
    BOOST_TEST(!size_on(formula, {{-2, -1}, {-0.1, 0.1}}));
    BOOST_TEST(!size_on(formula, {{0, 1}, {0, 0}}));
  }
  for (const Expr& formula :
       {fn::abs(x), fn::step(x), fn::floor(x), fn::frac(x), fn::min(x, 0), fn::max(x, 0), fn::angle(x, 1)}) {
    BOOST_TEST(!size_on(formula, {{0, 0.5}, {0, 0}}));
    BOOST_TEST(size_on(formula, {{0.25, 0.5}, {0, 0}}).has_value());
  }
  BOOST_TEST(!size_on(fn::exp(fn::exp(x)), {{0, 9}, {0, 0}}));
}

BOOST_AUTO_TEST_SUITE_END()
