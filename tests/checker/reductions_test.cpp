// Reductions of matrices that are made by hand.
#include "smooth_support.hpp"

namespace rotcert::checker::test {
namespace {

// F(0) is in [0, 1), so rho is in [0, 1].
Json whole_turn(std::size_t axes) {
  return {{"lower", "0"},
          {"upper", "1"},
          {"witness",
           {{"kind", "direct"},
            {"steps", 1},
            {"grid_bits", 0},
            {"reach", {0, 1}},
            {"axes", std::vector(axes, Json::array())},
            {"counts", Json::array()}}}};
}

Json reduction(const std::vector<int>& axes, const std::vector<Terms>& frame, const std::string& form,
               const std::array<std::string, 2>& constants) {
  Json witness{{"kind", "reduction"},
               {"axes", axes},
               {"states_axis", nullptr},
               {"cover", std::vector<int>(axes.size(), 1)},
               {"windings", std::vector<int>(axes.size())},
               {"series", series(std::vector<int>(axes.size(), 64), {frame})},
               {"coarse", whole_turn(1)},
               {"rotation", nullptr},
               {"diagonal", nullptr}};
  return with(witness, "/" + form, Json::array({constants[0], constants[1]}));
}

// The free Schroedinger matrix at E = 1, with a potential added.
Json nearly_free(const std::string& potential) {
  const std::vector<Terms> frame{{{{0}, 0.5}}, {{{0}, -std::sqrt(0.75)}}, {{{0}, 1}}, {}};
  return certify(rotation_by("golden"), {{"kind", "schroedinger"}, {"energy", "1"}, {"potential", potential}},
                 reduction({0}, frame, "rotation", {"1", "1/3"}), "0.3333", "0.3334");
}

// R(pi (w + golden)) diag(2, 1/2) R(-pi w), which is reduced by half a turn on a double cover. Its lower left
// entry is 5 sin(pi golden)/4 + 3 sin(pi (2w + golden))/4, and so is positive.
Json twisted() {
  const std::vector<Terms> frame{{{{1}, 1}}, {{{1}, 0, 1}}, {{{1}, 0, -1}}, {{{1}, 1}}};
  Json witness = reduction({0}, frame, "diagonal", {"2", "1/2"});
  witness.update({{"cover", {2}}, {"windings", {2}}});
  return certify_exactly(rotation_by("golden"),
                         rows({"5/4*cos(pi*golden) + 3/4*cos(pi*(2*w + golden))",
                               "-5/4*sin(pi*golden) + 3/4*sin(pi*(2*w + golden))",
                               "5/4*sin(pi*golden) + 3/4*sin(pi*(2*w + golden))",
                               "5/4*cos(pi*golden) - 3/4*cos(pi*(2*w + golden))"}),
                         witness, "golden");
}

// Nearly diag(2, 1/2). The standard lift gains a turn wherever the lower left entry is negative.
Json sheared(const std::string& lower_left, const std::string& exact) {
  return certify_exactly(rotation_by("golden"), rows({"2", "0", "(" + lower_left + ")/1000", "1/2"}),
                         reduction({0}, {{{{0}, 1}}, {}, {}, {{{0}, 1}}}, "diagonal", {"2", "1/2"}), exact);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(reductions)

BOOST_AUTO_TEST_CASE(a_rotation_gives_an_enclosure) {
  expect(nearly_free("1e-7*cos(2*pi*w)"), Verdict::verified);
  refuse(nearly_free("0.001"), "bounds claimed");
  refuse(nearly_free("(1 - cos(2*pi*64*w))/100"));
  refuse(nearly_free("1e-30*w"), "periodic");
  refuse(nearly_free("1e-30*abs(cos(2*pi*w))"), "analytic");
  refuse(claiming(with(nearly_free("0"), "/witness/rotation/1", "2/3"), "0.6", "0.7"));
  refuse(with(nearly_free("0"), "/witness/rotation/0", "-1"), "positive");
  refuse(with(nearly_free("0"), "/witness/diagonal", {"2", "1"}), "just one");
  refuse(with(nearly_free("0"), "/system/fibre", formula("x + 1/3")), "matrix");
}

// With a column negated, B reduces the matrix to the opposite rotation.
BOOST_AUTO_TEST_CASE(the_frame_must_keep_the_orientation) {
  const Json mirrored = series({64}, {{{{{0}, 0.5}}, {{{0}, std::sqrt(0.75)}}, {{{0}, 1}}, {}}});
  refuse(claiming(with(with(nearly_free("0"), "/witness/series", mirrored), "/witness/rotation/1", "-1/3"),
                  "0.66", "0.67"),
         "near enough");
}

BOOST_AUTO_TEST_CASE(the_coarse_bounds_fix_the_whole_turns) {
  expect(with(nearly_free("0"), "/witness/rotation/1", "1/3 + 4"), Verdict::verified);
  refuse(claiming(nearly_free("0"), "1.3333", "1.3334"), "bounds claimed");
  refuse(with(nearly_free("0"), "/witness/coarse/upper", "1.5"), "whole number");
  const Json higher = with(with(nearly_free("0"), "/witness/coarse/lower", "1"), "/witness/coarse/upper", "2");
  refuse(claiming(higher, "1.3333", "1.3334"), "sum");
  Json doubled = nearly_free("0");
  doubled["witness"]["series"]["sheets"].push_back(doubled["witness"]["series"]["sheets"][0]);
  refuse(doubled, "whole number");
  refuse(with(nearly_free("0"), "/witness/coarse/witness", one_mark("0", "0", 0)), "direct");
}

BOOST_AUTO_TEST_CASE(a_diagonal_gives_the_winding_exactly) {
  expect(twisted(), Verdict::verified);
  expect(with(twisted(), "/lift", "continuous"), Verdict::verified);
  refuse(with(with(twisted(), "/witness/windings/0", -2), "/exact", "1 - golden"), "windings");
  refuse(with(with(twisted(), "/witness/windings/0", 1), "/exact", "golden/2"), "windings");
  refuse(with(with(twisted(), "/witness/cover/0", 4), "/exact", "golden/2"), "near enough");
  refuse(with(twisted(), "/witness/diagonal", {"1/2", "2"}), "decreases");
  refuse(with(twisted(), "/witness/diagonal", {"1.1", "1"}), "near enough");
}

// At the 64 nodes, a frame that makes 65 turns looks like one that makes a single turn.
BOOST_AUTO_TEST_CASE(no_winding_hides_between_the_nodes) {
  const Json fast = series({64}, {{{{{65}, 1}}, {{{65}, 0, 1}}, {{{65}, 0, -1}}, {{{65}, 1}}}});
  const Json certificate = with(with(twisted(), "/witness/series", fast), "/witness/cover/0", 130);
  refuse(with(certificate, "/exact", "golden/65"), "windings");
}

BOOST_AUTO_TEST_CASE(the_standard_lift_counts_its_jumps) {
  expect(sheared("sin(2*pi*w)", "1/2"), Verdict::verified);
  expect(sheared("sin(2*pi*w) - 1/2", "2/3"), Verdict::verified);
  expect(sheared("sin(2*pi*(w + golden)) + 1/2", "1/3"), Verdict::verified);
  refuse(sheared("sin(2*pi*w)", "0"));
  refuse(sheared("sin(2*pi*w) - 1/2", "1/3"));
  // 1/2 + asin(0.3)/pi.
  const Json inexact = sheared("sin(2*pi*w) - 0.3", "0");
  expect(claiming(inexact, "0.59698668402067", "0.59698668402068"), Verdict::verified);
  refuse(claiming(inexact, "0.59698668402068", "0.59698668402069"));
}

BOOST_AUTO_TEST_CASE(states_need_the_standard_lift) {
  const std::vector<Terms> identity{{{{}, 1}}, {}, {}, {{{}, 1}}};
  const auto turn = [](const std::string& angle) {
    return rows(
        {"cos(pi*" + angle + ")", "-sin(pi*" + angle + ")", "sin(pi*" + angle + ")", "cos(pi*" + angle + ")"});
  };
  const Json witness = with(reduction({}, identity, "rotation", {"1", "1/3"}), "/states_axis", 0);
  const Json certificate = certify(rotation_by("1/2"), turn("(1/3)"), witness, "0.3333", "0.3334");
  expect(certificate, Verdict::verified);
  refuse(with(certificate, "/lift", "continuous"), "standard lift");
  refuse(with(certificate, "/system/fibre", turn("if(w < 1/2, 1/3, 1/4)")), "sheets");
}

BOOST_AUTO_TEST_CASE(a_plateau_may_not_shift_a_reduction) {
  Json witness = reduction({}, {{{{}, 2}}, {{{}, 1}}, {{{}, 1}}, {{{}, 2}}}, "diagonal", {"2", "1/2"});
  const auto back = [](const std::string& start) {
    return Json{{"start", start}, {"turns", 0}, {"periods", 1}, {"bits", 53}};
  };
  witness["coarse"] = {{"lower", "0"},
                       {"upper", "0"},
                       {"witness", {{"kind", "orbit"}, {"lower", back("0")}, {"upper", back("1/4")}}}};
  const Json side{{"at", "2.51"}, {"shift", "0"}, {"witness", witness}};
  const Json plateau{{"kind", "plateau"},
                     {"parameter", "E"},
                     {"from", "2.5"},
                     {"to", "2.51"},
                     {"beyond", Json::array()},
                     {"spans", {{{"to", "2.51"}, {"lower", side}, {"upper", with(side, "/at", "2.5")}}}}};
  Json certificate =
      certify_exactly(nullptr, {{"kind", "schroedinger"}, {"energy", "E"}, {"potential", "0"}}, plateau, "0");
  certificate["system"]["parameters"]["E"] = "0";
  expect(certificate, Verdict::verified);
  refuse(with(certificate, "/witness/spans/0/lower/shift", "-1/4"), "shift");
}

// On the first part all three matrices are the identity, but one of their continuous lifts is x + 2.
BOOST_AUTO_TEST_CASE(a_lift_that_was_followed_across_a_part_is_not_reduced) {
  expect(Json::parse(fault("followed-across-a-part.json")), Verdict::malformed, "action of a matrix");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
