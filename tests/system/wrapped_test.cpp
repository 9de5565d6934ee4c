#include "support/checked.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(wrapped_test)

const std::string through_cut = "mod(atan2(sin(2*pi*x), cos(2*pi*x) + 0.8)/(2*pi) + b, 1)";

System wrapped_over(const std::string& base, const std::string& map) {
  return system_of(base, "kind = 'formula'\nmap = '" + map + "'");
}

BOOST_AUTO_TEST_CASE(a_branch_cut_is_passed) {
  const Certified result = certify(System::from_map(through_cut).with("b", "0.35"));
  BOOST_TEST(present(result.exact) == "1/3");
  BOOST_TEST(mentions(report(result), "jumps by whole turns"));
  BOOST_TEST(is_verified(result));
  BOOST_TEST(mentions(refusal_of(System::from_map("atan2(sin(2*pi*x), cos(2*pi*x) + 0.8)/(2*pi)")),
                      "take the whole map modulo"));
  BOOST_TEST(mentions(refusal_of(System::from_map("mod(atan(2*tan(pi*x))/pi, 1)")), "atan2(k*sin(a), cos(a))"));
}

// The trace of the matrix is 3 cos(0.3 pi)/sqrt(2).
BOOST_AUTO_TEST_CASE(a_projective_map_has_its_closed_form) {
  const Certified result =
      reached(System::from_map("mod(ArcTan[Cos[Pi*x], 2*Sin[Pi*x]]/Pi + 0.3, 1)"), {.width = "1e-20"});
  BOOST_TEST(result.enclosure.contains("acos(3*cos(0.3*pi)/sqrt(8))/pi"));
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(each_way_to_jump_gives_the_value_of_the_plain_lift) {
  const std::string wave = " + 0.1*sin(2*pi*x)";
  const std::vector<std::pair<std::string, std::string>> twins{
      {"mod(mod(x + w, 1)" + wave + ", 1)", "x + w" + wave},
      {"frac(x + w - floor(x + w) + 2*(x^2 > w)" + wave + ")", "x + w" + wave},
      {"fmod(if(x + w < 1/2, x + w + 1, x + w)" + wave + ", 1)", "x + w" + wave},
      {"mod(x + w + 0.1*sin(2*pi*mod(x + w, 1)), 1, -1/2)", "x + w + 0.1*sin(2*pi*(x + w))"},
      {"mod(if(x < 1/2, 3*x/2, x/2 - 1/2) + w, 1)", "if(x < 1/2, 3*x/2, x/2 + 1/2) + w"},
      {"mod(if(x <= 1/2, x/2, x/2 - 0.8) + w, 1)", "mod(if(x <= 1/2, x/2, x/2 + 0.2) + w, 1)"},
      {"mod(atan2(sin(2*pi*(x + w)), cos(2*pi*(x + w)) + 0.5)/(2*pi), 1)",
       "x + w - atan(sin(2*pi*(x + w))/(2 + cos(2*pi*(x + w))))/(2*pi)"}};
  for (const std::string& base :
       {golden_rotation, std::string("kind = 'periodic'\nvalues = [0.15, 0.7, 1.45]")}) {
    for (const auto& [jumping, plain] : twins) {
      const CertifyOptions options{.width = "2e-3", .lift = Lift::standard()};
      const Certified result = reached(wrapped_over(base, jumping), options);
      BOOST_TEST(overlap(result.enclosure, reached(wrapped_over(base, plain), options).enclosure), jumping);
      BOOST_TEST(is_verified(result), jumping);
      // A chart that turns with w takes long to prove regular at each single point.
      if (base == golden_rotation && jumping.starts_with("mod(atan2")) continue;
      const CountOptions orbit{.orbit = {.steps = 200, .x0 = "0.123"}};
      BOOST_TEST(count(wrapped_over(base, jumping), orbit).binary.lower ==
                     count(wrapped_over(base, plain), orbit).binary.lower,
                 jumping);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_continuous_lift_agrees_with_the_formula_at_zero) {
  const CertifyOptions continuous{.lift = Lift::continuous()};
  BOOST_TEST(present(certify(System::from_map(through_cut).with("b", "2.35"), continuous).exact) == "7/3");
  BOOST_TEST(present(certify(System::from_map("mod(mod(x + 2.25, 1) + 3, 1)"), continuous).exact) == "13/4");
  const System noisy =
      wrapped_over("kind = 'iid'\nuniform = [-0.05, 0.05]", "mod(mod(x + w, 1) - 0.1*sin(2*pi*x), 1)");
  BOOST_TEST(mentions(error_of([&] { std::ignore = certify(noisy, continuous); }), "no continuous lift"));
  const Certified standard = certify(noisy, {.width = "1e-2"});
  BOOST_TEST((standard.enclosure.contains("1/2") && !standard.continuous));
  BOOST_TEST(mentions(report(standard), "No continuous lift"));
}

BOOST_AUTO_TEST_CASE(a_constant_map_keeps_its_meaning_or_is_refused) {
  BOOST_TEST(present(certify(System::from_map("mod(0.7 + floor(2*x), 1)")).exact) == "1");
  BOOST_TEST(mentions(refusal_of(System::from_map("mod(0.7 + floor(3*x), 1)")), "constant on the circle"));
}

BOOST_AUTO_TEST_CASE(other_degrees_and_drops_are_still_refused) {
  for (const std::string map : {"mod(atan2(sin(4*pi*x), cos(4*pi*x) + 0.3)/(2*pi), 1)", "mod(mod(2*x, 1), 1)"})
    BOOST_TEST(mentions(refusal_of(System::from_map(map)), "degree 2"), map);
  BOOST_TEST(mentions(refusal_of(System::from_map("mod(1.1*x - 0.1*(x >= 1/2), 1)")), "'monotone' is false"));
  // Half of a whole jump is a real one.
  BOOST_TEST(mentions(refusal_of(System::from_map("mod(x/2 + atan2(sin(2*pi*x), cos(2*pi*x))/(4*pi), 1)")),
                      "'monotone'"));
}

BOOST_AUTO_TEST_CASE(a_map_that_folds_loses_just_its_whole_jumps) {
  const RotationInterval result =
      rotation_interval(System::from_map("mod(mod(x + 0.3, 1) + sin(2*pi*x)/pi, 1)"));
  BOOST_TEST((present(result.least.exact) == "0" && present(result.greatest.exact) == "1/3"));
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(a_fold_whose_lift_would_hang_on_its_spelling_is_refused) {
  for (const std::string jump : {"(x >= 0.5) + 0.3*(x >= 0.5)", "(x^2 >= 0.5) + 0.3*(x^2 >= 0.5)"}) {
    const System system = System::from_map("mod(0.7*x + sin(2*pi*x)/pi + " + jump + ", 1)");
    BOOST_TEST(mentions(error_of([&] { std::ignore = rotation_interval(system); }), "how many whole turns"));
  }
}

// Both are homeomorphisms of the circle with a rotation number near 0.2725. With a drop left in, it would be 0.
BOOST_AUTO_TEST_CASE(a_moving_jump_is_never_taken_for_a_fold) {
  const std::string noise = "kind = 'iid'\nuniform = [0.4, 0.5]";
  const System lift = wrapped_over(noise, "mod(floor(x + w) + frac(x + w)^2, 1)");
  for (const System& system : {lift, wrapped_over(noise, "mod(frac(x + w)^2, 1)")})
    BOOST_TEST(mentions(error_of([&] { std::ignore = certify(system, {"0.1"}); }), "how many whole turns"));
  const Certified assumed = certify(lift.assuming("monotone"), {"0.1"});
  BOOST_TEST(assumed.enclosure.contains("0.2725"));
}

BOOST_AUTO_TEST_CASE(a_cut_between_two_states_leaves_no_continuous_lift) {
  const CertifyOptions continuous{.width = "0.1", .lift = Lift::continuous()};
  for (const auto& [values, map] : std::vector<std::pair<std::string, std::string>>{
           {"[0.45, 0.55]", "mod(atan2(sin(2*pi*(x + w)), cos(2*pi*(x + w)))/(2*pi), 1)"},
           {"[0.45, 0.9]", "mod(atan2(sin(2*pi*(x + w)), cos(2*pi*(x + w)))/(2*pi), 1)"},
           {"[-0.05, 0.05]", "mod(mod(x + w - 0.1*sin(2*pi*x), 1), 1)"}}) {
    const System system = wrapped_over("kind = 'iid'\nvalues = " + values, map);
    BOOST_TEST(mentions(error_of([&] { std::ignore = certify(system, continuous); }), "no continuous lift"),
               map);
  }
  const System uncut =
      wrapped_over("kind = 'iid'\nvalues = [0.25, 1.25]", "mod(atan2(sin(2*pi*x), cos(2*pi*x))/(2*pi) + w, 1)");
  BOOST_TEST(certify(uncut, continuous).enclosure.contains("3/4"));
}

BOOST_AUTO_TEST_CASE(a_branch_is_not_asked_to_be_defined_outside_its_guard) {
  BOOST_TEST(certify(System::from_map("mod(if(x > 0.5, x + 0.3 + 0*sqrt(x - 0.5), x + 0.3), 1)"))
                 .enclosure.contains("0.3"));
}

BOOST_AUTO_TEST_CASE(a_family_has_its_tongue) {
  const Solved tongue = solve(System::from_map(through_cut).with("b", "0.35"),
                              {.parameter = "b", .value = "1/3", .between = {{"0.3", "0.4"}}, .width = "1e-4"});
  BOOST_TEST(tongue.set.locked);
  BOOST_TEST(is_verified(tongue));
}

BOOST_AUTO_TEST_SUITE_END()
