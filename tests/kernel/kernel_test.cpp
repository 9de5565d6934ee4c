#include <hwy/targets.h>
#include "formula/meaning.hpp"
#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"
#include "support/oracle.hpp"
#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(kernel_test)

FibreMap map_of(const std::string& formula) {
  return {
      meaning_of(parse_formula(formula), formula, {{"w", Expr(Variable::w)}, {"x", Expr(Variable::x)}}).value,
      LiftBounds{{-100}, {100}}};
}

void on_every_target(const std::function<void()>& test) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    BOOST_TEST_CONTEXT(hwy::TargetName(target)) {
      hwy::SetSupportedTargetsForTest(target);
      test();
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

double between(std::mt19937_64& random, double from, double to) {
  return from + (to - from) * static_cast<double>(random() >> 11U) * 0x1p-53;
}

// Thin balls test the rounding errors, and wide ones the slopes. Some sit on jumps and poles.
BaseBalls<double> assorted_balls(std::mt19937_64& random) {
  BaseBalls<double> base(1, 96, 1);
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    base.centres[lane] = between(random, -3, 3);
    base.radii[lane] = lane < 56 ? 0 : std::ldexp(1, -static_cast<int>(random() % 24));
  }
  std::ranges::copy(std::array{0.25, 0.5, -0.5, 1.0 / 3, 0.3, 1e-300, -1e-17, 37.5, 0.49999999999999994},
                    base.centres.begin());
  base.centres.back() = 0;
  return base;
}

BOOST_AUTO_TEST_CASE(balls_hold_what_arb_finds_on_every_target) {
  std::mt19937_64 random(3);
  for (const std::string& formula : assorted_formulas()) {
    const BaseBalls<double> base = assorted_balls(random);
    std::vector<std::pair<std::size_t, Range>> truths;
    for (std::size_t lane = 0; lane < base.lanes; ++lane) {
      for (int side = base.radii[lane] > 0 ? -1 : 1; side <= 1; side += 2) {
        if (const auto truth =
                oracle(formula, 0, Rational(base.centres[lane]) + side * Rational(base.radii[lane]))) {
          truths.emplace_back(lane, *truth);
        }
      }
    }
    on_every_target([&] {
      const std::vector<DoubleBall> balls = VectorKernel(map_of(formula)).values(base);
      for (const auto& [lane, truth] : truths) {
        const auto [centre, radius] = balls[lane];
        if (lane >= 9 && lane < 56) BOOST_REQUIRE_MESSAGE(radius < 1e-11 * (1 + std::abs(centre)), formula);
        if (!std::isfinite(radius)) continue;
        BOOST_REQUIRE_MESSAGE(
            meets({{Rational(centre) - Rational(radius)}, {Rational(centre) + Rational(radius)}}, truth),
            formula << " at " << base.centres[lane]);
      }
    });
  }
}

// One step from random points, against Arb at the ends of each ball.
template <Scalar T, BracketKernel<T> Kernel>
void check_steps(const std::string& formula) {
  std::mt19937_64 random(4);
  BaseBalls<T> base(1, 40, 1);
  std::vector<Bracket<T>> start;
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    base.centres[lane] = between(random, 0, 1);
    base.radii[lane] = lane % 2 == 0 ? 0 : 0x1p-12;
    start.push_back(bracket_at(Position<T>{-7, lane == 0 ? 0 : between(random, 0, 1)}));
  }
  std::vector<Bracket<T>> moved = start;
  BOOST_TEST(Kernel(map_of(formula)).advance(base, moved) == 1U);
  for (std::size_t lane = 0; lane < base.lanes; ++lane) {
    const auto exact = [](const T& value) { return Directed<T>::to_rational(value, Round::down); };
    for (const int side : {-1, 1}) {
      const auto truth = oracle(formula, exact(start[lane].lower.value.fraction),
                                exact(base.centres[lane]) + side * exact(base.radii[lane]));
      BOOST_REQUIRE_MESSAGE(meets(range_of(moved[lane]), *truth - point_range(7)), formula);
    }
    if (lane % 2 == 0)
      BOOST_REQUIRE_MESSAGE(width_of(range_of(moved[lane])) < power_of_two(12 - precision_of<T>), formula);
  }
}

BOOST_AUTO_TEST_CASE(brackets_hold_what_arb_finds_in_both_kernels) {
  for (const char* formula :
       {"x + (sin(2*pi*w) + frac(5*w^2))/(4*pi)*sin(2*pi*x) + (1 - 3*w^2)/2", "x + w/3 + cos(2*pi*(x + w))/9",
        "x + w + sin(2*pi*x)/11 + w*sin(6*pi*x + 1)/60",
        "x + sin(2*pi*x)/20 + cos(4*pi*x)/40 + w*sin(10*pi*x)/99",
        "x + w*sin(2*pi*x)/(20 + 5*cos(6*pi*x)) + sin(4*pi*x)/50", "x + sin(2*pi*51*x)/2 + w", "x + w",
        "x^(4/3) + w", "w + if(x < 1/3, 2*x, (x + 1)/2)"}) {
    on_every_target([&] { check_steps<double, VectorKernel>(formula); });
    check_steps<double, PreciseKernel<double>>(formula);
    check_steps<Float254, PreciseKernel<Float254>>(formula);
  }
}

// The square angle's path, against the lift's formula at 254 bits, from the ends of each ball.
BOOST_AUTO_TEST_CASE(matrix_steps_hold_the_orbits_of_the_lift) {
  constexpr std::size_t steps = 4;
  for (const char* entries :
       {R"([["3*cos(2*pi*w) + 0.3", -1], [1, 0]])", R"([["w - 0.5", -1], ["w + 0.1", 0]])",
        R"x([["2 + cos(2*pi*w)", "sin(2*pi*w) - 2"], [1, 0.5]])x",
        R"x([["cos(2*pi*w)", "-sin(2*pi*w)/9"], ["9*sin(2*pi*w)", "cos(2*pi*w)"]])x"}) {
    const Model model = build_model(System::from_toml(
        std::string("[base]\nkind='rotation'\nangle='golden'\n[fibre]\nkind='matrix'\nentries=") + entries));
    std::mt19937_64 random(5);
    BaseBalls<double> base(1, 64, steps);
    std::vector<Bracket<double>> start;
    for (std::size_t lane = 0; lane < base.lanes; ++lane) {
      for (std::size_t step = 0; step < steps; ++step) {
        base.centres[base.index(0, step, lane)] = between(random, 0.1, 0.9);
        base.radii[base.index(0, step, lane)] = lane < 32 ? 0 : std::ldexp(1, -4 - static_cast<int>(lane % 16));
      }
      start.push_back(
          bracket_at(Position<double>{3, lane < 4 ? 0.25 * static_cast<double>(lane) : between(random, 0, 1)}));
    }
    for (const int side : {-1, 1}) {
      BaseBalls<Float254> ends(1, base.lanes, steps);
      for (std::size_t i = 0; i < base.centres.size(); ++i)
        ends.centres[i] = Float254(base.centres[i]) + side * base.radii[i];
      std::vector<Bracket<Float254>> truths;
      truths.reserve(start.size());
      for (const auto& bracket : start)
        truths.push_back(bracket_at(Position<Float254>{3, bracket.lower.value.fraction}));
      PreciseKernel<Float254>(model.maps.front()).advance(ends, truths);
      on_every_target([&] {
        std::vector<Bracket<double>> moved = start;
        BOOST_TEST(VectorKernel(model).advance(base, moved) == steps);
        for (std::size_t lane = 0; lane < base.lanes; ++lane) {
          BOOST_REQUIRE_MESSAGE(meets(range_of(moved[lane]), range_of(truths[lane])), entries << " " << lane);
          if (lane < 32) BOOST_REQUIRE_MESSAGE(width_of(range_of(moved[lane])) < 1e-9, entries << " " << lane);
        }
      });
    }
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_image_falls_back_on_the_reach) {
  on_every_target([] {
    std::vector<Bracket<double>> brackets(1);
    VectorKernel(map_of("x + 1/w")).advance(BaseBalls<double>(1, lane_group, 1), brackets);
    BOOST_TEST((range_of(brackets[0]) == Range{{-100}, {100}}));
  });
}

BOOST_AUTO_TEST_CASE(a_run_stops_before_a_jump) {
  BaseBalls<double> base(1, lane_group, 40);
  std::ranges::fill(base.centres, 0.4);
  base.centres[base.index(0, 21, 5)] = 0.5;
  on_every_target([&] {
    std::vector<Bracket<double>> brackets(lane_group);
    BOOST_TEST(VectorKernel(map_of("x + frac(2*w)")).advance(base, brackets, {0, true}) == 21U);
    BOOST_TEST(brackets[0].lower.value.turns == 16);
  });
}

BOOST_AUTO_TEST_CASE(the_direct_method_agrees_on_every_target) {
  on_every_target([] {
    BOOST_TEST(agrees(certify(example("interval-exchange"), {.steps = 300, .cells = 1000}).enclosure,
                      "0.245478", "1e-6"));
  });
}

BOOST_AUTO_TEST_SUITE_END()
