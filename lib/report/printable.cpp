#include "report/printable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

namespace rotcert::core {
namespace {

constexpr char32_t replacement = 0xFFFD;

bool is_control(char32_t character) {
  constexpr auto ranges = std::to_array<std::pair<char32_t, char32_t>>({
      {0x0000, 0x001F},  // C0
      {0x007F, 0x009F},  // DEL and C1
      {0x061C, 0x061C},  // the Arabic letter mark
      {0x200E, 0x200F},  // marks of direction
      {0x2028, 0x202E},  // line and paragraph separators, embeddings and overrides
      {0x2066, 0x206F},  // isolates, and switches of shaping
      {0xFFF9, 0xFFFB},  // annotations, which hide text
      {0xFFFE, 0xFFFF},  // not allowed in XML
  });
  return std::ranges::any_of(
      ranges, [&](const auto& range) { return range.first <= character && character <= range.second; });
}

}  // namespace

char32_t take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (first < 0x80) return first;
  const auto more = static_cast<std::size_t>(std::countl_one(first) - 1);
  if (more < 1 || more > 3 || more > text.size()) return replacement;
  char32_t character = first & (0x3FU >> more);
  for (const char next : text.substr(0, more)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return replacement;
    character = (character << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  const bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < least.at(more - 1) || character > 0x10FFFF || is_surrogate) return replacement;
  text.remove_prefix(more);
  return character;
}

std::string code_point_text(char32_t character) {
  return fmt::format("<U+{:04X}>", static_cast<std::uint32_t>(character));
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const char* const start = text.data();
    const char32_t character = take_character(text);
    if (character == '\t' || character == '\n' || character == '\r') {
      shown += ' ';
    } else if (is_control(character)) {
      shown += code_point_text(character);
    } else {
      shown += character == replacement ? "\uFFFD" : std::string_view(start, text.data());
    }
  }
  return shown;
}

std::string shortened(std::string_view text, std::size_t most) {
  const std::string line = printable(text);
  std::string_view rest = line;
  for (std::size_t taken = 0; taken < most && !rest.empty(); ++taken) take_character(rest);
  return line.substr(0, line.size() - rest.size()) + (rest.empty() ? "" : "...");
}

std::string printable_json(std::string_view json) {
  std::string shown;
  while (!json.empty()) {
    const char* const start = json.data();
    // C0 is escaped already within strings, and is layout outside them.
    if (const char32_t character = take_character(json); character > '~' && is_control(character)) {
      shown += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(character));
    } else {
      shown.append(start, json.data());
    }
  }
  return shown;
}

}  // namespace rotcert::core
