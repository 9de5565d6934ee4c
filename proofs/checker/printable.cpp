#include "printable.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>

namespace rotcert::checker {
namespace {

// Controls, line and paragraph separators, marks of direction and of no width, surrogates, and non-characters.
constexpr std::array<std::pair<char32_t, char32_t>, 9> unsafe{{{0x00, 0x1f},
                                                               {0x7f, 0x9f},
                                                               {0x061c, 0x061c},
                                                               {0x200b, 0x200f},
                                                               {0x2028, 0x202e},
                                                               {0x2060, 0x206f},
                                                               {0xd800, 0xdfff},
                                                               {0xfeff, 0xfeff},
                                                               {0x110000, 0x1fffff}}};

struct Character {
  char32_t code;
  std::size_t bytes;
};

std::optional<Character> first_character(std::string_view text) {
  constexpr std::array<char32_t, 5> least_code{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) return Character{lead, 1};
  if (bytes == 1 || bytes >= least_code.size() || bytes > text.size()) return std::nullopt;
  char32_t code = lead & (0x7fU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if (std::countl_one(byte) != 1) return std::nullopt;
    code = code << 6U | (byte & 0x3fU);
  }
  return code >= least_code[bytes] ? std::optional(Character{code, bytes}) : std::nullopt;
}

bool is_safe(char32_t code) {
  return std::ranges::none_of(unsafe,
                              [&](const auto& range) { return range.first <= code && code <= range.second; });
}

}  // namespace

std::string printable(std::string_view text) {
  std::string line;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text).value_or(Character{0, 1});
    line += is_safe(code) ? text.substr(0, bytes) : " ";
    text.remove_prefix(bytes);
  }
  return line;
}

}  // namespace rotcert::checker
