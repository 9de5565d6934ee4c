#include <fmt/core.h>

#include "formula/float_map.hpp"
#include "study/envelope/rises.hpp"
#include "study/envelope/sine.hpp"
#include "support/checked.hpp"
#include "support/verified.hpp"
#include "system/model.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(envelope_test)

System folded(const std::string& map, const std::string& base = "") {
  return system_of(base, "kind = 'formula'\nmap = '" + map + "'");
}

const std::vector<std::string> rough_maps{
    "x + 0.3 + 0.3*sin(2*pi*x) + 0.15*sin(6*pi*x + 1)",
    "x + 0.2 + abs(frac(2*x) - 1/2)*1.7",
    "x + 0.1 + if(x < 1/3, 0.4, if(x <= 0.7, -2*x + 1.3, 0.4))",
    "x + 0.9 - 1.6*frac(2*x)",
    "x + if(x == 1/2, 0.4, 0.1)",
    "x + 0.3 + 0.2*floor(2*sin(2*pi*x + 1))",
    "x + w + 1.3*sin(2*pi*x)^3",
    "x + 0.3 - (0.3*cos(2*pi*w))*sin(2*pi*(w - x))",
    "x + 0.3 + (0.2 + 0.1*sin(2*pi*w))*sin(2*pi*x) + if(w < 1/3, 0.1, 0.05)*cos(4*pi*x)",
    "x + 0.3 + if(x < 1/2, (w - 1.5)*x + 0.1, 0.1)"};

// The oracle is the definition, on a grid that holds the jumps and points just beside them.
BOOST_AUTO_TEST_CASE(envelopes_are_monotone_and_within_their_slack_of_the_true_ones) {
  std::vector<double> xs;
  for (int i = 0; i < 3000; ++i) xs.insert(xs.end(), {i / 3000.0, (i + 1e-7) / 3000, (i + 1 - 1e-7) / 3000});
  for (const std::string& map : rough_maps) {
    const core::Model model = core::build_model(folded(map, golden_rotation), core::Folds::allowed);
    const core::Expr& lift = model.maps.front().lift;
    const core::Support support(model.base.law);
    for (const auto& envelopes :
         {core::sine_envelopes(lift, support),
          std::optional(core::rise_envelopes(lift, support, core::ratio(1, 1000), 8))}) {
      if (!envelopes) continue;
      for (const double w : {0.03, 0.4, 0.77}) {
        const auto values_of = [&](const core::Expr& formula) {
          core::FloatMap<double> evaluate(formula, 53);
          std::vector<double> values;
          values.reserve(xs.size());
          for (const double x : xs) values.push_back(evaluate({&w, 1}, x));
          return values;
        };
        const double slack = values_of(envelopes->slack).front();
        for (const int sign : {1, -1}) {
          std::vector<double> plain = values_of(sign * lift);
          std::vector<double> found = values_of(sign * (sign > 0 ? envelopes->upper : envelopes->lower));
          if (sign < 0) std::ranges::reverse(plain);
          if (sign < 0) std::ranges::reverse(found);
          double sup = std::ranges::max(plain) - 1;
          double last = found.back() - 1;
          std::size_t faults = 0;
          for (std::size_t i = 0; i < xs.size(); last = found[i++]) {
            sup = std::max(sup, plain[i]);
            // The grid may miss a jump at an irrational place by a step.
            const double missed = map.find("floor(2*sin") == std::string::npos ? 1e-5 : 1e-3;
            if (!(found[i] >= last - 1e-12 && found[i] <= sup + missed && sup <= found[i] + slack / 2 + 1e-12))
              ++faults;
          }
          BOOST_TEST(faults == 0U, map << " at w = " << w << ", side " << sign);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_arnold_map_has_its_known_intervals) {
  for (const auto& [k, b, least, greatest] :
       std::vector<std::array<std::string, 4>>{{"2", "0.3", "0", "1/3"},
                                               {"1.5", "0.42", "3/8", "9/19"},
                                               {"-2", "-0.3", "-1/3", "0"},
                                               {"0.5", "0", "0", "0"}}) {
    const RotationInterval result = rotation_interval(example("arnold").with("k", k).with("b", b));
    BOOST_TEST((result.least.exact == least && result.greatest.exact == greatest && result.filled));
    BOOST_TEST(result.monotone == (k == "0.5"));
    BOOST_TEST(is_verified(result));
    // The same map, shifted and written so that it is not one sine.
    const RotationInterval other =
        rotation_interval(folded(fmt::format("x + {} + {}/(2*pi)*(0.6*sin(2*pi*x) + 0.8*cos(2*pi*x))", b, k)));
    BOOST_TEST((other.least.exact == least && other.greatest.exact == greatest));
    BOOST_TEST(is_verified(other));
  }
}

BOOST_AUTO_TEST_CASE(orbits_stay_in_the_interval_on_every_base) {
  const std::vector<std::string> bases{golden_rotation, "kind = 'periodic'\nvalues = [0.1, 0.5, 0.8]",
                                       "kind = 'iid'\nvalues = [0.2, 0.7]", "kind = 'expanding'\nfactor = 2"};
  for (std::size_t i = 0; i < rough_maps.size(); ++i) {
    const System system = folded(rough_maps[i], bases[(i + 1) % bases.size()]);
    const RotationInterval result = rotation_interval(system, {.width = "0.02"});
    BOOST_TEST(is_verified(result), rough_maps[i]);
    const Enclosure hull{result.least.enclosure.lower, result.greatest.enclosure.upper};
    for (const std::string start : {"0.13", "0.62"}) {
      const Estimate orbit = estimate(system, {.orbit = {.steps = 20000, .x0 = start}});
      BOOST_TEST(agrees(hull, present(orbit.value), "0.02"), rough_maps[i]);
      BOOST_TEST(mentions(orbit.notes.back(), "depend on the start"));
    }
  }
}

BOOST_AUTO_TEST_CASE(forcing_gives_many_digits) {
  const RotationInterval result = rotation_interval(example("forced-supercritical"), {.width = "1e-9"});
  BOOST_TEST((result.stop == Stop::done && !result.filled && is_verified(result)));
  BOOST_TEST((is_within(result.least.enclosure, "1e-9") && agrees(result.least.enclosure, "0.159054", "2e-6")));
  BOOST_TEST(
      (is_within(result.greatest.enclosure, "1e-9") && agrees(result.greatest.enclosure, "0.208513", "2e-6")));
}

BOOST_AUTO_TEST_CASE(only_a_continuous_map_is_said_to_fill_its_interval) {
  BOOST_TEST(rotation_interval(folded(rough_maps[1])).filled);
  for (const std::size_t i : {2U, 3U, 4U, 5U})
    BOOST_TEST(!rotation_interval(folded(rough_maps[i]), {.width = "0.5"}).filled);
}

BOOST_AUTO_TEST_CASE(the_lift_is_that_of_the_map_and_not_of_an_envelope) {
  const System system = folded("mod(x + 2.3 + sin(2*pi*x)/pi, 1)");
  BOOST_TEST(present(rotation_interval(system).greatest.exact) == "1/3");
  const RotationInterval other = rotation_interval(system, {.lift = Lift::continuous(), .accelerate = 3});
  BOOST_TEST((other.least.exact == "6" && other.greatest.exact == "7" && is_verified(other)));
  // Here F(0) = 1/20, while the lower envelope is negative at 0.
  const RotationInterval low =
      rotation_interval(folded("x + 0.05 - 0.5*sin(2*pi*x)"), {.lift = Lift::standard()});
  BOOST_TEST((low.least.enclosure == rotation_interval(folded("x + 0.05 - 0.5*sin(2*pi*x)")).least.enclosure));
}

BOOST_AUTO_TEST_CASE(certify_points_to_interval_and_asks_about_a_factor_only_where_it_helps) {
  for (const std::string map :
       {"x + 0.3 + 2/(2*pi)*sin(2*pi*x)", "x + 3*sin(2*pi*x)", "x + 0.3 + 0.5*sin(2*pi*x)"}) {
    const std::string refusal = refusal_of(System::from_map(map));
    BOOST_TEST(mentions(refusal, "rotcert interval"));
    BOOST_TEST(static_cast<bool>(mentions(refusal, "1/(2*pi)")) == (map.find("0.5*") != std::string::npos),
               refusal);
  }
  BOOST_TEST(mentions(refusal_of(example("forced-supercritical")), "rotcert interval"));
  BOOST_TEST(mentions(error_of([] { std::ignore = rotation_interval(System::from_map("2*x + sin(2*pi*x)")); }),
                      "degree 2"));
}

BOOST_AUTO_TEST_CASE(crosscheck_refutes_only_outside_the_interval) {
  const System system = example("arnold").with("k", 2);
  BOOST_TEST((crosscheck(system, "0.34", {.tolerance = "0.006"}).verdict == Verdict::refuted));
  BOOST_TEST((crosscheck(system, "-0.001", {.tolerance = 0}).verdict == Verdict::refuted));
  BOOST_TEST((crosscheck(system, "0.2", {.tolerance = "0.2"}).verdict == Verdict::confirmed));
  for (const std::string value : {"0.25", "1/3", "0"}) {
    const Crosschecked inside = crosscheck(system, value, {.tolerance = 0});
    BOOST_TEST((inside.verdict == Verdict::undecided && !inside.certified.monotone));
    BOOST_TEST(mentions(inside.certified.notes.back(), "depend on the start"));
  }
  BOOST_TEST((crosscheck(system.with("k", "1.1").with("b", "0.01"), "0", {.tolerance = 0}).verdict ==
              Verdict::confirmed));
}

// Half of the orbits have the average 0, and the others 1.
BOOST_AUTO_TEST_CASE(a_base_that_is_not_ergodic_gives_only_a_mean) {
  const System system = folded("x + if(w < 1/2, 0, 1) + 0.2*sin(2*pi*x)", "kind = 'rotation'\nangle = 0");
  BOOST_TEST(mentions(report(rotation_interval(system)), "not ergodic"));
  BOOST_TEST(mentions(report(crosscheck(system, "0.000")), "not ergodic only the mean"));
}

// The mean displacement is within 0.4 exp(-2 pi) of 0.3 at every point.
BOOST_AUTO_TEST_CASE(a_phase_may_be_unbounded) {
  const System system = folded("x + 0.3 + 0.4*sin(2*pi*(x + w))", "kind = 'iid'\ncauchy = [0, 1]");
  const RotationInterval result = rotation_interval(system, {.width = 3});
  BOOST_TEST(agrees({result.least.enclosure.lower, result.greatest.enclosure.upper}, "0.3", "0.001"));
}

BOOST_AUTO_TEST_CASE(a_sweep_of_intervals_is_written_resumed_and_drawn) {
  const Scratch scratch;
  const std::string sweep =
      patient_sweep_command + "$E/arnold.toml --vary b=0:0.6:3 --vary k=0:4:3 --width 1e-3 --output s.csv";
  BOOST_TEST(scratch.run(sweep + " --interval --plot s.svg").exit == 0);
  const std::string whole = scratch.read("s.csv");
  BOOST_TEST(whole.starts_with(
      "b,k,least_lower,least_upper,least_exact,greatest_lower,greatest_upper,greatest_exact,status"));
  BOOST_TEST(mentions(whole, "\n0.3,2,0,0,0,0.33333333333333333333,0.33333333333333333334,1/3,done"));
  BOOST_TEST(mentions(scratch.read("s.svg"), "greatest"));
  scratch.write("s.csv", whole.substr(0, whole.size() / 2));
  BOOST_TEST((scratch.run(sweep + " --interval").exit == 0 && scratch.read("s.csv") == whole));
  BOOST_TEST((scratch.run(sweep).exit == 2 && scratch.read("s.csv") == whole));
  BOOST_TEST(scratch
                 .run(patient_sweep_command +
                      "$E/arnold.toml --set k=2 --vary b=0:1:5 --interval --output t.csv --plot t.svg")
                 .exit == 0);
  BOOST_TEST(mentions(scratch.read("t.svg"), "rotation interval"));
}

BOOST_AUTO_TEST_SUITE_END()
