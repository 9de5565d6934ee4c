#include "io/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace rotcert::core {
namespace {

constexpr std::size_t longest_compared = 64;
constexpr std::size_t most_listed = 16;

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min(
          {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

// The bytes of the letter at the start: ASCII, or Greek other than pi. 0 if there is none.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const char first = text.front();
  if (first == '_' || (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z')) return 1;
  const bool greek = text.size() > 1 && (first == '\xce' || first == '\xcf') && (text[1] & '\xc0') == '\x80';
  return greek && !text.starts_with("π") ? 2 : 0;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string trimmed(std::string_view text) {
  for (bool changed = true; changed;) {
    const std::size_t before = text.size();
    for (const std::string_view blank : {" ", "\t", "\u00a0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    changed = text.size() != before;
  }
  return std::string(text);
}

std::string suggestion(std::string_view typed, std::span<const std::string> known) {
  const std::string wanted = lower_case(typed.substr(0, longest_compared));
  std::size_t least = (wanted.size() + 1) / 3 + 1;
  const std::string* closest = nullptr;
  for (const std::string& name : known) {
    const std::size_t distance = edit_distance(wanted, lower_case(name.substr(0, longest_compared)));
    if (distance < least) {
      least = distance;
      closest = &name;
    }
  }
  if (closest != nullptr) return "; did you mean '" + *closest + "'?";
  if (known.empty() || known.size() > most_listed) return "";
  std::string list = known.size() == 1 ? "; did you mean " : "; did you mean one of ";
  for (const std::string& name : known)
    list.append(&name == known.data() ? "'" : ", '").append(name).append("'");
  return list + "?";
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && is_continuation_byte(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

bool is_digit(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

std::size_t name_length(std::string_view text) {
  std::size_t length = letter_length(text);
  while (length > 0) {
    const std::size_t more = is_digit(text, length) ? 1 : letter_length(text.substr(length));
    if (more == 0) break;
    length += more;
  }
  return length;
}

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

unsigned code_point_of(std::string_view character) {
  unsigned code =
      static_cast<unsigned char>(character[0]) & (character.size() == 1 ? 0xFFU : 0x7FU >> character.size());
  for (const char byte : character.substr(1)) code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  return code;
}

}  // namespace rotcert::core
