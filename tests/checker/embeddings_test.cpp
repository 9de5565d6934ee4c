// Conjugacies and graphs that are made by hand.
#include <complex>
#include <numbers>

#include "checker/formula.hpp"
#include "checker/strip.hpp"
#include "checker/work.hpp"
#include "smooth_support.hpp"

namespace rotcert::checker::test {
namespace {

constexpr double golden_angle = std::numbers::phi - 1;

Json conjugacy(const std::vector<int>& axes, const std::string& step, const Json& sheets) {
  return {{"kind", "conjugacy"},    {"axes", axes},
          {"states_axis", nullptr}, {"slopes", std::vector<int>(axes.size())},
          {"step", step},           {"series", sheets}};
}

// K = theta, for x + 0.3 + `rest` over the golden rotation.
Json nearly_rigid(const std::string& rest, const std::string& lower = "0.29",
                  const std::string& upper = "0.31") {
  return certify(rotation_by("golden"), formula("x + 0.3 + " + rest),
                 conjugacy({0}, "0.3", series({16, 16}, {{{}}})), lower, upper);
}

// The term k with k(y + step) - k(y) = size * sin(2 pi j . y), where j . step = phase.
Term coboundary(const std::vector<int>& frequencies, double size, double phase) {
  const std::complex c = std::complex(0.0, -size) / (std::polar(1.0, 2 * std::numbers::pi * phase) - 1.0);
  return {frequencies, c.real(), c.imag()};
}

// Constant graphs just below and above the attracting point 1/2.
Json graphs(const std::vector<int>& axes, const std::vector<double>& levels = {0.5}) {
  Json witness{{"kind", "graphs"},
               {"axes", axes},
               {"states_axis", nullptr},
               {"cover", std::vector<int>(axes.size(), 1)},
               {"slopes", std::vector<int>(axes.size())},
               {"turns", 0}};
  for (const Side side : both_sides) {
    std::vector<std::vector<Terms>> sheets;
    sheets.reserve(levels.size());
    for (const double level : levels)
      sheets.push_back({{{std::vector<int>(axes.size()), level - inward(side) * 0.05}}});
    witness[name_of(side)] = series(std::vector<int>(axes.size(), 16), sheets);
  }
  return witness;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(embeddings)

BOOST_AUTO_TEST_CASE(a_nearly_rigid_map_is_its_own_conjugacy) {
  for (const std::string rest :
       {"0", "sin(2*pi*x)/10000", "sin(2*pi*(x + w))/10000", "sin(pi*w)^2/10000", "atan(cos(2*pi*w))/10000",
        "sqrt(2 + cos(2*pi*w))*log(3 + sin(2*pi*x))/100000", "exp(cos(2*pi*x))/(2 + sin(2*pi*w))^1.3/100000"})
    expect(nearly_rigid(rest), Verdict::verified);
  refuse(nearly_rigid("0.011"), "residual");
  refuse(nearly_rigid("-0.011"), "residual");
  refuse(nearly_rigid("0", "0.31", "0.32"));
  expect(with(nearly_rigid("1", "0.29", "0.31"), "/witness/step", "1.3"), Verdict::refuted);
  expect(with(with(nearly_rigid("1"), "/witness/step", "1.3"), "/lift", "standard"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(transforms_of_every_length_give_the_residual) {
  const Json fibre = formula("x + 0.3 + sin(2*pi*w1)/10 + sin(2*pi*(2*w1 - 3*w2))/20");
  const Terms k{coboundary({1, 0, 0}, 0.1, golden_angle),
                coboundary({2, -3, 0}, 0.05, 2 * golden_angle - 3 * std::numbers::sqrt2)};
  for (const std::vector<int>& grid : {std::vector{40, 48, 1}, {64, 80, 2}, {96, 40, 3}, {320, 256, 1}}) {
    const Json certificate =
        certify(rotation_by(Json::array({"golden", "sqrt(2)"})), fibre,
                conjugacy({0, 1}, "0.3", series(grid, {{k}})), "0.299999999999", "0.300000000001");
    expect(with(certificate, "/witness/series/strips/2", "20"), Verdict::verified);
    if (grid[0] == 40) refuse(with(certificate, "/system/base/angle/1", "sqrt(2) + 1e-9"), "residual");
  }
}

BOOST_AUTO_TEST_CASE(poor_advice_is_improved) {
  expect(with(nearly_rigid("sin(2*pi*x)/10000"), "/witness/series/grid", {1, 1}), Verdict::verified);
  expect(with(nearly_rigid("1e-5/(1.1 + cos(2*pi*w))"), "/witness/series/strips/0", "1"), Verdict::verified);
}

// Each of these has the residual 0, or nearly, on the grid advised.
BOOST_AUTO_TEST_CASE(nothing_hides_between_the_nodes) {
  refuse(nearly_rigid("(1 - cos(2*pi*4096*w))/10"), "residual");
  refuse(nearly_rigid("(1 - cos(2*pi*16*w))/10"), "residual");
  refuse(nearly_rigid("(1 - cos(2*pi*16*x))/150", "0.299", "0.301"), "residual");
  refuse(nearly_rigid("1e-8/(1 + 1e-7 - cos(2*pi*(w - 1/32)))", "0.29999", "0.30001"), "residual");
  refuse(nearly_rigid("1e-5/sqrt(1 + 1e-9 - cos(2*pi*(w - 1/32)))", "0.2999", "0.3001"), "residual");
  refuse(nearly_rigid("atan(1e9*(cos(2*pi*(w - 1/32)) - 0.999)) + pi/2"), "");
  refuse(nearly_rigid("sqrt(sin(2*pi*8*w)^2 + 1e-20)/10"), "");
  // In K, and not in the map: k(w + golden) - k(w) vanishes at the nodes.
  const Json hidden = series({16, 16}, {{{coboundary({16, 0}, 1, 16 * golden_angle)}}});
  refuse(with(nearly_rigid("0"), "/witness/series", hidden), "residual");
}

BOOST_AUTO_TEST_CASE(the_lift_must_be_periodic_and_analytic) {
  for (const std::string rest : {"1e-30*w", "1e-30*x*(1 - x)", "1e-30*sin(pi*w)", "1e-30*sin(pi*x)"})
    expect(nearly_rigid(rest), Verdict::undecided, "periodic");
  for (const std::string rest :
       {"abs(sin(2*pi*w))", "frac(w)", "max(cos(2*pi*x), 0)", "(sin(2*pi*w) > 0)", "sqrt(1 + cos(2*pi*w))",
        "(1 + cos(2*pi*w))^1.3", "sin(1/sin(2*pi*w))", "atan(tan(pi*w))", "sin(log(sin(pi*w)^2))"})
    expect(nearly_rigid("1e-30*" + rest), Verdict::undecided, "analytic");
}

BOOST_AUTO_TEST_CASE(no_cut_or_pole_is_crossed) {
  with_options({}, [] {
    const auto in_w = [](const std::string& text) {
      std::vector<Inequality> domain;
      return meaning(parse(text), {{"w", Expr::variable(first_axis)}}, domain);
    };
    // Each box lies across a cut, far from the branch point.
    const Ball near_zero = ball_of(Interval{to_float(-1, -4), to_float(1, -4)}, crude_bits);
    for (const std::string text : {"atan(w)", "sqrt(w^2 + 1)", "log(w^2 + 1)", "(w^2 + 1)^(1/3)"}) {
      Continuation function(in_w(text), crude_bits, Branches::none);
      function.set(first_axis, near_zero, ball_of(3, crude_bits));
      BOOST_CHECK_MESSAGE(acb_is_finite(function.value().raw()) == 0, text);
    }
    // Each is singular at the height asinh(1)/(2 pi) = 0.1403.
    for (const std::string text :
         {"atan(cos(2*pi*w))", "1/(sqrt(2) + sin(2*pi*w))", "sqrt(sqrt(2) + cos(2*pi*w))"}) {
      const Periodic function(in_w(text), text, crude_bits);
      BOOST_CHECK_MESSAGE(function.bound_on({{first_axis, Size(139).over(1000)}}, 0).is_finite(), text);
      BOOST_CHECK_MESSAGE(!function.bound_on({{first_axis, Size(141).over(1000)}}, 0).is_finite(), text);
    }
  });
}

BOOST_AUTO_TEST_CASE(a_conjugacy_must_increase) {
  const auto with_ripple = [](const Term& ripple) {
    return certify(nullptr, formula("x + 1/2"), conjugacy({}, "1/2", series({16}, {{{ripple}}})), "0.49",
                   "0.51");
  };
  expect(with_ripple({{2}, 0, 0.05}), Verdict::verified);
  refuse(with_ripple({{2}, 0, 0.1}), "increases");
  refuse(with_ripple({{65536}, 0, -0.001}), "increases");
}

BOOST_AUTO_TEST_CASE(a_flat_conjugacy_widens_the_enclosure) {
  const auto claiming_within = [](const std::string& lower, const std::string& upper) {
    return certify(nullptr, formula("x + 0.5001"), conjugacy({}, "1/2", series({256}, {{{{{2}, 0, 0.078}}}})),
                   lower, upper);
  };
  expect(claiming_within("0.46", "0.54"), Verdict::verified);
  refuse(claiming_within("0.498", "0.502"), "residual");
}

BOOST_AUTO_TEST_CASE(slopes_count_in_the_sum) {
  Json certificate = with(nearly_rigid("sin(2*pi*x)/10000"), "/witness/slopes/0", 2);
  refuse(certificate);
  expect(with(certificate, "/witness/step", "0.3 - 2*golden"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(only_idle_axes_are_dropped) {
  const Json one = conjugacy({}, "0.3", series({16}, {{{}}}));
  expect(with(nearly_rigid("sin(2*pi*x)/10000"), "/witness", one), Verdict::verified);
  refuse(with(nearly_rigid("1e-30*sin(2*pi*w)"), "/witness", one), "axes");
  for (const Json& base :
       {Json{{"kind", "expanding"}, {"factor", "2"}}, Json{{"kind", "iid"}, {"uniform", {"0", "1"}}},
        Json{{"kind", "exchange"}, {"cuts", {"1/5", "1/2"}}, {"order", {"3", "2", "1"}}}}) {
    expect(certify(base, formula("x + 0.3"), one, "0.29", "0.31"), Verdict::verified);
    expect(with(nearly_rigid("0"), "/system/base", base), Verdict::malformed);
  }
  const Json swap{{"kind", "exchange"}, {"cuts", Json::array({"1/5"})}, {"order", {"2", "1"}}};
  expect(with(nearly_rigid("sin(2*pi*w)/10000"), "/system/base", swap), Verdict::verified);
}

// The states add 0.1, 0.2 and 0.6, in the order of their intervals.
BOOST_AUTO_TEST_CASE(states_come_in_the_order_of_their_visits) {
  const auto sheets = [](double first, double second) {
    return conjugacy({}, "0.3", series({4}, {{{}}, {{{{0}, first}}}, {{{{0}, second}}}}));
  };
  const Json rising = sheets(-0.2, -0.3);
  const Json falling = sheets(-0.2, 0.1);
  const Json periodic =
      certify(listed("periodic", {"0.1", "0.2", "0.6"}), formula("x + w"), rising, "0.29", "0.31");
  expect(periodic, Verdict::verified);
  refuse(with(periodic, "/witness", falling), "residual");
  refuse(with(periodic, "/system/base/kind", "iid"), "depend");
  refuse(with(periodic, "/witness/series", series({4}, {{{}}})), "sheets");
  const auto over = [](const std::string& angle, const Json& witness, const std::string& jump = "1/3") {
    return certify(rotation_by(angle), formula("x + if(w < " + jump + ", 0.1, if(w < 2/3, 0.2, 0.6))"),
                   with(witness, "/states_axis", 0), "0.29", "0.31");
  };
  expect(over("1/3", rising), Verdict::verified);
  expect(over("2/3", falling), Verdict::verified);
  refuse(over("2/3", rising), "residual");
  refuse(over("1/3", rising, "1/3 - 1e-20"), "state");
  refuse(over("1/3 + 1e-20", rising), "fraction");
}

BOOST_AUTO_TEST_CASE(graphs_give_exact_values) {
  const Json locked = certify_exactly(rotation_by("golden"), formula("x + sin(2*pi*x)/10 + sin(2*pi*w)/1000"),
                                      graphs({0}), "0");
  expect(locked, Verdict::verified);
  refuse(with(locked, "/witness/lower", locked["witness"]["upper"]), "lower graphs");
  refuse(with(locked, "/witness/upper", locked["witness"]["lower"]), "upper graphs");
  refuse(with(with(locked, "/witness/turns", 1), "/exact", "1"), "lower graphs");
  refuse(with(with(locked, "/witness/slopes/0", -1), "/exact", "-golden"), "graphs");
  refuse(with(locked, "/exact", "1e-30"), "sum");
  refuse(with(locked, "/system/fibre/map", "x + sin(2*pi*x)/10 + (1 - cos(2*pi*16*w))/4"), "graphs");
  refuse(with(locked, "/witness/upper", graphs({0}, {0.5, 0.5})["upper"]), "sheets");
}

// Between its nodes, sin(2 pi (w + 1/32)) is 2 per cent greater than at any of them.
BOOST_AUTO_TEST_CASE(a_sign_on_the_grid_is_not_enough) {
  refuse(certify_exactly(rotation_by("golden"), formula("x + sin(2*pi*x)/10 + 0.0312*sin(2*pi*(w + 1/32))"),
                         graphs({0}), "0"),
         "graphs");
}

BOOST_AUTO_TEST_CASE(a_cover_or_a_steep_graph_hides_nothing) {
  const Json forced = certify_exactly(rotation_by("golden"),
                                      formula("x + sin(2*pi*x)/10 + (1 - cos(2*pi*w))/4"), graphs({0}), "0");
  refuse(with(forced, "/witness/cover/0", 16), "graphs");
  // The base stands still, and at each node the graph is at 0.45 modulo 1.
  Json steep = certify_exactly(rotation_by("0"), formula("x + sin(2*pi*x)/10"), graphs({0}), "0");
  steep["witness"]["lower"] = with(series({4}, {{{{{0}, 0.45}, {{1}, 8}}}}), "/strips/0", "3");
  refuse(steep, "lower graphs");
}

BOOST_AUTO_TEST_CASE(graphs_may_close_after_several_turns_or_steps) {
  Json witness = graphs({0}, {0.25, 0.25});
  witness.update({{"cover", {2}}, {"slopes", {1}}, {"turns", 1}});
  const Json certificate = certify_exactly(
      rotation_by("golden"), formula("x + 1/2 + golden/2 + sin(2*pi*(2*x - w))/20"), witness, "1/2 + golden/2");
  expect(certificate, Verdict::verified);
  refuse(with(with(certificate, "/witness/cover/0", 1), "/exact", "1/2 + golden"), "graphs");
  refuse(with(with(certificate, "/witness/cover/0", 3), "/exact", "1/2 + golden/3"), "graphs");
  const Json cycle = certify_exactly(listed("periodic", {"0", "1"}), formula("x + sin(2*pi*x)/10 + w"),
                                     with(graphs({}, {0.5, 0}), "/turns", 1), "1/2");
  expect(cycle, Verdict::verified);
  refuse(with(cycle, "/system/base/values", {"1", "0"}), "graphs");
}

BOOST_AUTO_TEST_CASE(a_plateau_shifts_the_maps_and_needs_one_side) {
  Json certificate = small_plateau();
  certificate["witness"].update({{"from", "-0.01"}, {"to", "0.01"}, {"beyond", Json::array()}});
  const auto side = [](const std::string& shift, const std::string& unused) {
    return Json{{"at", "0"}, {"shift", shift}, {"witness", with(graphs({}), unused, nullptr)}};
  };
  certificate["witness"]["spans"] = {
      {{"to", "0.01"}, {"lower", side("-0.02", "/upper")}, {"upper", side("0.02", "/lower")}}};
  expect(certificate, Verdict::verified);
  refuse(with(certificate, "/witness/spans/0/lower/shift", "-0.03"), "graphs");
}

BOOST_AUTO_TEST_CASE(sizes_are_checked_and_work_is_counted) {
  const Json sound = nearly_rigid("sin(2*pi*x)/10000");
  for (const auto& [pointer, value] :
       std::vector<std::pair<std::string, Json>>{{"/series/grid/0", 0},
                                                 {"/series/grid/0", 1LL << 40},
                                                 {"/series/scale_bits", 1LL << 40},
                                                 {"/series/strips/0", "0"},
                                                 {"/series/sheets", Json::array()},
                                                 {"/series/sheets/0/0", {{0, 0, "0.5", "0"}}},
                                                 {"/series/sheets/0/0", {{0, "1", "0"}}},
                                                 {"/axes", {0, 0}},
                                                 {"/axes", {1}},
                                                 {"/states_axis", 0},
                                                 {"/slopes/0", 1LL << 61}})
    expect(with(sound, "/witness" + pointer, value), Verdict::malformed);
  refuse(with(sound, "/witness/series/grid", {1 << 24, 1 << 24}), "grid");
  refuse(with(sound, "/witness/series/sheets/0/0", {{1 << 30, 1, "1e9999", "0"}}));
  for (const std::string strip : {"1e9999", "1e-9999"}) refuse(with(sound, "/witness/series/strips/1", strip));
  const Report report = check_briefly(with(sound, "/witness/series/grid", {1 << 14, 1 << 14}).dump());
  BOOST_CHECK(report.text.find("work limit") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_residual_that_is_nearly_constant_is_not_magnified) {
  expect(Json::parse(fault("constant-residual.json")), Verdict::verified);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
