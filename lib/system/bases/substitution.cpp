#include <fmt/core.h>
#include <bitset>
#include "system/bases/letters.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

using LetterSet = std::bitset<limits::letters>;

Table by_letter(const Entry& entry, std::string_view example) {
  if (!entry.is_table || entry.items.value().empty())
    entry.place.fail(fmt::format("expected a table with a key for each letter, as in {}", example));
  for (const Entry& item : *entry.items) {
    if (letters_of(item.place.key) != std::vector{item.place.key}) item.place.fail("a letter is one character");
  }
  return {entry.place, *entry.items};
}

std::vector<std::size_t> word_of(const Entry& rule, const std::vector<std::string>& letters) {
  if (rule.items) rule.place.fail("expected a word in quotes, such as \"ab\"");
  std::vector<std::size_t> word;
  for (const std::string& letter : letters_of(rule.text)) {
    word.push_back(static_cast<std::size_t>(std::ranges::find(letters, letter) - letters.begin()));
    if (word.back() == letters.size())
      rule.place.fail(fmt::format("the letter {} has no rule", in_quotes(letter)));
  }
  if (word.empty() || word.size() > limits::pieces)
    rule.place.fail(fmt::format("a rule has from 1 to {} letters", limits::pieces));
  return word;
}

// From the letters in the images at one level to those at twice that level.
std::vector<LetterSet> squared(const std::vector<LetterSet>& images) {
  std::vector<LetterSet> twice(images.size());
  for (std::size_t a = 0; a < images.size(); ++a) {
    for (std::size_t b = 0; b < images.size(); ++b) twice[a] |= images[a][b] ? images[b] : LetterSet();
  }
  return twice;
}

// A letter whose images lack another at a level past Wielandt's bound of (letters - 1)^2 + 1. With
// `or_earlier`, at that and all earlier levels.
std::optional<std::pair<std::size_t, std::size_t>> lacking_letter(const Rules& rules, bool or_earlier) {
  std::vector<LetterSet> images(rules.size());
  for (std::size_t letter = 0; letter < rules.size(); ++letter) {
    images[letter][letter] = or_earlier;
    for (const std::size_t part : rules[letter]) images[letter][part] = true;
  }
  for (std::size_t level = 1; level < rules.size() * rules.size(); level *= 2) images = squared(images);
  for (std::size_t i = 0; i < rules.size() * rules.size(); ++i) {
    if (!images[i / rules.size()][i % rules.size()]) return std::pair(i / rules.size(), i % rules.size());
  }
  return std::nullopt;
}

void require_primitive(const Rules& rules, const std::vector<std::string>& letters, const Place& place) {
  constexpr std::string_view effect =
      "Such rules need not fix the frequencies of words, and so do not fix the mean rotation number";
  if (const auto lack = lacking_letter(rules, true)) {
    place.fail(fmt::format("the substitution is not primitive: no image of {} ever holds {}. {}",
                           in_quotes(letters[lack->first]), in_quotes(letters[lack->second]), effect));
  }
  if (const auto lack = lacking_letter(rules, false)) {
    place.fail(fmt::format(
        "the substitution is not primitive: its letters take turns, so that no image of {} holds them all. {}",
        in_quotes(letters[lack->first]), effect));
  }
  if (rules.size() == 1 && rules.front().size() == 1)
    place.fail("no rule has two letters or more, so the substitution generates no sequence");
}

}  // namespace

Base substitution_base(const Keys& keys) {
  keys.allow({"rules", "values"});
  const Table typed = by_letter(keys.get("rules"), R"({ a = "ab", b = "ba" })");
  const Table numbers = by_letter(keys.get("values"), "{ a = -1, b = 1 }");
  if (typed.entries.size() > limits::letters)
    typed.place.fail(fmt::format("a substitution may have at most {} letters", limits::letters));
  std::vector<std::string> letters;
  for (const Entry& rule : typed.entries) letters.push_back(rule.place.key);
  std::ranges::sort(letters);
  for (const Entry& number : numbers.entries) {
    if (typed.find(number.place.key) == nullptr) number.place.fail("this letter has no rule");
  }
  Rules rules;
  std::vector<Real> values;
  for (const std::string& letter : letters) {
    rules.push_back(word_of(*typed.find(letter), letters));
    const Entry* number = numbers.find(letter);
    if (number == nullptr) numbers.place.fail(fmt::format("the letter {} has no value", in_quotes(letter)));
    values.push_back(keys.constant(*number));
  }
  require_primitive(rules, letters, typed.place);
  const auto substitution = std::make_shared<const Substitution>(std::move(letters), std::move(rules));
  FiniteLaw law{std::move(values), InexactWeights{}};
  if (auto weights = substitution->letter_frequencies()) law.weights = *std::move(weights);
  return {Substituting{substitution}, std::move(law), {"w"}};
}

}  // namespace rotcert::core
