// Reads a substitution base, and proves that its rules are primitive.
#include <algorithm>
#include <bitset>

#include "printable.hpp"
#include "system.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_rules = 64;
constexpr std::size_t longest_rule = 1000;
// If any power of a matrix of size n is positive, so are all from (n - 1)^2 + 1 on (Wielandt).
constexpr int squarings_to_mix = 12;

// The characters that are not blanks. The JSON parser has checked that the text is UTF-8.
std::vector<std::string> letters_in(const std::string& text) {
  std::vector<std::string> letters;
  for (const char byte : text) {
    if (letters.empty() || (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) letters.emplace_back();
    letters.back() += byte;
  }
  const std::set<std::string> blanks{" ", "\t", "\r", "\n", "\u00a0", "\u2009", "\u202f"};
  std::erase_if(letters, [&](const std::string& letter) { return blanks.contains(letter); });
  return letters;
}

void require_primitive(const Substitution& substitution, const std::vector<std::string>& letters) {
  std::vector<std::bitset<most_rules>> held(letters.size());
  for (std::size_t a = 0; a < held.size(); ++a)
    for (const std::size_t b : substitution.rules[a]) held[a].set(b);
  for (int i = 0; i < squarings_to_mix; ++i) {
    const auto before = std::exchange(held, std::vector<std::bitset<most_rules>>(held.size()));
    for (std::size_t a = 0; a < held.size(); ++a) {
      for (std::size_t b = 0; b < held.size(); ++b)
        if (before[a][b]) held[a] |= before[b];
    }
  }
  for (std::size_t a = 0; a < held.size(); ++a) {
    for (std::size_t b = 0; b < held.size(); ++b) {
      if (held[a][b]) continue;
      require(Verdict::refuted, "the substitution is primitive: after 4096 replacements, the word of '" +
                                    letters[a] + "' has no '" + letters[b] + "'");
    }
  }
}

}  // namespace

// The keys come in the order of their bytes, which in UTF-8 is that of their code points.
Base read_substitution(const Field& table, const Scope& scope) {
  allow_keys(table, {"rules", "values"});
  const std::vector<std::string> letters = table["rules"].keys();
  if (letters.empty() || letters.size() > most_rules) table["rules"].fail("from 1 to 64 letters");
  if (table["values"].keys() != letters) table["values"].fail("one value for each letter of the rules");
  Substitution substitution;
  FiniteLaw law;
  for (const std::string& letter : letters) {
    if (letters_in(letter) != std::vector{letter} || printable(letter) != letter)
      table["rules"].fail("letters that are single visible characters");
    law.values.push_back(table["values"][letter].constant(scope));
    std::vector<std::size_t>& word = substitution.rules.emplace_back();
    for (const std::string& next : letters_in(table["rules"][letter].text())) {
      word.push_back(static_cast<std::size_t>(std::ranges::find(letters, next) - letters.begin()));
      if (word.back() == letters.size()) table["rules"].fail("a rule for the letter '" + next + "'");
    }
    if (word.empty() || word.size() > longest_rule) table["rules"].fail("words of 1 to 1000 letters");
  }
  if (std::ranges::all_of(substitution.rules, [](const auto& word) { return word.size() == 1; }))
    require(Verdict::refuted, "some rule of the substitution has two letters or more");
  require_primitive(substitution, letters);
  return {law, substitution, {"w"}};
}

}  // namespace rotcert::checker
