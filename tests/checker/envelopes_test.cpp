// The witness `envelopes`.
#include "checker/shape.hpp"
#include "checker/work.hpp"
#include "edge_support.hpp"

namespace rotcert::checker::test {
BOOST_AUTO_TEST_SUITE(envelopes)
namespace {

Json end_of(const std::string& lower, const std::string& upper, const Json& exact, const Json& inner,
            const Json& outer = nullptr) {
  return {{"lower", lower}, {"upper", upper}, {"exact", exact}, {"inner", inner}, {"outer", outer}};
}

Json folding(const Json& base, const Json& fibre, const Json& shape, const Json& least, const Json& greatest) {
  const Json witness{{"kind", "envelopes"},
                     {"shapes", Json::array({shape})},
                     {"least", least},
                     {"greatest", greatest},
                     {"filled", false}};
  Json certificate = certify(base, fibre, witness, "-9", "9");
  certificate["monotone"] = false;
  return certificate;
}

// The example of Lemma 20.2.
Json one_sine() {
  return folding(nullptr, {{"kind", "arnold"}, {"alpha", "2"}, {"beta", "0.3"}}, "sine",
                 end_of("0", "0", "0", an_orbit(a_return("0.6", 0), a_return("0.75", 0))),
                 end_of("0.33", "0.34", "1/3", an_orbit(a_return("0.9", 1, 3), a_return("0.91", 1, 3))));
}

using Intervals = std::vector<std::array<std::string, 2>>;

Json plan_of(const Intervals& rises, const std::string& slack) {
  Json list = Json::array();
  for (const auto& [from, to] : rises) list.push_back(Json::array({from, to}));
  return {{"rises", list}, {"slack", slack}};
}

Json plan_with_falls(const Intervals& rises, const Intervals& falls, const std::string& slack = "0") {
  Json plan = plan_of(rises, slack);
  plan["falls"] = plan_of(falls, slack)["rises"];
  return plan;
}

Json cut_at(const std::string& at, const Json& below, const Json& above) {
  return {{"axis", 0}, {"at", at}, {"below", below}, {"above", above}};
}

// Its claims are so loose that only the shape can fail.
Json shaped(const Json& base, const std::string& map, const Json& shape) {
  const Json line{{"kind", "line"}, {"scale_bits", 0}, {"depths", {{0}}}, {"lower", {{0}}}, {"upper", nullptr}};
  const Json witness = base.is_null()          ? an_orbit(a_return("0", -3), a_return("0", 3))
                       : base["kind"] == "iid" ? line
                                               : test::map("x")["witness"];
  const Json end = end_of("-9", "9", nullptr, witness, witness);
  return folding(base, formula(map), shape, end, end);
}

// Its peak is at 0.3559596987481578721691312529229810374553350812309541607912587...
Json two_harmonics(const std::string& peak, const std::string& slack) {
  return shaped(nullptr, "x + 0.3 + sin(2*pi*x)/4 + sin(4*pi*x)/100",
                plan_of({{"0", peak}, {"1 - " + peak, "1"}}, slack));
}

// F is 0, 3/4, 1/4 and 1 at 0, 1/4, 3/4 and 1.
constexpr const char* zigzag = "min(3*x, max(1 - x, 3*x - 2))";

double at_point(const Expr& lift, const Rational& x) {
  return arf_get_d(enclose(lift_at(lift, x), 64).lower.raw(), ARF_RND_NEAR);
}

// Compares the formulas with the extremes of F over a grid, and over points just beside it.
void expect_envelopes(const std::string& text, const Json& shape, double error) {
  constexpr int grid = 48;
  with_options({}, [&] {
    std::vector<Inequality> domain;
    const Expr map = meaning(parse(text), {{"x", Expr::variable(fibre_variable)}}, domain);
    const Envelopes found = shape == "sine" ? envelopes_of_sine(map, {})
                                            : envelopes_of_rises(Field::parse(shape.dump()), map, {}, {});
    for (const Side side : both_sides) {
      const int up = -inward(side);
      double record = -9;
      for (int i = -grid; i < grid; ++i) {
        for (const int nudge : {-1, 0, 1}) {
          const Rational x = up * (Rational(i, grid) + Rational(nudge, 1'000'000'000));
          record = std::max(record, up * at_point(map, x));
          if (i >= 0)
            BOOST_CHECK_MESSAGE(std::abs(up * at_point(found.inner[side], x) - record) < error,
                                text << " at " << x.text());
        }
      }
    }
  });
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_theorem_says_what_is_proved) {
  expect(
      one_sine(), Verdict::verified,
      "Then A equals 0, and lies in\n  [0, 0].\nB equals 1/3, and lies in\n  [0.33, 0.34].\nFrom every start");
  BOOST_CHECK(check(one_sine().dump()).text.find("Every value") == std::string::npos);
  expect(with(one_sine(), "/witness/filled", true), Verdict::verified, "Every value between occurs");
  expect(shaped(rotation_by("golden"), "x + w + sin(2*pi*x)", "sine"), Verdict::verified,
         "If the base is ergodic");
  expect(shaped({{"kind", "iid"}, {"normal", {"0", "1"}}}, "x + w + sin(2*pi*x)", "sine"), Verdict::verified,
         "For almost every w");
}

BOOST_AUTO_TEST_CASE(the_claims_are_checked) {
  expect(with(one_sine(), "/witness/greatest/exact", "0.335"), Verdict::refuted, "lower bound");
  expect(with(one_sine(), "/witness/greatest/exact", "0.333"), Verdict::refuted, "upper bound");
  expect(with(one_sine(), "/witness/greatest/lower", "0.334"), Verdict::refuted, "between the bounds");
  expect(with(one_sine(), "/witness/least", one_sine()["witness"]["greatest"]), Verdict::refuted, "orbit");
  expect(with(one_sine(), "/witness/greatest", one_sine()["witness"]["least"]), Verdict::refuted, "orbit");
  expect(with(one_sine(), "/lower", "0.1"), Verdict::refuted, "both ends");
  expect(with(one_sine(), "/upper", "0.3"), Verdict::refuted, "both ends");
  expect(with(one_sine(), "/exact", "0"), Verdict::malformed);
  expect(with(one_sine(), "/witness/least/inner", one_sine()["witness"]), Verdict::malformed, "unknown kind");
}

BOOST_AUTO_TEST_CASE(maps_without_shapes_are_monotone) {
  const Json bare = with(one_sine(), "/witness/shapes", nullptr);
  expect(bare, Verdict::malformed, "shapes");
  expect(with(bare, "/monotone", true), Verdict::refuted, "monotone");
  expect(with(one_sine(), "/monotone", true), Verdict::malformed, "shapes");
  expect(with(with(shaped(nullptr, "x + 0.3", "sine"), "/witness/shapes", nullptr), "/monotone", true),
         Verdict::verified, "its own lower and upper envelope");
}

BOOST_AUTO_TEST_CASE(the_formulas_are_the_envelopes) {
  for (const char* map : {"x + 0.3 + sin(2*pi*x)/3", "x - cos(2*pi*x + 1)/4", "x + sin(1/2 - 2*pi*x)/2",
                          "x + sin(2*pi*x)/7", "x + 0.3"})
    expect_envelopes(map, "sine", 0.005);
  expect_envelopes(zigzag, plan_of({{"0", "1/4"}, {"3/4", "1"}}, "0"), 1e-6);
  expect_envelopes("-(x == 1/2)/4", plan_of({{"1/2", "1/2"}, {"3/4", "1"}}, "0"), 1e-6);
  // The peak of one turn overshadows the start of the next.
  expect_envelopes("min(4*x, 3 - 2*x)", plan_of({{"0", "1/2"}}, "0"), 1e-6);
  expect_envelopes("max(-2*x, 4*x - 3)", plan_of({{"1/2", "1"}}, "0"), 1e-6);
  for (const char* map :
       {"if(x < 1/2, 2*x, 2*x - 1)", "if(x <= 1/2, 2*x, 2*x - 1)", "if(x <= 1/2, x/2, (x + 1)/2)",
        "x + (x == 1/2)/4", "x - (x == 1/2)/4", "x + (x == 0)/4", "x - (x == 0)/4", "if(x < 1/2, 4*x, x)"}) {
    expect_envelopes(map, plan_of({{"0", "1/2"}, {"1/2", "1"}}, "0"), 1e-6);
    expect_envelopes(map, plan_of({{"0", "1"}}, "0"), 1e-6);
  }
  expect_envelopes("if(x < 1/2, x, if(x < 3/4, 3/2 - x, x))",
                   plan_of({{"0", "1/2"}, {"1/2", "1/2"}, {"3/4", "1"}}, "0"), 1e-6);
}

BOOST_AUTO_TEST_CASE(a_fall_brings_its_limits_into_the_envelopes) {
  for (const char* map : {"x + 0.9 - 1.6*frac(2*x)", "if(x <= 1/2, -x, 2 - 3*x)", "if(x < 1/2, -x, 2 - 3*x)",
                          "if(x == 0, 0, 1 - 3*x)", "-x + (x == 1/2)", "-x - (x == 1/2)"}) {
    expect_envelopes(map, plan_with_falls({}, {{"0", "1"}}), 1e-6);
    expect_envelopes(map, plan_with_falls({{"0", "0"}, {"1/2", "1/2"}}, {{"0", "1/2"}, {"1/2", "1"}}), 1e-6);
  }
  for (const char* map : {zigzag, "if(x <= 1/4, x, if(x < 3/4, 1.3 - 2*x, x))"})
    expect_envelopes(map, plan_with_falls({{"0", "1/4"}, {"3/4", "1"}}, {{"1/4", "3/4"}}), 1e-6);
}

BOOST_AUTO_TEST_CASE(falls_are_checked) {
  const auto with_falls = [](const Intervals& rises, const Intervals& falls) {
    return shaped(nullptr, zigzag, plan_with_falls(rises, falls, "1"));
  };
  expect(with_falls({{"0", "1/4"}, {"3/4", "1"}}, {{"1/4", "0.4"}, {"0.6", "3/4"}}), Verdict::verified);
  expect(with_falls({}, {{"0.24", "3/4"}}), Verdict::refuted, "does not rise");
  expect(with_falls({}, {{"0.6", "0.7"}, {"0.3", "0.4"}}), Verdict::refuted, "in order");
  expect(with_falls({}, {{"0.7", "0.6"}}), Verdict::refuted, "in order");
  expect(with_falls({{"1/2", "1/2"}}, {{"0.4", "0.6"}}), Verdict::refuted, "in order");
  expect(shaped(nullptr, "x - 2*frac(x)", plan_with_falls({}, {{"1/2", "3/2"}}, "9")), Verdict::refuted,
         "in order");
  // The falls must reach the limits at both jumps.
  const std::string jump = "x + if(frac(x) <= 1/2, 0, 3/2 - 2*frac(x))";
  expect(shaped(nullptr, jump, plan_with_falls({{"0", "1/2"}}, {{"1/2", "0.6"}})), Verdict::refuted, "slack");
  expect(shaped(nullptr, jump, plan_with_falls({{"0", "1/2"}}, {{"1/2", "1"}})), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(a_sine_must_be_alone) {
  for (const char* map : {"x + sin(4*pi*x)", "x + sin(2*pi*x)^3", "x + sin(2*pi*x) + sin(4*pi*x)", zigzag})
    expect(shaped(nullptr, map, "sine"), Verdict::undecided, "one sine");
  expect(shaped(nullptr, "x", "cosine"), Verdict::malformed);
  // With F = x + k sin(2 pi x), F+(0) > 0 needs |k| > 0.73 if k > 0, and |k| > 0.16 if k < 0.
  const auto stays = [](const std::string& k) {
    const Json end = end_of("0", "0", "0", one_mark("0", "0", 0));
    return folding(rotation_by("golden"), formula("x + (" + k + ")*sin(2*pi*x)"), "sine", end, end);
  };
  expect(stays("0.7*w - 0.1"), Verdict::verified);
  expect(stays("0.7*w - 0.2"), Verdict::refuted, "marks");
  expect(stays("w - 0.1"), Verdict::refuted, "marks");
  expect(stays("-0.3*w"), Verdict::refuted, "marks");
}

BOOST_AUTO_TEST_CASE(rises_and_slack_are_checked) {
  const std::string peak = "0.355959698748157872169131252922981037455335081230954160791258";
  expect(two_harmonics(peak, "1e-118"), Verdict::verified);
  expect(two_harmonics(peak, "1e-124"), Verdict::refuted, "within the slack");
  expect(two_harmonics("0.356", "1"), Verdict::refuted, "does not fall");
  expect(two_harmonics("0.35", "-1"), Verdict::refuted, "not negative");
  expect(with(two_harmonics("0.35", "1"), "/witness/least/outer", nullptr), Verdict::malformed, "slack");
  const auto zigzag_with = [](const std::string& b, const std::string& a, const std::string& slack) {
    return shaped(nullptr, zigzag, plan_of({{"0", b}, {a, "1"}}, slack));
  };
  expect(zigzag_with("0.2", "0.8", "0.15"), Verdict::verified);
  expect(zigzag_with("0.2", "3/4", "0.149"), Verdict::refuted, "within the slack");
  expect(zigzag_with("1/4", "0.8", "0.149"), Verdict::refuted, "within the slack");
  expect(zigzag_with("1/4", "0.2", "1"), Verdict::refuted, "in order");
  expect(shaped(nullptr, zigzag, plan_of({{"3/4", "5/4"}}, "1")), Verdict::refuted, "in order");
  expect(shaped(nullptr, "x + (sin(2*pi*x) > 0.3)/4", plan_of({{"0", "1"}}, "0")), Verdict::undecided,
         "where the map is continuous");
  // One point of a gap is enough to spoil it, and so is the last gap.
  expect(shaped(nullptr, "x + (x == 1/2)", plan_of({{"0", "0.4"}, {"0.6", "1"}}, "0.5")), Verdict::refuted,
         "within the slack");
  expect(shaped(nullptr, zigzag, plan_of({{"0", "1/4"}}, "0.5")), Verdict::refuted, "within the slack");
}

BOOST_AUTO_TEST_CASE(the_outer_witness_bears_the_slack) {
  // The rises of x + 1/2 are the whole turn, so G = F.
  const auto with_slack = [](const std::string& slack, const char* key) {
    const Json half = an_orbit(a_return("0", 1, 2), a_return("0", 1, 2));
    Json certificate = shaped(nullptr, "x + 1/2", plan_of({{"0", "1"}}, slack));
    certificate["witness"][key] = end_of("0.5", "0.5", "1/2", half, half);
    return certificate;
  };
  expect(with_slack("0", "least"), Verdict::verified);
  expect(with_slack("1e-9", "least"), Verdict::refuted, "lower orbit");
  expect(with_slack("1e-9", "greatest"), Verdict::refuted, "upper orbit");
  expect(with(with_slack("0", "greatest"), "/witness/greatest/inner/lower/turns", 0), Verdict::refuted,
         "lower bound");
  expect(with(with_slack("0", "least"), "/witness/least/inner/upper/turns", 2), Verdict::refuted,
         "upper bound");
}

BOOST_AUTO_TEST_CASE(each_cell_has_its_own_plan) {
  const Json whole = plan_of({{"0", "1"}}, "0");
  const Json folded = plan_of({{"0", "1/4"}, {"3/4", "1"}}, "0");
  const std::string map = std::string("if(w < 1/2, x, ") + zigzag + ")";
  for (const Json& base : {rotation_by("golden"), Json{{"kind", "iid"}, {"normal", {"2", "3"}}},
                           Json{{"kind", "iid"}, {"cauchy", {"2", "3"}}}}) {
    const std::string smooth = "x + (1 + atan(w - 1/2)/2)*sin(2*pi*x)/(2*pi)";
    const Json rough = plan_of({}, "1");
    if (base["kind"] == "rotation") expect(shaped(base, map, cut_at("1/2", whole, folded)), Verdict::verified);
    expect(shaped(base, smooth, cut_at("0.49", whole, rough)), Verdict::verified);
    expect(shaped(base, smooth, cut_at("0.51", whole, rough)), Verdict::refuted, "does not fall");
  }
  const Json base = rotation_by("golden");
  expect(shaped(base, map, cut_at("0.4", whole, folded)), Verdict::refuted, "within the slack");
  expect(shaped(base, map, cut_at("1/2", cut_at("0.6", whole, whole), folded)), Verdict::refuted,
         "inside its cell");
  expect(shaped(nullptr, "x", cut_at("1/2", whole, whole)), Verdict::malformed, "finite");
  const Json laws{{"kind", "iid"}, {"laws", {{{"values", {"0", "1"}}}, {{"uniform", {"0", "1"}}}}}};
  expect(shaped(laws, "x + w1*w2", cut_at("1/2", whole, whole)), Verdict::verified);
  expect(shaped(laws, "x + w1*w2", cut_at("1/3", whole, whole)), Verdict::malformed, "listed value");
}

BOOST_AUTO_TEST_CASE(a_peak_counts_if_it_is_the_highest_for_some_w) {
  const auto stays = [](const std::string& height) {
    const Json end = end_of("0", "0", "0", one_mark("0", "0", 0));
    return folding(rotation_by("golden"), formula("x + (x == 1/4)*0.7*w + (x == 1/2)*(1 - w)*" + height),
                   plan_of({{"0", "1"}}, "0"), end, end);
  };
  expect(stays("0.45"), Verdict::verified);
  expect(stays("0.55"), Verdict::refuted, "marks");
}

BOOST_AUTO_TEST_CASE(a_branch_of_a_tree_misses_no_change_while_it_is_not_taken) {
  with_options({}, [] {
    const Scope scope{{"x", Expr::variable(fibre_variable)}, {"w", Expr::variable(first_axis)}};
    std::vector<Inequality> domain;
    Evaluator tree(meaning(parse("if(w < 4, if(w < 2, x + w, 2*x), 3*x)"), scope, domain), 64);
    const auto expect_range = [&](int from, int to, int least, int most) {
      tree.set(first_axis, {to_float(from), to_float(to)});
      const Interval& range = tree.value().range;
      BOOST_CHECK(to_rational(range.lower) == least && to_rational(range.upper) == most);
    };
    tree.set(fibre_variable, {to_float(10), to_float(10)});
    expect_range(0, 1, 10, 11);
    expect_range(5, 6, 30, 30);
    tree.set(fibre_variable, {to_float(100), to_float(100)});
    expect_range(5, 6, 300, 300);
    expect_range(-1, 0, 99, 100);
    expect_range(3, 4, 200, 300);
    expect_range(1, 2, 101, 200);
    BOOST_CHECK(tree.may_jump_in_base());
  });
}

BOOST_AUTO_TEST_CASE(a_witness_sees_the_slack_of_each_cell) {
  // Only the third cell has slack. From the cell of a direct witness, two steps visit it or do not.
  const auto cell = [](const char* slack) { return plan_of({{"0", "1"}}, slack); };
  const Json plan = cut_at("1/2", cut_at("1/4", cell("0"), cell("0")), cut_at("3/4", cell("1"), cell("0")));
  const auto from_cell = [&](int start) {
    Json certificate = shaped(rotation_by("1/4"), "x + 1/8", plan);
    const Json ends = Json::array({std::to_string(start), std::to_string(start + 1)});
    certificate["witness"]["greatest"]["outer"].update(
        {{"steps", 2}, {"grid_bits", 4}, {"axes", Json::array({Json::array({ends})})}, {"counts", {{0, 1}}}});
    return certificate;
  };
  for (const int start : {1, 13}) expect(from_cell(start), Verdict::verified);
  for (const int start : {5, 9}) expect(from_cell(start), Verdict::refuted, "count");
  expect(with(from_cell(1), "/witness/greatest/outer", nullptr), Verdict::malformed, "slack");
}

BOOST_AUTO_TEST_CASE(filled_needs_one_continuous_map) {
  const auto filled = [](const Json& certificate) { return with(certificate, "/witness/filled", true); };
  const Json whole = plan_of({{"0", "1"}}, "0");
  expect(filled(shaped(nullptr, "if(x < 1/2, x/2, 3*x/2 - 1/2)", whole)), Verdict::verified);
  for (const char* map : {"if(x < 1/2, 2*x, 2*x - 1)", "x + (x == 1/2)/4", "x - (x == 1/2)/4", "frac(x/2)"})
    expect(filled(shaped(nullptr, map, whole)), Verdict::refuted, "continuous in x");
  expect(filled(shaped(rotation_by("golden"), "x + w", "sine")), Verdict::undecided, "depend on w");
}

BOOST_AUTO_TEST_CASE(the_lift_is_that_of_the_map) {
  // F(0) = 0.3 + n, while F-(0) and F+(0) lie in other turns.
  for (const Json& base : {Json(), rotation_by("golden")}) {
    const auto lifted = [&](const std::string& beta, int turns) {
      const Json end = end_of("0", "0", "0", an_orbit(a_return("0", turns - 1), a_return("0", turns + 2)));
      Json certificate = folding(base, formula("x + " + beta + " - sin(2*pi*x)"), "sine", end, end);
      for (const char* key : {"least", "greatest"})
        certificate["witness"][key].update({{"lower", "-2"}, {"upper", "4"}, {"exact", nullptr}});
      certificate.update({{"lift", "standard"}, {"accelerate", 2}});
      return certificate;
    };
    const Json certificate = lifted("5.3", base.is_null() ? 0 : 5);
    expect(certificate, Verdict::verified, "2 times the mean rotation number");
    expect(with(certificate, "/witness/greatest/upper", "3.9"), Verdict::refuted, "sum");
    expect(with(certificate, "/witness/least/lower", "-1.9"), Verdict::refuted, "sum");
  }
}

BOOST_AUTO_TEST_CASE(an_envelope_is_as_bounded_as_its_witness_needs) {
  const Json noisy = shaped({{"kind", "iid"}, {"normal", {"0", "1"}}}, "x + w + sin(2*pi*x)", "sine");
  refuse(with(noisy, "/witness/least/inner", one_mark("0", "0", 0)), "2^21 turns");
  refuse(two_harmonics("0.35", "1e7"), "2^21 turns");
}

BOOST_AUTO_TEST_CASE(the_producers_certificates_check) {
  const auto over = [](const std::string& base, const std::string& map) {
    return base + "\nfibre = {kind = 'formula', map = '" + map + "'}";
  };
  const std::string golden = "base = {kind = 'rotation', angle = 'golden'}";
  for (const std::string& system :
       {over("", "x + 0.3 + sin(2*pi*x)/pi"), over("", "x + 0.3 + sin(2*pi*x)/4 + sin(4*pi*x)/10"),
        over("", "0.3 + if(x < 1/2, 1.5*x, 1.5*x - 0.5)"), over("", zigzag),
        over("", "x + 0.9 - 1.6*frac(2*x)"), over(golden, "x + 0.3 + cos(2*pi*w)*cos(2*pi*x + w)/3"),
        over(golden, "x + 0.3 + (0.25 + 0.05*sin(2*pi*w))*sin(2*pi*x) + sin(4*pi*x)/100"),
        over("base = {kind = 'iid', uniform = [0.2, 0.4]}", "x + w + sin(2*pi*x)/4")})
    expect(produce(system, "--width 1e-2", "interval"), Verdict::verified, "lower envelopes");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace rotcert::checker::test
