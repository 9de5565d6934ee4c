#include "formula/evaluate.hpp"
#include "formula/meaning.hpp"
#include "formula/print.hpp"
#include "support/checked.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(notation_test)

std::string closed_form(const std::string& formula) { return core::to_formula(core::constant_of(formula)); }

BOOST_AUTO_TEST_CASE(each_spelling_means_what_it_does_in_its_language) {
  const std::vector<std::pair<std::string, std::string>> values{{"atan2(1, -1)", "3*pi/4"},
                                                                {"np.arctan2(-1, 1)", "-pi/4"},
                                                                {"ArcTan[-1, 1]", "3*pi/4"},
                                                                {"ATAN(-1, 1)", "-pi/4"},
                                                                {"DATAN2(0, -2)", "pi"},
                                                                {"atan2(-3, 0)", "-pi/2"},
                                                                {"ArcSin[1/2]", "pi/6"},
                                                                {"np.arccos(-1)", "pi"},
                                                                {"asin(-1)", "-pi/2"},
                                                                {"mod(-7, 3)", "2"},
                                                                {"MODULO(7, -3)", "-2"},
                                                                {"np.remainder(-7, 3)", "2"},
                                                                {"np.fmod(-7, 3)", "-1"},
                                                                {"DMOD(7, -3)", "1"},
                                                                {"fmod(-6, 3)", "0"},
                                                                {"Mod[7, 3, -2]", "-2"},
                                                                {"FractionalPart[-2.25]", "-1/4"},
                                                                {"IntegerPart[-2.25]", "-2"},
                                                                {"INT(2.75)", "2"},
                                                                {"sign(0)", "0"},
                                                                {"Sign[-pi]", "-1"},
                                                                {"SIGN(-3, 0)", "3"},
                                                                {"math.copysign(3, -1)", "-3"},
                                                                {"Ceiling[-1.5]", "-1"},
                                                                {"ceil(2)", "2"},
                                                                {"round(0.5)", "0"},
                                                                {"Round[1.5]", "2"},
                                                                {"np.rint(-2.5)", "-2"},
                                                                {"round(2.51)", "3"},
                                                                {"round(-0.51)", "-1"},
                                                                {"round(3.49)", "3"},
                                                                {"NINT(2.5)", "3"},
                                                                {"std::round(-2.5)", "-3"},
                                                                {"anint(-2.4)", "-2"},
                                                                {"sinpi(1/6)", "1/2"},
                                                                {"cospi(1)", "-1"},
                                                                {"DSINH(0) + Cosh[0] + np.tanh(0)", "1"},
                                                                {"DSQRT(4.0D0)", "2"}};
  for (const auto& [formula, value] : values) {
    BOOST_TEST(closed_form(formula) == closed_form(value), formula);
    BOOST_TEST(is_verified(certify(System::from_map("x + " + formula))), formula);
  }
  for (const auto& [formula, cause] : {std::pair{"atan2(0, 0)", "not both 0"},
                                       {"asin(1.01)", "from -1 to 1"},
                                       {"acos(-2)", "from -1 to 1"},
                                       {"fmod(1, 0)", "not 0"},
                                       {"arctan(1, 2)", "order"},
                                       {"math.remainder(5, 3)", "round(a/b)"},
                                       {"Math.round(0.5)", "floor(a + 1/2)"},
                                       {"sinh(1, 2)", "one argument"}})
    BOOST_TEST(mentions(error_of([typed = formula] { closed_form(typed); }), cause));
}

BOOST_AUTO_TEST_CASE(a_parameter_may_be_named_like_a_further_function) {
  const Certified result =
      certify(System::from_map("x + sign^2/round + sign(sign)").with("sign", -3).with("round", 4));
  BOOST_TEST(present(result.exact) == "5/4");
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(fortrans_mod_gets_a_note_where_it_could_matter) {
  BOOST_TEST(mentions(report(certify(System::from_map("x + MOD(-0.25, 1)"))), "Fortran"));
  BOOST_TEST(!mentions(report(certify(System::from_map("MOD(x - 0.25, 1)"))), "Fortran"));
}

BOOST_AUTO_TEST_CASE(an_angle_that_keeps_off_its_cut_is_analytic) {
  const std::string wave = "0.3*sin(2*pi*x), 1 + 0.3*cos(2*pi*x)";
  const Enclosure known =
      reached(System::from_map("x + 0.3 + atan(0.3*sin(2*pi*x)/(1 + 0.3*cos(2*pi*x)))/(2*pi)"),
              {.width = "1e-20"})
          .enclosure;
  for (const std::string& angle : {"atan2(" + wave + ")", "pi/2 - ArcTan[" + wave + "]",
                                   std::string("atan2(-1 - 0.3*cos(2*pi*x), 0.3*sin(2*pi*x)) + pi/2")}) {
    const Certified result = reached(System::from_map("x + 0.3 + (" + angle + ")/(2*pi)"), {.width = "1e-20"});
    BOOST_TEST(overlap(result.enclosure, known), angle);
    BOOST_TEST(is_verified(result));
  }
  // Over three quadrants, and then across the cut.
  for (const auto& [angle, mean] : {std::pair{"4*w - 2.5", "-1/2"}, {"4*w", "2 - 2*pi*(1 - pi/4)"}}) {
    const System system = system_of(golden_rotation, "kind = 'formula'\nmap = 'x + atan2(sin(" +
                                                         std::string(angle) + "), cos(" + angle + "))'");
    BOOST_TEST(reached(system, {.width = "1e-3"}).enclosure.contains(mean), angle);
  }
}

BOOST_AUTO_TEST_CASE(an_angle_very_near_an_axis_is_enclosed_at_once) {
  using T = core::Float128;
  const T tiny = ldexp(T(1), -1000000000);
  const auto bounds = [](const T& y, const T& x) {
    return std::pair(core::Directed<T>::angle(y, x, core::Round::down),
                     core::Directed<T>::angle(y, x, core::Round::up));
  };
  const T near = ldexp(T(1), -120);
  BOOST_TEST((bounds(tiny, -1).first < 1 && bounds(tiny, -1).first > 1 - near && bounds(tiny, -1).second == 1));
  BOOST_TEST(
      (bounds(1, tiny).first < 0.5 && bounds(1, tiny).first > 0.5 - near && bounds(1, tiny).second == 0.5));
  BOOST_TEST(
      (bounds(1, -tiny).second > 0.5 && bounds(1, -tiny).second < 0.5 + near && bounds(1, -tiny).first == 0.5));
}

BOOST_AUTO_TEST_CASE(the_only_name_without_a_value_is_the_variable) {
  const System half_set = System::from_map("θ + Ω + K/(2*π)*sin(2*π*θ)").with("Ω", "0.3");
  const Certified result = certify(half_set.with("K", "0.5"));
  BOOST_TEST(overlap(result.enclosure, certify(example("arnold")).enclosure));
  BOOST_TEST(mentions(report(result), "variable is taken to be 'θ'"));
  BOOST_TEST(mentions(report(result, Format::latex), "F(\\theta"));
  BOOST_TEST(is_verified(result));
  BOOST_TEST(mentions(refusal_of(half_set), "'K', 'θ'"));
  BOOST_TEST(mentions(refusal_of(half_set.with("K", 2)), "at θ = "));
  BOOST_TEST(mentions(refusal_of(System::from_map("nan + 0.3")), "finite number"));
  BOOST_TEST(mentions(refusal_of(System::from_map("x + θ")), "unknown name 'θ'"));

  const Scratch scratch;
  const std::string map = " --map 'phi + b + 0.1*sin(2*pi*phi)' ";
  BOOST_TEST(mentions(scratch.run(patient_sweep_command + map + "--vary b=0:1:3 --output s.csv").out, "'phi'"));
  scratch.write("t.csv", "b,value\n0.5,1/2\n");
  BOOST_TEST(mentions(scratch.run("$R crosscheck" + map + "--table t.csv").out, "'phi'"));
}

BOOST_AUTO_TEST_CASE(the_variable_may_be_named) {
  const Certified result =
      certify(system_of(golden_rotation, "kind = 'formula'\nvariable = 'e'\nmap = 'e + w'"));
  BOOST_TEST((present(result.exact) == "1/2" && result.notes.empty()));
  BOOST_TEST(is_verified(result));
  BOOST_TEST(mentions(refusal_of(System::from_map("x + t").with_variable("t")), "unknown name 'x'"));
  BOOST_TEST(mentions(refusal_of(System::from_map("t").with_variable("t").with("t", 1)), "'t'"));
  BOOST_TEST(mentions(refusal_of(system_of(golden_rotation, "kind = 'formula'\nvariable = 'w'\nmap = 'w'")),
                      "needs another"));
  BOOST_TEST(mentions(Scratch().run("$R certify --map 'y + 1/4' --variable y").out, "1/4"));
}

const std::string quarter_turn = "[fibre]\nkind = 'formula'\nmap = 'x + 1/4'\n";

BOOST_AUTO_TEST_CASE(pasted_and_legacy_files_are_read) {
  for (const std::string& text :
       {"# caf\xe9 \x93x\x94 \x83\x5c\n" + quarter_turn + " # \xff",
        std::string("[fibre]\u00a0\nkind\u00a0=\u00a0'formula'\n\u00a0map\u202f= 'x + 1/4'"),
        "```toml\n" + quarter_turn + "```\n", "~~~\r\n" + quarter_turn,
        "name = '''\n```\n'''\n" + quarter_turn}) {
    const Certified result = certify(System::from_toml(text));
    BOOST_TEST((present(result.exact) == "1/4" && result.notes.empty()), text);
  }
  BOOST_TEST(
      mentions(report(certify(System::from_toml("Here's the file:\n```\n" + quarter_turn + "```\nDone."))),
               "inside the file's Markdown fence"));
  const auto error = [](const std::string& text) {
    return error_of([&] { std::ignore = System::from_toml(text); });
  };
  BOOST_TEST(mentions(error("\nname = 'caf\xe9 # 1'\n" + quarter_turn), "2: this is not UTF-8"));
  BOOST_TEST(mentions(error("[parameters]\n\xe8 = 1\n" + quarter_turn), "not UTF-8"));
  BOOST_TEST(mentions(error("```\n" + quarter_turn + "```\n```\n[base]\n```\n"), "not valid TOML"));
  BOOST_TEST(mentions(error("text\n```\n\n[fibre\n```"), "4: not valid TOML"));
}

BOOST_AUTO_TEST_CASE(values_that_may_have_decimal_commas_get_a_note) {
  const auto notes = [](const std::string& values) {
    return certify(system_of("kind = 'periodic'\nvalues = " + values, arnold("0", "w"))).notes;
  };
  BOOST_TEST(mentions(notes("[0,1,0,45]").at(0), "4 whole numbers"));
  BOOST_TEST((notes("[0, 1, 0, 45]").empty() && notes("[-1,1]").empty() && notes("[1,-1,1,-1]").empty()));
}

BOOST_AUTO_TEST_CASE(doubtful_tables_get_a_note) {
  const Scratch scratch;
  const auto checked = [&](const std::string& table) {
    return crosscheck_table(example("arnold"), scratch.write("t.csv", table));
  };
  for (const std::string units : {"[-],[turns]", "1/s,rev", ",(turns)"}) {
    const CheckedTable table = checked("b,value\n" + units + "\n0.5,1/2\n");
    BOOST_TEST((table.rows.size() == 1 && table.rows[0].line == 3 && !table.rows[0].error), units);
    BOOST_TEST(mentions(table.notes.at(0), "Line 2"));
  }
  for (const std::string bad : {"nan,nan", "0.5,failed", ",#N/A", "0.5x,0.3y"})
    BOOST_TEST(checked("b,value\n" + bad + "\n0.5,1/2\n").rows.at(0).error.has_value(), bad);
  BOOST_TEST(mentions(checked("# value tolerance\n0,1e-3\n").notes.at(0), "one number with a decimal comma"));
  BOOST_TEST(mentions(report(checked("b,value,remark\n0.5,1/2,ok\n0,0,\"\n0.3,0.9,\"\n")), "ditto"));
  BOOST_TEST(!mentions(report(checked("b,value,remark\n0.5,1/2,\"two\nlines\"\n")), "ditto"));
}

BOOST_AUTO_TEST_SUITE_END()
