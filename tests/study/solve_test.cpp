#include "support/checked.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(solve_test)

// The ends are formulas, or decimals that are good to `error`.
LevelSet expect_ends(const System& system, const SolveOptions& options, const std::string& left,
                     const std::string& right, const std::string& error = "0") {
  const Solved result = solve(system, options);
  const std::string width = options.width.value_or("1e-9").text();
  BOOST_TEST((result.stop == Stop::done && result.set.taken == Taken::yes), report(result));
  BOOST_TEST((is_within(present(result.set.left), width) && agrees(*result.set.left, left, error)),
             report(result));
  BOOST_TEST((is_within(present(result.set.right), width) && agrees(*result.set.right, right, error)),
             report(result));
  BOOST_TEST(result.set.locked == (left != right));
  BOOST_TEST(is_verified(result));
  return result.set;
}

BOOST_AUTO_TEST_CASE(tongues_have_their_known_edges) {
  const System map = example("arnold");
  expect_ends(map, {.parameter = "b", .value = 0, .width = "1e-60"}, "-1/(4*pi)", "1/(4*pi)");
  expect_ends(map, {.parameter = "b", .value = -6, .width = "1e-20", .accelerate = 3}, "-2 - 1/(4*pi)",
              "-2 + 1/(4*pi)");
  expect_ends(map.with("k", 1), {.parameter = "b", .value = "1/3", .width = "1e-30"},
              "0.33666500673079392496899187098438196", "0.36722449875089161198753709931129332", "1e-34");
  expect_ends(System::from_map("x - b + abs(x - 1/3)/2 - x/6"),
              {.parameter = "b", .value = 0, .width = "1e-25"}, "-1/18", "1/6");
  expect_ends(System::from_map("x + b"), {.parameter = "b", .value = "2/7", .width = "1e-25"}, "2/7", "2/7");
}

BOOST_AUTO_TEST_CASE(a_thin_tongue_is_measured_without_a_width) {
  const LevelSet set = solve(example("arnold").with("k", "0.2"), {.parameter = "b", .value = "7/23"}).set;
  BOOST_TEST((set.locked && is_within({present(set.left).lower, present(set.right).upper}, "1e-12")));
  for (const auto& [end, sign] :
       {std::pair(set.left->upper.decimal(), 1), std::pair(set.right->lower.decimal(), -1)}) {
    const Certified inside = certify(example("arnold").with("k", "0.2").with("b", end), {.width = "1e-12"});
    BOOST_TEST(inside.enclosure.contains("7/23"), sign);
  }
}

BOOST_AUTO_TEST_CASE(irrational_values_are_found) {
  const std::string drive = "0.6145263876774487765559861747600442386030";
  expect_ends(example("arnold"), {.parameter = "b", .value = "golden", .width = "1e-25"}, drive, drive,
              "1e-39");
  expect_ends(example("arnold").with("k", 1), {.parameter = "b", .value = "golden"}, "0.60666106347",
              "0.60666106347", "1e-12");
}

// With the potential 1, -1, the bands are 1 <= |E| <= sqrt(5). The free operator has E = 2 cos(pi rho).
BOOST_AUTO_TEST_CASE(band_edges_are_found_with_open_and_closed_gaps) {
  const std::string fibre = "kind = 'schroedinger'\nenergy = 'E'\npotential = 'w'";
  const System open = system_of("kind = 'periodic'\nvalues = [1, -1]", fibre);
  expect_ends(open, {.parameter = "E", .value = "1/2", .width = "1e-25"}, "-1", "1");
  const LevelSet below =
      expect_ends(open, {.parameter = "E", .value = 0, .is_ids = true, .width = "1e-25"}, "-1000", "-sqrt(5)");
  BOOST_TEST(below.connected);
  const System closed = system_of("kind = 'periodic'\nvalues = [0, 0, 0, 0]", fibre);
  expect_ends(closed, {.parameter = "E", .value = "1/4", .is_ids = true, .width = "1e-25"}, "-sqrt(2)",
              "-sqrt(2)");
  // The trace of one period, 2, -1, -1, is E^3 - 6 E - 2.
  const System thrice = system_of("kind = 'periodic'\nvalues = [2, -1, -1, 2, -1, -1, 2, -1, -1]", fibre);
  const std::string root = "2*sqrt(2)*cos(atan(sqrt(31))/3 - 2*pi/3)";
  expect_ends(thrice, {.parameter = "E", .value = "4/9", .width = "1e-25"}, root, root);
  const System doubled = system_of("kind = 'periodic'\nvalues = [1, -1, 1, -1]", fibre);
  expect_ends(doubled, {.parameter = "E", .value = "1/4", .width = "1e-25"}, "sqrt(3)", "sqrt(3)");
}

BOOST_AUTO_TEST_CASE(forced_and_noisy_systems_are_solved) {
  const std::string lloyd = "kind = 'schroedinger'\nenergy = 'E'\npotential = 'w'";
  expect_ends(system_of("kind = 'iid'\ncauchy = [0.3, 1]", lloyd),
              {.parameter = "E", .value = "1/2", .width = "1e-7"}, "0.3", "0.3");
  const Solved gap =
      solve(example("fibonacci"), {.parameter = "E", .value = "golden", .is_ids = true, .width = "1e-10"});
  const Plateau plateau =
      present(find_plateau(example("fibonacci"), {.parameter = "E", .at = "1.3", .width = "1e-6"}).plateau);
  BOOST_TEST((gap.set.locked && agrees(present(gap.set.left), plateau.from, "1e-6") &&
              agrees(present(gap.set.right), plateau.to, "1e-6")));
  BOOST_TEST(is_verified(gap));
}

// There is a fixed point just when |k| >= pi/10.
BOOST_AUTO_TEST_CASE(a_family_that_is_not_monotone_needs_a_range) {
  const System map = example("arnold").with("b", "0.05");
  BOOST_TEST(
      mentions(error_of([&] { std::ignore = solve(map, {.parameter = "k", .value = 0}); }), "--between"));
  BOOST_TEST(
      !expect_ends(map, {.parameter = "k", .value = 0, .between = Between{0, 1}}, "pi/10", "1").connected);
  expect_ends(map, {.parameter = "k", .value = 0, .between = Between{"-0.9", "0.3"}, .width = "1e-6"}, "-0.9",
              "-pi/10");
  const System twice = System::from_map("x + b^2");
  expect_ends(twice, {.parameter = "b", .value = "1/2", .between = Between{-1, 2}}, "-sqrt(1/2)", "sqrt(1/2)");
}

BOOST_AUTO_TEST_CASE(a_value_that_is_not_taken_is_not_claimed) {
  for (const Solved& result :
       {solve(example("arnold"), {.parameter = "b", .value = "1/2", .between = Between{0, "0.4"}}),
        solve(example("arnold"), {.parameter = "b", .value = "1/2", .between = Between{"0.6", 1}}),
        solve(example("arnold"), {.parameter = "k", .value = "1/2", .between = Between{-1, 1}}),
        solve(example("almost-mathieu"), {.parameter = "E", .value = "1.5", .is_ids = true})}) {
    BOOST_TEST((result.set.taken == Taken::never && !result.set.left && result.stop == Stop::done),
               report(result));
    BOOST_TEST(mentions(report(result), "never"));
    BOOST_TEST(is_verified(result));
  }
  // The rotation number is 0 below b = 1/2, and at least 1/2 from there on.
  const Solved jump = solve(System::from_map("floor(2*x)/2 + b"), {.parameter = "b", .value = "1/4"});
  BOOST_TEST(
      (jump.set.taken == Taken::undecided && !jump.set.locked && present(jump.set.left).contains("1/2")));
  BOOST_TEST((mentions(jump.notes.back(), "jump over") && is_verified(jump)));
}

BOOST_AUTO_TEST_CASE(a_root_just_past_the_range_or_a_near_miss_is_no_solution) {
  for (const auto& [map, to, width] :
       std::vector<std::array<std::string, 3>>{{"x + 2.6648^2 - p^2", "2.6647", "1e-9"},
                                               {"x + 9 - p^2 + 0*sqrt(2.6647 - p)", "2.6647", "1e-9"},
                                               {"x + (p - 0.761)^2 + 1e-9", "1.24", "0.01"}}) {
    const Solved result =
        solve(System::from_map(map).with("p", 0),
              {.parameter = "p", .value = 0, .between = Between{"-0.33", to}, .width = width});
    BOOST_TEST((result.set.taken == Taken::never || (result.set.taken == Taken::undecided && width == "0.01")),
               report(result));
    BOOST_TEST(is_verified(result), map);
  }
}

BOOST_AUTO_TEST_CASE(bad_questions_are_refused) {
  for (const auto& [options, cause] : std::vector<std::pair<SolveOptions, std::string>>{
           {{.parameter = "b", .value = "b/2"}, "must not depend"},
           {{.parameter = "b", .value = "1/2", .is_ids = true}, "schroedinger"},
           {{.parameter = "b", .value = 0, .between = Between{1, 0}}, "less than"},
           {{.parameter = "k", .value = 0, .between = Between{0, 2}}, "monotone"},
           {{.parameter = "c", .value = 0}, "c"}}) {
    BOOST_TEST(mentions(error_of([asked = options] { std::ignore = solve(example("arnold"), asked); }), cause));
  }
}

BOOST_AUTO_TEST_CASE(an_interrupted_search_claims_only_what_it_has_proved) {
  int polls = 0;
  const Solved result =
      solve(example("arnold"),
            {.parameter = "b", .value = 0, .width = "1e-60", .control = {.threads = 1, .interrupted = [&] {
                                                                           return ++polls > 100;
                                                                         }}});
  BOOST_TEST((result.stop == Stop::interrupted && present(result.set.left).contains("-1/(4*pi)") &&
              present(result.set.right).contains("1/(4*pi)")));
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(plateaus_have_edges_to_many_digits) {
  const PlateauSearch search =
      find_plateau(example("arnold").with("k", 1), {.parameter = "b", .at = "0.35", .width = "1e-30"});
  const Plateau plateau = present(search.plateau);
  const Enclosure left{LowerBound(present(plateau.differs_below)), UpperBound(plateau.from)};
  const Enclosure right{LowerBound(plateau.to), UpperBound(present(plateau.differs_above))};
  BOOST_TEST((is_within(left, "1e-30") && agrees(left, "0.33666500673079392496899187098438196", "1e-34")));
  BOOST_TEST((is_within(right, "1e-30") && agrees(right, "0.36722449875089161198753709931129332", "1e-34")));
  BOOST_TEST(is_verified(search));
}

BOOST_AUTO_TEST_CASE(tongues_are_followed_resumed_and_drawn) {
  const Tongues tongues = solve_along(example("arnold"), {.parameter = "b",
                                                          .values = {0, "1/2"},
                                                          .along = Axis{"k", 0, "1.5", 4},
                                                          .control = {.time_limit = std::chrono::hours(24)}});
  BOOST_REQUIRE(tongues.rows.size() == 8U);
  for (const TongueRow& row : tongues.rows) {
    BOOST_TEST(row.error.has_value() == (row.along == "1.5"));
    if (row.error || row.value != "0") continue;
    BOOST_TEST(present(present(row.set).right).contains(*row.along + "/(2*pi)"));
    BOOST_TEST(row.set->locked == (row.along != "0"));
  }
  const Scratch scratch;
  const std::string command =
      "$R solve $E/arnold.toml --time-limit 86400 --vary b --along k=0:1:3 --output t.csv --value ";
  BOOST_TEST(scratch.run(command + "-1/2,1/3 --plot t.svg").exit == 0);
  BOOST_TEST(mentions(scratch.read("t.svg"), "1/3"));
  const std::string whole = scratch.read("t.csv");
  scratch.write("t.csv", whole.substr(0, whole.size() / 2));
  BOOST_TEST((scratch.run(command + "-1/2,1/3").exit == 0 && scratch.read("t.csv") == whole));
  BOOST_TEST((scratch.run(command + "-1/2,1/3 --between -2:2").exit == 2 && scratch.read("t.csv") == whole));
}

BOOST_AUTO_TEST_SUITE_END()
