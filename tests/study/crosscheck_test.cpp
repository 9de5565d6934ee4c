#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(crosscheck_test)

// The example has 0.29273982... (floating point, good to 1e-41), 1/2 at b = 1/2 by symmetry, and a fixed point
// for b < 1/(4 pi).
std::string verdicts(const std::string& table) {
  const Scratch scratch;
  std::string letters;
  for (const CheckedRow& row : crosscheck_table(example("arnold"), scratch.write("t.csv", table)).rows) {
    letters += row.error ? 'E' : "CRU"[static_cast<std::size_t>(row.result.value().verdict)];
  }
  return letters;
}

// 0.24547827... is from Arb, by towers and bisection; 0.2453903 is the paper's R_F(1000, 100, 0).
BOOST_AUTO_TEST_CASE(values_of_example_9) {
  const System system = example("interval-exchange");
  const Crosschecked right = crosscheck(system, "0.2454783");
  BOOST_TEST((right.verdict == Verdict::confirmed && right.correct_places == 7));
  const Crosschecked wrong = crosscheck(system, "0.2453903");
  BOOST_TEST((wrong.verdict == Verdict::refuted && wrong.correct_places == 3 && wrong.hints.empty()));
  BOOST_TEST((crosscheck(system, "0.2453903", {.tolerance = "1e-4"}).verdict == Verdict::confirmed));
  for (const auto& [value, hint] : {std::pair{"0.5864989", "standard lift"},
                                    {"0.7545217", "1 - rho"},
                                    {"1.542385", "radians"},
                                    {"2.2454783", "mod 1"}}) {
    const Crosschecked result = crosscheck(system, value);
    BOOST_TEST((result.verdict == Verdict::refuted));
    BOOST_TEST(mentions(report(result), hint));
  }
}

// The paper's Examples 8 and 1.
BOOST_AUTO_TEST_CASE(the_edge_of_the_tolerance_is_inside_it) {
  BOOST_TEST((crosscheck(example("one-quarter"), "0.26").verdict == Verdict::confirmed));
  BOOST_TEST(
      (crosscheck(example("one-quarter"), "0.26", {.tolerance = "0.01 - 1e-50"}).verdict == Verdict::refuted));
  BOOST_TEST((crosscheck(example("one-quarter"), "1/4").verdict == Verdict::confirmed));
  // The value is 1, which no enclosure that is not exact puts inside this tolerance.
  int polls = 0;
  const CrosscheckOptions hurried{.method = Method::tower,
                                  .control = {.threads = 1, .interrupted = [&] { return ++polls > 3000; }}};
  BOOST_TEST((crosscheck(example("three-lifts"), "0.999", hurried).verdict == Verdict::undecided));
  BOOST_TEST((crosscheck(example("three-lifts"), "0.999").verdict == Verdict::confirmed));
}

BOOST_AUTO_TEST_CASE(doubles_miss_the_tie_of_one_tenth) {
  BOOST_TEST((compare_codes(System::from_map("x + 0.1"), Algorithm::binary, {20}).first_difference == 10U));
}

BOOST_AUTO_TEST_CASE(tables_as_people_save_them_read_alike) {
  const char* numpy =
      "# b value\n"
      "2.999999999999999889e-01 2.927400000000000002e-01\n"
      "2.999999999999999889e-01 2.928399999999999892e-01\n";
  for (const char* table :
       {"b,value\n0.3,0.29274\n0.3,0.29284\n", "\ufeffB , Value\r\n\r\n0.3,0.29274\r\n,\r\n3.0D-1,2.9284D-1",
        "The value of rho\n\nb;value\n0,3;0,29274\n0,3;0,29284\n",
        ",b,value,note\n0,\"0,3\",0.29274,\"a, b\nc\"\n1,0.3,0.29284,x\n",
        "b\tvalue\n0.3\t0.29274\n0.3\t0.29284\n",
        "|b|value|\n|---|---|\n|0.3|0.29274|\n|b|value|\n|0.3|0.29284|\n",
        "# b value\n0.3,0.29274\n# a doubtful value\n0.3,0.29284\n",
        "b,value,day,note\n# the value of rho\n0.3,0.29274,2026-01-02,value\n0.3,0.29284,2026-01-03,x\n",
        "value\n0,29274\n0,29284\n", numpy}) {
    BOOST_TEST(verdicts(table) == "CR", table);
  }
}

BOOST_AUTO_TEST_CASE(a_lock_in_numpys_layout_is_not_taken_for_a_rounding) {
  BOOST_TEST(
      verdicts("# b value\n0.3 0.000000000000000000e+00\n0.42 5.000000000000000000e-01\n0.3 "
               "2.999999999999999889e-01\n0.5 5.000000000000000000e-01\n0.01 0.000000000000000000e+00\n") ==
      "RRRCC");
  BOOST_TEST(mentions(report(crosscheck(example("arnold"), "0")), "sharper test"));
  BOOST_TEST(crosscheck(example("arnold").with("b", "0.5"), "0.5").hints.empty());
}

BOOST_AUTO_TEST_CASE(tables_that_could_be_misread_are_refused) {
  for (const auto& [table, cause] : std::vector<std::pair<std::string, std::string>>{
           {",value\n0.5,0.5\n", "has no name"},
           {"Omega,value\npi/10,0.3074\n", "not a parameter"},
           {"b,value\n0.3,0.29274\n\nk,value\n0.5,0.29274\n", "second header"},
           {"# b value\n0.3 0.29274\n# k value\n0.5 0.29274\n", "second header"},
           {"# b value tolerance\n0.3 0.29274 1e-5\n# k value\n0.5 0.29274\n", "second header"},
           {"b,value\n0.3,0.29274\nk;value\n0.5;0.29274\n", "second header"},
           {"b (turns),value (turns)\n0.3,0.29274\n", "no unit"}}) {
    const std::string text = table;
    BOOST_TEST(mentions(error_of([&] { verdicts(text); }), cause));
  }
  BOOST_TEST(verdicts("b,value\nturns,turns\n1/2/2024,0.5\n2024-01-02,0.5\n0.3,0.29274-100\n1/2,0.5\n") ==
             "EEEC");
  for (const std::string failed : {"ERROR", "-nan(ind)", "********", "(0.5+0j)", "1/0"})
    BOOST_TEST(verdicts("value\n" + failed + "\n0.29274\n") == "EC", failed);
  BOOST_TEST(verdicts("b;value\n0.3;.29274-100\n0.3;0,29274-100\n0.3;0.3+-0.01\n") == "EEE");
}

BOOST_AUTO_TEST_CASE(no_row_is_dropped_in_silence) {
  BOOST_TEST(verdicts("b,value\n0.3,golden\n0.3,-.25\nb,value\n0.3,0.29274\n") == "RRC");
  BOOST_TEST(verdicts("b value\n0.3 golden\nb value\n0.3 0.29274\n") == "RC");
  BOOST_TEST(verdicts("b value\n# the \"best runs\n0.3 0.900\n# end of runs\"\n0.3 0.29274\n") == "RC");
  BOOST_TEST(verdicts("note,value\nexact value,0.29274\n") == "C");
  const CheckedTable table =
      crosscheck_table(example("arnold"), Scratch().write("t.csv", "b,value\n#0.3,0.9\n0.3,0.29274\n"));
  BOOST_TEST(mentions(report(table), "the first on line 2"));
}

BOOST_AUTO_TEST_CASE(a_bad_row_is_reported_and_the_rest_are_checked) {
  BOOST_TEST(verdicts("k,value,tolerance\n1/0,0.3,\n0.5,oops,\n0.5,0,29,0.1\n0.5,,\n0.5,\"1,234\",\n0.5,0.29,0."
                      "01\n0.5,0.29,1e-4\n") == "EEEEECR");
  BOOST_TEST(verdicts("k,value\n# a comment\n#DIV/0!,0.3\n0.5,0.29\n") == "EC");
  BOOST_TEST(mentions(error_of([] { verdicts("kk,value\n0.5,0.3\n"); }), "did you mean 'k'"));
  BOOST_TEST(mentions(error_of([] { verdicts("0.3 0.29\n"); }), "header"));
}

BOOST_AUTO_TEST_SUITE_END()
