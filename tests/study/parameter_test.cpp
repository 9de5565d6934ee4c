#include "study/family/extremes.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(parameter_test)

SweepOptions grid(const std::string& output) {
  return {.axes = {{"b", 0, 1, 41}}, .width = "1e-8", .output = output};
}

BOOST_AUTO_TEST_CASE(rows_agree_with_single_runs_and_failures_are_marked) {
  const Swept swept =
      patient_sweep(example("arnold"), {.axes = {{"k", "0.9", "1.1", 3}, {"b", "0.6", "0.3", 4}}});
  BOOST_TEST((swept.rows[5].values == std::vector<std::string>{"1", "0.5"} && swept.rows[5].exact == "1/2" &&
              swept.stop == Stop::out_of_reach));
  for (const SweepRow& row : swept.rows) {
    BOOST_TEST(row.error.has_value() == (row.values[0] == "1.1"));
    if (row.error) continue;
    BOOST_TEST(is_within(row.enclosure.value(), "1e-6"));
    BOOST_TEST(overlap(row.enclosure.value(),
                       reached(example("arnold").with("k", row.values[0]).with("b", row.values[1])).enclosure));
    BOOST_TEST((row.trends[0] == Trend::unknown &&
                row.trends[1] == (row.values[1] == "0.3" ? Trend::unknown : Trend::falling)));
  }
}

BOOST_AUTO_TEST_CASE(neighbours_tighten_each_other_only_along_a_proved_trend) {
  const Swept close =
      patient_sweep(example("staircase"), {.axes = {{"a", "0.3", "0.30001", 21}}, .width = "1e-2"});
  for (const SweepRow& row : close.rows) BOOST_TEST(is_within(row.enclosure.value(), "1e-2"));
  for (std::size_t i = 1; i < close.rows.size(); ++i) {
    BOOST_TEST(close.rows[i - 1].enclosure.value().lower.to_double() <=
               close.rows[i].enclosure.value().lower.to_double());
    BOOST_TEST(close.rows[i - 1].enclosure.value().upper.to_double() <=
               close.rows[i].enclosure.value().upper.to_double());
  }
  // The standard lift drops by a turn at b = 1.
  const Swept wrapped =
      patient_sweep(example("arnold"), {.axes = {{"b", "0.5", "1.4", 4}}, .lift = Lift::standard()});
  BOOST_TEST((wrapped.rows[0].trends[0] == Trend::rising && wrapped.rows[1].trends[0] == Trend::unknown &&
              wrapped.rows[2].trends[0] == Trend::rising));
}

// The rows need the assumption only for a true identity. The slope in a is negative, but for a jump up.
BOOST_AUTO_TEST_CASE(an_assumption_at_the_rows_does_not_hide_a_pole_between_them) {
  const auto with_assumption = [](const std::string& alpha, const std::string& beta) {
    return system_of(golden_rotation, arnold(alpha, beta + " + 0*sqrt(sin(1)^2 + cos(1)^2 - 1)"))
        .assuming("domain");
  };
  const Swept swept = patient_sweep(with_assumption("0", "0.3 + 1e-7*atan(1/(a^2 - 2))"),
                                    {.axes = {{"a", "1.4", "1.43", 2}}, .width = "1e-3"});
  BOOST_TEST(
      (swept.assumptions == std::vector<std::string>{"domain"} && swept.rows[0].trends[0] == Trend::unknown));
  // A rigid rotation turns by beta.
  for (const SweepRow& row : swept.rows) BOOST_TEST(is_within(row.enclosure.value(), "1e-3"));
  BOOST_TEST(swept.rows[0].enclosure.value().contains("0.3 + 1e-7*atan(1/(1.4^2 - 2))"));
  BOOST_TEST(swept.rows[1].enclosure.value().contains("0.3 + 1e-7*atan(1/(1.43^2 - 2))"));
  const auto trend_of = [&](const std::string& beta) {
    return patient_sweep(with_assumption("0.9", beta), {.axes = {{"a", 0, "3.2", 2}}, .width = "1e-3"})
        .rows[0]
        .trends[0];
  };
  BOOST_TEST((trend_of("0.14*atan(tan(a))") == Trend::unknown && trend_of("0.01*a") == Trend::rising));
}

BOOST_AUTO_TEST_CASE(a_cut_file_resumes_to_the_same_rows) {
  const Scratch scratch;
  BOOST_TEST(patient_sweep(example("arnold"), grid(scratch.path("a.csv"))).computed == 41U);
  const std::string whole = scratch.read("a.csv");
  for (const std::size_t kept :
       {std::size_t{0}, std::size_t{5}, whole.size() / 2, whole.size() - 1, whole.size()}) {
    const std::string part = whole.substr(0, kept);
    const auto rows = std::max<std::ptrdiff_t>(std::ranges::count(part, '\n') - 1, 0);
    BOOST_TEST(patient_sweep(example("arnold"), grid(scratch.write("b.csv", part))).computed ==
               static_cast<std::size_t>(41 - rows));
    BOOST_TEST(scratch.read("b.csv") == whole);
  }
}

BOOST_AUTO_TEST_CASE(other_files_are_never_overwritten) {
  const Scratch scratch;
  std::ignore = patient_sweep(example("arnold").with("k", "0.6"), grid(scratch.path("other.csv")));
  std::ignore = patient_sweep(example("arnold"), grid(scratch.path("own.csv")));
  std::string edited = scratch.read("own.csv");
  edited.replace(edited.find(",0.29"), 5, ",0.28");
  for (const std::string& content :
       {scratch.read("other.csv"), edited, std::string("my notes"), std::string("b,value\n1,2\n")}) {
    BOOST_TEST(mentions(error_of([&] {
                          std::ignore = patient_sweep(example("arnold"), grid(scratch.write("x.csv", content)));
                        }),
                        "left as it is"));
    BOOST_TEST(scratch.read("x.csv") == content);
  }
}

// Tower counts coincide at a = 0.195 and a = 0.2.
BOOST_AUTO_TEST_CASE(the_plateau_of_example_10) {
  const Plateau plateau = find_plateau(example("staircase"), {"a", "0.2", "1e-4"}).plateau.value();
  BOOST_TEST(
      (plateau.exact == "9 - 9*u - 5*v" && std::stod(plateau.from) < 0.195 && std::stod(plateau.to) > 0.2));
  BOOST_TEST(std::stod(plateau.differs_above.value()) - std::stod(plateau.to) <= 1e-4);
}

// Floating point, good to 1e-10: where F(F(x)) = x + 1 has a double root.
BOOST_AUTO_TEST_CASE(the_edges_of_a_tongue_are_enclosed) {
  const Plateau plateau = find_plateau(example("arnold").with("k", 1), {"b", "0.5", "1e-8"}).plateau.value();
  BOOST_TEST(
      agrees({LowerBound(plateau.differs_below.value()), UpperBound(plateau.from)}, "0.4630172234", "1e-9"));
  BOOST_TEST(
      agrees({LowerBound(plateau.to), UpperBound(plateau.differs_above.value())}, "0.5369827766", "1e-9"));
  BOOST_TEST(is_within({LowerBound(plateau.differs_below.value()), UpperBound(plateau.from)}, "1e-8"));
  BOOST_TEST(is_within({LowerBound(plateau.to), UpperBound(plateau.differs_above.value())}, "1e-8"));
}

// A fixed point exists just while |b| <= |k| / (2 pi), so the plateau in k starts at 0.2 pi.
BOOST_AUTO_TEST_CASE(a_family_that_is_not_monotone_has_plateaus_too) {
  const Plateau plateau =
      find_plateau(example("arnold").with("b", "0.1"), {"k", "0.8", "1e-4"}).plateau.value();
  const Enclosure edge{LowerBound(plateau.differs_below.value()), UpperBound(plateau.from)};
  BOOST_TEST((edge.contains("0.2*pi") && is_within(edge, "1e-4")));
  BOOST_TEST((std::stod(plateau.from) < 0.6285 && std::stod(plateau.to) <= 1 && !plateau.differs_above));
}

BOOST_AUTO_TEST_CASE(plateaus_of_matrices_and_narrow_ones_are_found) {
  BOOST_TEST(find_plateau(example("staircase"), {"a", "0.2", "0.1"}).plateau.has_value());
  // The eigenvalues are real and apart for t > -1/2, and the determinant is positive for t < 2.
  const Plateau real =
      find_plateau(system_of("", "kind = 'matrix'\nentries = [[2, 't'], ['1 + t', 3]]"), {"t", "0.5", "0.1"})
          .plateau.value();
  BOOST_TEST(
      (real.exact == "0" && std::stod(real.from) < -0.4 && std::stod(real.to) > 1.9 && std::stod(real.to) < 2));
  // The spectrum lies within 2 + 2|l| of 0, and a half turn of w changes the sign of l.
  const System coupled =
      system_of(golden_rotation, "kind = 'schroedinger'\nenergy = 3\npotential = '2*l*cos(2*pi*w)'");
  const Plateau gap = find_plateau(coupled, {"l", "0.2", "0.1"}).plateau.value();
  BOOST_TEST((std::stod(gap.to) > 0.5 && std::stod(gap.to) < -std::stod(gap.differs_below.value()) &&
              -std::stod(gap.from) < std::stod(gap.differs_above.value())));
}

BOOST_AUTO_TEST_CASE(a_bound_on_a_slope_holds_at_its_narrow_peak) {
  const std::string formula = "(x - w)/(1 + 10000*(w - 1/pi)^2)";
  const core::Expr slope =
      core::meaning_of(core::parse_formula(formula), formula,
                       {{"w", core::Expr(core::Variable::w)}, {"x", core::Expr(core::Variable::x)}})
          .value;
  for (const int sign : {1, -1}) {
    const core::Rational bound =
        core::largest_size_on(sign * slope, {{core::Variable::w, 0, 1}, {core::Variable::x, 0, 1}}).value();
    BOOST_TEST((core::is_surely_less(core::constant_of("1 - 1/pi"), bound) && bound < 2));
  }
}

BOOST_AUTO_TEST_CASE(a_plateau_is_never_carried_across_a_gap_in_it) {
  const System bump = System::from_map("x + sin(2*pi*x)/8 + max(0, 0.5 - 1000*abs(a - 0.3))");
  // The fixed point goes where the bump passes 1/8, at a = 0.299625.
  const double end = std::stod(find_plateau(bump, {"a", "0.2", "1e-3"}).plateau.value().to);
  BOOST_TEST((end > 0.298 && end <= 0.299625));
}

BOOST_AUTO_TEST_CASE(no_plateau_is_an_honest_answer) {
  for (const PlateauSearch& search : {find_plateau(example("staircase"), {"a", "0.1"}),
                                      find_plateau(System::from_map("x + b"), {"b", "0.5"})}) {
    BOOST_TEST((!search.plateau && search.stop == Stop::out_of_reach));
    BOOST_TEST(mentions(report(search), "No plateau"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
