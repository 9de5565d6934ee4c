// Substitutions, the skew shift and hopping. The values are known in closed form, or counted here.
#include <cmath>
#include <numbers>

#include "checker/mode_table.hpp"
#include "checker/work.hpp"
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

Json over_base(const Json& base, const Json& fibre, const Json& witness) {
  Json certificate = loosely(fibre, base);
  certificate["witness"] = witness;
  return certificate;
}

Json typed_map(const std::string& formula) { return {{"kind", "formula"}, {"map", formula}}; }

Json jacobi(const std::string& energy, const std::string& potential, const std::string& hopping) {
  return {{"kind", "schroedinger"}, {"energy", energy}, {"potential", potential}, {"hopping", hopping}};
}

// The first letter has the value 1, and the others 0.
Json rules_base(const std::map<std::string, std::string>& rules) {
  Json base{{"kind", "substitution"}, {"rules", rules}};
  for (const auto& rule : rules) base["values"][rule.first] = rule.first == rules.begin()->first ? "1" : "0";
  return base;
}

Json fibonacci_base() { return rules_base({{"a", "ab"}, {"b", "a"}}); }
Json tribonacci_base() { return rules_base({{"a", "ab"}, {"b", "ac"}, {"c", "a"}}); }
Json by_its_mean() { return {{"kind", "mean"}, {"law", nullptr}}; }

// One row of marks for each letter, on both sides.
Json at_level(int level, const std::vector<std::vector<std::string>>& rows) {
  Json witness{{"kind", "substitution"}, {"level", level}, {"bits", 53}};
  for (const auto& row : rows) witness["marks"].push_back({{"lower", row}, {"upper", row}});
  return witness;
}

Json skew_base(const std::string& angle = "golden") { return {{"kind", "skew-shift"}, {"angle", angle}}; }

// A band that is the torus, with one column.
Json one_column(const std::string& from, const std::string& to, int steps, int shear, const Json& counts) {
  const Json column{{"from", from}, {"to", to}, {"steps", steps}, {"shear", shear}, {"counts", counts}};
  return {{"kind", "skew"},
          {"grid_bits", 10},
          {"band", "1024"},
          {"returns", steps},
          {"rows", counts.size()},
          {"reach", {-9, 9}},
          {"columns", Json::array({column})}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sequences)

BOOST_AUTO_TEST_CASE(rules_must_be_primitive) {
  const auto with = [](const Json& base) { return over_base(base, typed_map("x + w"), by_its_mean()); };
  expect(with(rules_base({{"a", "ab"}, {"b", "b"}})), Verdict::refuted, "'b' has no 'a'");
  expect(with(rules_base({{"a", "bb"}, {"b", "aa"}})), Verdict::refuted, "primitive");
  expect(with(rules_base({{"a", "a"}})), Verdict::refuted, "two letters");
  expect(with(rules_base({{"a", "aB"}, {"b", "a"}})), Verdict::malformed, "'B'");
  expect(with(rules_base({{"a", "ab"}, {"b", ""}})), Verdict::malformed);
  expect(with(rules_base({{"ab", "ab"}})), Verdict::malformed, "single");
  Json unvalued = fibonacci_base();
  unvalued["values"].erase("b");
  expect(with(unvalued), Verdict::malformed, "one value");
  expect(claiming(with(rules_base({{"a", "aa"}})), "1", "1", "1"), Verdict::verified);
  expect(claiming(with(rules_base({{"A", "A a"}, {"a", "A"}})), "0", "1", "golden"), Verdict::verified);
}

BOOST_AUTO_TEST_CASE(states_are_in_the_order_of_code_points) {
  Json marks = one_mark("0", "0", 1);
  marks.update({{"counts", {1, 0}}, {"law", {"1 - golden", "golden"}}});
  Json certificate = claiming(over_base(rules_base({{"z", "α"}, {"α", "αz"}}), typed_map("x + w"), marks), "0",
                              "1", "1 - golden");
  expect(certificate, Verdict::verified);
  certificate["witness"]["law"] = {"golden", "1 - golden"};
  expect(claiming(certificate, "0", "1", "golden"), Verdict::refuted, "that of the letters");
  // The other eigenvector, and a multiple of the right one.
  for (const Json& law : {Json{"2 + golden", "-1 - golden"}, Json{"2 - 2*golden", "2*golden"}}) {
    certificate["witness"]["law"] = law;
    expect(claiming(certificate, "-9", "9"), Verdict::refuted, "that of the letters");
  }
}

// The share of a in the Tribonacci word is the root of t + t^2 + t^3 = 1.
BOOST_AUTO_TEST_CASE(a_cubic_frequency_is_enclosed) {
  const std::string digits = "0.54368901269207636157085597180174798652520329765098";
  for (const Json& witness :
       {by_its_mean(), at_level(0, {{"0"}, {"0"}, {"0"}}), at_level(6, {{"0"}, {"0"}, {"0"}})}) {
    const Json certificate = over_base(tribonacci_base(), typed_map("x + w"), witness);
    expect(claiming(certificate, digits + "3", digits + "4"), Verdict::verified);
    expect(claiming(certificate, digits + "4", "1"), Verdict::refuted);
    // The short bounds ask for few bits, so the first enclosure holds this value.
    expect(claiming(certificate, "0", "1", digits), Verdict::refuted);
    expect(claiming(certificate, "0", digits + "3"), Verdict::refuted);
    expect(claiming(over_base(tribonacci_base(), typed_map("x + 2"), witness), "2", "2", "2"),
           Verdict::verified);
  }
}

// With the identity, the marks 1/2 for one letter and 0 for the rest count the pairs that enter or leave it.
BOOST_AUTO_TEST_CASE(pairs_have_their_frequencies) {
  const auto leaving = [](const Json& base, const std::vector<std::vector<std::string>>& rows,
                          const std::string& share) {
    const Json certificate = over_base(base, typed_map("x"), at_level(0, rows));
    const auto bound = [&](int sign, double slack) {
      return std::to_string(sign * (std::stod(share) + slack));
    };
    expect(claiming(certificate, bound(-1, 1e-5), bound(1, 1e-5)), Verdict::verified);
    expect(claiming(certificate, bound(-1, -1e-5), "1"), Verdict::refuted);
    expect(claiming(certificate, "-1", bound(1, -1e-5)), Verdict::refuted);
  };
  leaving(rules_base({{"a", "ab"}, {"b", "ba"}}), {{"1/2"}, {"0"}}, "0.333333");
  const std::map<std::string, std::string> rules{{"a", "bca"}, {"b", "cdb"}, {"c", "ad"}, {"d", "bac"}};
  std::string word = "a";
  while (word.size() < 5'000'000) {
    for (const char letter : std::exchange(word, "")) word += rules.at({letter});
  }
  double exits = 0;
  for (std::size_t i = 1; i < word.size(); ++i) exits += word[i - 1] == 'b' && word[i] != 'b' ? 1 : 0;
  leaving(rules_base(rules), {{"0"}, {"1/2"}, {"0"}, {"0"}},
          std::to_string(exits / static_cast<double>(word.size())));
}

// The words of level 2 are aba and ab, of mean length 1/golden^2 = 2.618. They turn by 0.8 and by 0.4.
BOOST_AUTO_TEST_CASE(marks_are_counted_on_each_side) {
  const std::vector<std::string> quarters{"0", "1/4", "1/2", "3/4"};
  const Json turn{{"kind", "matrix"},
                  {"entries", Json::array({Json::array({"cos(0.4*pi*w)", "-sin(0.4*pi*w)"}),
                                           Json::array({"sin(0.4*pi*w)", "cos(0.4*pi*w)"})})}};
  for (const Json& fibre : {typed_map("x + 0.4*w"), turn}) {
    // The sums are (1 + 2 golden)/4 and (2 + 2 golden)/4, over that length.
    const Json certificate = over_base(fibonacci_base(), fibre, at_level(2, {quarters, quarters}));
    expect(claiming(certificate, "0.21352", "0.30902"), Verdict::verified);
    expect(claiming(certificate, "0.21353", "0.30902"), Verdict::refuted, "lower");
    expect(claiming(certificate, "0.21352", "0.30901"), Verdict::refuted, "upper");
  }
}

// The images miss a whole turn by 10^-40, far below the first precision.
BOOST_AUTO_TEST_CASE(a_near_tie_is_not_rounded_into_a_count) {
  for (const std::string sign : {"-", "+"}) {
    const Json certificate = over_base(fibonacci_base(), typed_map("x + 1/3 " + sign + " 1e-40"),
                                       at_level(0, {{"0", "1/3", "2/3"}, {"0", "1/3", "2/3"}}));
    expect(claiming(certificate, "0.3", "1"), sign == "+" ? Verdict::verified : Verdict::refuted);
    expect(claiming(certificate, "0", "0.4"), sign == "-" ? Verdict::verified : Verdict::refuted);
    const Json roots = over_base(
        fibonacci_base(), typed_map("x + 1/2"),
        at_level(0, {{"0", "1/2 " + sign + " sqrt(2)*1e-40"}, {"0", "1/2 " + sign + " sqrt(2)*1e-40"}}));
    expect(claiming(roots, "0.5", "1"), Verdict::refuted);
    expect(claiming(roots, "0", "0.5"), Verdict::refuted);
  }
}

// With a constant hopping t and no potential, rho = acos(E / 2t) / pi.
BOOST_AUTO_TEST_CASE(products_reach_high_levels) {
  const Json certificate =
      over_base(tribonacci_base(), jacobi("3", "0", "6*w - 3"), at_level(200, {{"0"}, {"0.1"}, {"0.2"}}));
  const std::string third = "0." + std::string(49, '3');
  expect(claiming(certificate, third + "3", third + "4"), Verdict::verified, "density of states");
  expect(claiming(certificate, third + "4", "1"), Verdict::refuted);
  expect(claiming(certificate, "0", third + "3"), Verdict::refuted);
}

BOOST_AUTO_TEST_CASE(other_witnesses_are_refused) {
  const Json line =
      Json::parse(R"({"kind": "line", "scale_bits": 0, "depths": [[0]], "lower": [[0]], "upper": null})");
  const Json chain = Json::parse(
      R"({"kind": "chain", "marks": 1, "cells": 0, "window": null, "scale_bits": 0, "lower": [[0]], "upper": [[0]]})");
  for (const Json& base : {fibonacci_base(), skew_base()}) {
    for (const Json& witness :
         {line, chain, map("x")["witness"], Json{{"kind", "tower"}}, Json{{"kind", "words"}},
          Json{{"kind", "fourier"}}, Json{{"kind", "parts"}, {"axis", 0}}})
      expect(over_base(base, typed_map("x"), witness), Verdict::malformed);
    const Json back{{"start", "0"}, {"turns", 1}, {"periods", 2}, {"bits", 0}};
    const Json orbit{{"kind", "orbit"}, {"lower", back}, {"upper", back}};
    expect(over_base(base, typed_map("x + 1/2"), orbit), Verdict::verified);
    expect(over_base(base, typed_map(base == skew_base() ? "x + w2" : "x + w"), orbit), Verdict::malformed);
  }
  expect(over_base(skew_base(), typed_map("x"), at_level(0, {{"0"}})), Verdict::malformed, "substitution base");
  expect(over_base(base_for("w1"), typed_map("x"), one_column("0", "1", 1, 0, {{0, 0}})), Verdict::malformed,
         "skew shift");
  expect(claiming(over_base(skew_base(), typed_map("x + w1*w2"), by_its_mean()), "0", "1", "1/4"),
         Verdict::verified);
}

// The displacement along the orbit is sampled on a grid of each cell. A count that a sample breaks must fail.
BOOST_AUTO_TEST_CASE(skew_cells_are_followed) {
  constexpr int rows = 8;
  constexpr int steps = 5;
  for (const int shear : {-3, 0, 2}) {
    Json counts = Json::array();
    for (int row = 0; row < rows; ++row) {
      double least = 1e9;
      double greatest = -1e9;
      for (int i = 0; i <= 64 * 65 + 64; ++i) {
        const double offset = (i % 65 - 32) / 4096.0;
        double w1 = 308 / 1024.0 + offset;
        double w2 = (row + 0.001 + 0.998 * std::floor(i / 65.0) / 64) / rows - shear * offset;
        double sum = 0;
        for (int step = 0; step < steps; ++step) {
          sum += std::sin(2 * std::numbers::pi * w2) * 3 + std::cos(2 * std::numbers::pi * w1);
          w2 += std::exchange(w1, w1 + std::numbers::phi);
        }
        least = std::min(least, sum);
        greatest = std::max(greatest, sum);
      }
      counts.push_back(
          {static_cast<int>(std::floor(least - 0.02)), static_cast<int>(std::ceil(greatest + 0.02))});
    }
    const Json certificate = over_base(skew_base(), typed_map("x + 3*sin(2*pi*w2) + cos(2*pi*w1)"),
                                       one_column("300", "316", steps, shear, counts));
    expect(certificate, Verdict::verified);
    for (std::size_t i = 0; i < std::size_t{2} * rows; ++i) {
      Json altered = certificate;
      Json& count = altered["witness"]["columns"][0]["counts"][i / 2][i % 2];
      count = count.get<int>() + (i % 2 == 0 ? 2 : -2);
      expect(altered, Verdict::refuted, "counts of row " + std::to_string(i / 2));
    }
  }
}

// Each map is wrong only on a sliver: at an end of the cell, or just past where it wraps.
BOOST_AUTO_TEST_CASE(no_part_of_a_skew_cell_is_missed) {
  const auto first_row = [](const std::string& term, int steps, int shear, Verdict verdict) {
    for (const std::string sign : {"+", "-"}) {
      Json counts(8, {-99, 99});
      counts[0] = sign == "+" ? Json{-99, steps} : Json{0, 99};
      const Json certificate = over_base(skew_base("0"), typed_map(("x + 1/2 " + sign + " 3*").append(term)),
                                         one_column("0", "64", steps, shear, counts));
      expect(certificate, verdict);
    }
  };
  first_row("(w1 > 0.062)", 1, 0, Verdict::refuted);
  first_row("(w1 > 0.063)*(w1 < 0.9)", 1, 0, Verdict::verified);
  first_row("(0.124 < w2 < 0.5)", 1, 0, Verdict::refuted);
  first_row("(0.126 < w2 < 0.5)", 1, 0, Verdict::verified);
  first_row("(0.18 < w2 < 0.5)", 2, 0, Verdict::refuted);
  first_row("(0.19 < w2 < 0.5)", 2, 0, Verdict::verified);
  first_row("(w2 > 0.98)", 1, 1, Verdict::refuted);
  first_row("(w2 > 0.98)*(w1 > 0.05)", 1, 1, Verdict::refuted);
  first_row("(w2 > 0.98)*(0.001 < w1 < 0.03)", 1, 1, Verdict::verified);
  Json last(8, {-99, 99});
  last[7] = {-99, 1};
  expect(over_base(skew_base("0"), typed_map("x + 1/2 + 3*(w2 < 0.02)"), one_column("0", "64", 1, 1, last)),
         Verdict::refuted);
}

// The angle 1/4 returns to the band [0, 1/4) every fourth step.
BOOST_AUTO_TEST_CASE(skew_returns_and_sums) {
  Json witness = one_column("0", "128", 8, 4, {{2, 3}, {1, 4}});
  witness.update({{"band", "256"}, {"returns", 2}, {"reach", {0, 1}}});
  const Json certificate = over_base(skew_base("1/4"), typed_map("x + 0.3"), witness);
  expect(claiming(certificate, "0.09375", "0.71875"), Verdict::verified);
  expect(claiming(certificate, "0.09376", "0.71875"), Verdict::refuted, "lower");
  expect(claiming(certificate, "0.09375", "0.71874"), Verdict::refuted, "upper");
  const auto altered = [&](const std::string& path, const Json& value, Verdict verdict,
                           const std::string& words) {
    Json other = certificate;
    other["witness"][Json::json_pointer(path)] = value;
    expect(other, verdict, words);
  };
  altered("/returns", 1, Verdict::refuted, "returns");
  altered("/returns", 3, Verdict::refuted, "returns");
  altered("/columns/0/steps", 9, Verdict::refuted, "returns");
  altered("/band", "1024", Verdict::refuted, "returns");
  altered("/band", "300", Verdict::undecided, "returns");
  altered("/band", "100", Verdict::refuted, "in the band");
  altered("/band", "1025", Verdict::malformed, "band");
  altered("/columns/1", witness["columns"][0], Verdict::refuted, "disjoint");
  altered("/columns/0/counts/0", {3, 3}, Verdict::refuted, "counts");
  altered("/columns/0/counts/0", {2, 2}, Verdict::refuted, "counts");
  altered("/reach", {1, 1}, Verdict::refuted, "reach");
  altered("/reach", {0, 0}, Verdict::refuted, "reach");
  altered("/rows", 1, Verdict::malformed, "each row");
  Json tie = certificate;
  tie["system"]["fibre"] = typed_map("x + 1/4");
  tie["witness"]["columns"][0]["counts"][0] = {2, 2};
  expect(tie, Verdict::verified);
}

BOOST_AUTO_TEST_CASE(hopping_enters_as_its_square) {
  const auto orbit = [](int turns, int periods) {
    const auto side = [&](int more) {
      return Json{{"start", "0"}, {"turns", turns + more}, {"periods", periods}, {"bits", 53}};
    };
    return Json{{"kind", "orbit"}, {"lower", side(0)}, {"upper", side(1)}};
  };
  // acos(1/4) / pi = 0.41957.
  expect(over_base(nullptr, jacobi("1", "0", "-2"), orbit(419, 1000)), Verdict::verified);
  expect(over_base(nullptr, jacobi("1", "0", "1"), orbit(419, 1000)), Verdict::refuted);
  expect(over_base(nullptr, jacobi("0", "0", "2"), by_its_mean()), Verdict::undecided, "rigid");
  expect(over_base(fibonacci_base(), jacobi("1", "0", "w"), by_its_mean()), Verdict::refuted,
         "hopping is not 0");
  expect(loosely(jacobi("1", "0", "cos(2*pi*w)"), base_for("w")), Verdict::verified);
  BOOST_CHECK(check_briefly(loosely(jacobi("1", "0", "floor(2*w)"), base_for("w")).dump()).verdict !=
              Verdict::verified);
}

// Lloyd's model, where rho is the angle over pi of the z with z + 1/z = (E + i scale) / |hopping|.
BOOST_AUTO_TEST_CASE(a_centre_needs_one_size_of_hopping) {
  const Json witness{{"kind", "fourier"},        {"scale_bits", 0}, {"coefficients", Json::array()},
                     {"centre", {"1/2", "1/2"}}, {"grid", 16},      {"strip", "0.1"}};
  const Json laws =
      Json::parse(R"({"kind": "iid", "laws": [{"cauchy": ["0", "1"]}, {"values": ["-2", "2"]}]})");
  const auto with = [&](const Json& base, const Json& fibre) {
    return claiming(over_base(base, fibre, witness), "0.2499999", "0.2500001");
  };
  // z + 1/z = 3/2 + i/2 at z = 1 + i, whose angle is pi/4. At the centre z/2 the gain is constant.
  expect(with(laws, jacobi("3", "w1", "2")), Verdict::verified);
  expect(with(laws, jacobi("3", "w1", "w2")), Verdict::verified);
  expect(with(laws, jacobi("1.5", "w1/2", "2")), Verdict::refuted);
  expect(with(laws, jacobi("3", "w1", "3 + w2/2")), Verdict::refuted, "one constant");
  expect(with({{"kind", "iid"}, {"values", {"1", "2"}}}, jacobi("3", "0", "w")), Verdict::refuted,
         "one constant");
  expect(with({{"kind", "iid"}, {"uniform", {"1", "2"}}}, jacobi("3", "0", "w")), Verdict::undecided,
         "one constant");
}

// The table is made coarse, so that its remainder matters.
BOOST_AUTO_TEST_CASE(a_table_encloses_the_sum_of_the_modes) {
  with_options({}, [] {
    constexpr long bits = 128;
    std::vector<Number> coefficients;
    for (std::int64_t j = 0; j < 40; ++j)
      coefficients.push_back((Number(j % 7, bits) - Number::i() * (j % 3)) / 64);
    const Modes f(coefficients);
    const ModeTable table(f, 12, bits);
    for (std::int64_t k = -200; k < 200; ++k) {
      const Number y(Rational(k, 97), bits);
      const Ball value = table.at(y.real());
      BOOST_CHECK(arb_overlaps(value.raw(), f.at(y.turned()).real().raw()) != 0);
      BOOST_CHECK(mag_cmp_2exp_si(arb_radref(value.raw()), -11) < 0);
    }
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
