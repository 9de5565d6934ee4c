#include "arithmetic/decimal.hpp"
#include "method/words/proof/substitution_proof.hpp"
#include "support/checked.hpp"
#include "support/sturm.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(substitution_test)

// The rules of the letters a, b, ..., on which w is 0, 1, ...
using Words = std::vector<std::string>;

std::string base_of(const Words& words) {
  std::string rules;
  std::string values;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string key = std::string(i == 0 ? "" : ", ") + static_cast<char>('a' + i) + " = ";
    rules += key + "'" + words[i] + "'";
    values += key + std::to_string(i);
  }
  return "kind = 'substitution'\nrules = { " + rules + " }\nvalues = { " + values + " }";
}

std::vector<double> sequence_of(const Words& words, std::size_t length) {
  std::string word = "a";
  while (word.size() < length) {
    std::string longer;
    for (const char letter : word) longer += words[static_cast<std::size_t>(letter - 'a')];
    word = longer;
  }
  std::vector<double> values;
  for (const char letter : word.substr(0, length)) values.push_back(letter - 'a');
  return values;
}

// Thue-Morse, period doubling, Fibonacci, Rudin-Shapiro, a periodic one, one with no fixed point, and two cubic
// ones.
const std::vector<Words> assorted_rules{
    {"ab", "ba"}, {"ab", "aa"},  {"ab", "a"},       {"ab", "ac", "db", "dc"},
    {"ab", "ab"}, {"b", "abba"}, {"ab", "ac", "a"}, {"b", "c", "ab"}};

BOOST_AUTO_TEST_CASE(thue_morse_has_its_label_and_many_digits_elsewhere) {
  const Certified gap = certify(example("thue-morse"));
  BOOST_TEST(present(gap.exact_ids) == "7/12");
  BOOST_TEST(is_verified(gap));
  // The words of eight letters are then the identity, so the energy is in the spectrum.
  const Certified band = reached(example("thue-morse").with("E", "sqrt(3)"), {.width = "1e-30"});
  BOOST_TEST(present(band.ids).contains("3/4"));
  BOOST_TEST(is_verified(band));
}

BOOST_AUTO_TEST_CASE(the_density_of_states_is_that_of_a_long_chain) {
  for (const Words& words : assorted_rules) {
    const std::vector<double> w = sequence_of(words, 400000);
    std::vector<double> hopping;
    hopping.reserve(w.size());
    for (const double value : w) hopping.push_back(0.7 * value - 1);
    for (const std::string energy : {"-0.6", "0.35", "1.45"}) {
      const Certified result = reached(
          system_of(base_of(words),
                    "kind = 'schroedinger'\npotential = 'w'\nhopping = '0.7*w - 1'\nenergy = " + energy),
          {.width = "1e-20"});
      BOOST_TEST(agrees(present(result.ids), share_below(std::stod(energy), w, hopping), "2e-3"),
                 words[1] << " at " << energy);
      BOOST_TEST(is_verified(result));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_fibonacci_rule_agrees_with_the_golden_rotation) {
  for (const std::string energy : {"1.3", "1.145147", "0.123", "-1.2"}) {
    const Certified by_rule = reached(
        system_of(base_of({"ab", "a"}), "kind = 'schroedinger'\npotential = '1 - w'\nenergy = " + energy),
        {.width = "1e-30"});
    const Certified by_rotation = reached(example("fibonacci").with("E", energy), {.width = "1e-30"});
    BOOST_TEST(overlap(by_rule.enclosure, by_rotation.enclosure));
    BOOST_TEST(by_rule.exact.has_value() == by_rotation.exact.has_value());
  }
}

// With t^3 = t^2 + t + 1, the letters have the frequencies 1/t, 1/t^2 and 1/t^3.
BOOST_AUTO_TEST_CASE(cubic_frequencies_are_enclosed) {
  const std::string t = "((1 + (19 + 3*sqrt(33))^(1/3) + (19 - 3*sqrt(33))^(1/3))/3)";
  const Certified result =
      reached(system_of(base_of({"ab", "ac", "a"}), arnold("0.5", "w^2")), {.width = "1e-40"});
  const Certified rigid =
      reached(system_of(base_of({"ab", "ac", "a"}), arnold("0", "w/3 + 0.1")), {.width = "1e-50"});
  BOOST_TEST(rigid.enclosure.contains("0.1 + (1/" + t + "^2 + 2/" + t + "^3)/3"));
  BOOST_TEST(is_verified(rigid));
  BOOST_TEST(!result.exact);
  BOOST_TEST(result.enclosure.contains("1/" + t + "^2 + 4/" + t + "^3"));
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(other_maps_lock_with_several_attractors_or_get_a_bound) {
  const Certified half =
      certify(system_of(base_of({"ab", "ba"}), arnold("0.9", "0.49 + w/50")), {.method = Method::tower});
  BOOST_TEST(present(half.exact) == "1/2");
  BOOST_TEST(is_verified(half));
  const System rigid = system_of(base_of({"ab", "aa"}), "kind = 'formula'\nmap = 'x + sqrt(2)*w + 0.1'");
  const Certified stepped = reached(rigid, {.width = "1e-4", .method = Method::tower});
  BOOST_TEST(stepped.enclosure.contains("sqrt(2)/3 + 0.1"));
  BOOST_TEST(is_verified(stepped));
  const Certified mean = certify(rigid);
  BOOST_TEST((mean.exact && mean.enclosure.contains("sqrt(2)/3 + 0.1")));
  BOOST_TEST(is_verified(mean));
}

BOOST_AUTO_TEST_CASE(any_marks_and_levels_give_a_true_enclosure) {
  std::mt19937_64 random(23);
  core::Job job({});
  const auto row_of = [&](std::size_t size) {
    std::vector<core::Rational> row;
    while (row.size() < size) row.push_back(core::ratio(random() % 100, 100));
    std::ranges::sort(row);
    return row;
  };
  for (const Words& words : assorted_rules) {
    const System system = system_of(base_of(words), "kind = 'schroedinger'\nenergy = 0.4\npotential = 'w/4'");
    const Enclosure known = reached(system).enclosure;
    const core::Model model = core::build_model(system);
    for (const long bits : {53, 200}) {
      const auto proof = core::SubstitutionProof::of(model, bits);
      for (int level = 0; level < 7; ++level, proof->move()) {
        const std::size_t size = random() % 2 == 0 ? 1 : 40;
        std::vector<core::MarkRows> marks;
        while (marks.size() < words.size()) marks.push_back({{row_of(size)}, {row_of(size)}});
        // The frequencies get too few bits as well.
        const core::Range found = present(proof->enclosure(marks, level, job)).rho().range;
        BOOST_TEST(overlap(core::to_enclosure(found, 20), known), words[1] << " at level " << level);
      }
      const std::vector<core::MarkRows> falling(words.size(), {{{core::ratio(1, 2), 0}}, {{0, 0}}});
      BOOST_CHECK_THROW(std::ignore = proof->enclosure(falling, 9, job), std::logic_error);
    }
  }
}

BOOST_AUTO_TEST_CASE(orbits_follow_the_sequence_from_any_position) {
  for (const Words& words : {assorted_rules[0], assorted_rules[3], assorted_rules[6]}) {
    const std::vector<double> w = sequence_of(words, 1500);
    const System system = system_of(base_of(words), "kind = 'formula'\nmap = 'x + w/4'");
    const auto quarters = static_cast<std::uint64_t>(std::accumulate(w.begin() + 333, w.begin() + 1333, 0.0));
    const Counted counted = count(system, {.orbit = {.steps = 1000, .w0 = {333}}});
    BOOST_TEST(present(counted.classical).contains(std::to_string(quarters) + "/4000"));
    BOOST_TEST(mentions(error_of([&] { std::ignore = count(system, {.orbit = {.steps = 9, .w0 = {"1/2"}}}); }),
                        "position"));
  }
  const System swapping = system_of(base_of({"ba", "ab"}), arnold("0.5", "w"));
  BOOST_TEST(mentions(report(count(swapping, {.orbit = {.steps = 9}})), "abbabaab"));
}

BOOST_AUTO_TEST_CASE(gaps_are_solved_for) {
  const Solved gap = solve(example("thue-morse"), {.parameter = "E", .value = "1/2", .width = "1e-6"});
  BOOST_TEST((present(gap.set.right).contains("sqrt(2) - 1") && gap.set.locked));
  BOOST_TEST(is_verified(gap));
}

BOOST_AUTO_TEST_CASE(bad_rules_are_refused_with_the_reason) {
  const auto refusal = [](const std::string& base) { return refusal_of(system_of(base, arnold("0.5", "w"))); };
  BOOST_TEST(mentions(refusal(base_of({"ab", "b"})), "not primitive: no image of 'b' ever holds 'a'"));
  BOOST_TEST(mentions(refusal(base_of({"bb", "aa"})), "not primitive: its letters take turns"));
  BOOST_TEST(mentions(refusal(base_of({"a"})), "generates no sequence"));
  BOOST_TEST(mentions(refusal(base_of({"ab", "Ab"})), "'A' has no rule"));
  BOOST_TEST(mentions(refusal(base_of({"ab", ""})), "from 1 to"));
  const std::string kind = "kind = 'substitution'\n";
  BOOST_TEST(mentions(refusal(kind + "rules = { a = 'ab', b = 'a' }\nvalues = { a = 1 }"), "'b' has no value"));
  BOOST_TEST(mentions(refusal(kind + "rules = { a = 'ab', b = 'a' }\nvalues = [0, 1]"), "{ a = -1, b = 1 }"));
  BOOST_TEST(mentions(refusal(kind + "rules = { ab = 'a' }\nvalues = { ab = 1 }"), "one character"));
  BOOST_TEST(
      present(
          certify(
              system_of(
                  kind + "rules = { 0 = '0 Σ', 'Σ' = 'σ', 'σ' = '0Σσ0' }\nvalues = { 0 = 1, 'Σ' = 1, 'σ' = 1 }",
                  arnold("0.5", "w")))
              .exact) == "1");
}

BOOST_AUTO_TEST_SUITE_END()
