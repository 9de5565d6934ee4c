#include "formula/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"

namespace rotcert::core {
namespace {

struct Spelling {
  std::string_view typed;
  Token::Kind kind;
  std::string_view plain;
};

constexpr Token::Kind symbol = Token::Kind::symbol;

// Longer spellings come before their prefixes.
constexpr auto spellings = std::to_array<Spelling>({
    {"**", symbol, "^"},
    {"<=", symbol, "<="},
    {">=", symbol, ">="},
    {"==", symbol, "=="},
    {"!=", symbol, "!="},
    {"<", symbol, "<"},
    {">", symbol, ">"},
    {"+", symbol, "+"},
    {"-", symbol, "-"},
    {"*", symbol, "*"},
    {"/", symbol, "/"},
    {"^", symbol, "^"},
    {"%", symbol, "%"},
    {"(", symbol, "("},
    {")", symbol, ")"},
    {"[", symbol, "("},
    {"]", symbol, ")"},
    {",", symbol, ","},
    {"−", symbol, "-"},
    {"–", symbol, "-"},
    {"·", symbol, "*"},
    {"⋅", symbol, "*"},
    {"×", symbol, "*"},
    {"∗", symbol, "*"},
    {"÷", symbol, "/"},
    {"≤", symbol, "<="},
    {"≥", symbol, ">="},
    {"≠", symbol, "!="},
    {"π", Token::Kind::name, "pi"},
    {"𝜋", Token::Kind::name, "pi"},
    {"√", Token::Kind::name, "sqrt"},
});

constexpr auto blanks = std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\u00a0", "\u2009", "\u202f"});
constexpr auto modules = std::to_array<std::string_view>({"np.", "numpy.", "math.", "Math.", "std::"});

std::size_t number_length(std::string_view text) {
  if (!is_digit(text, 0) && !(text.starts_with('.') && is_digit(text, 1))) return 0;
  const std::size_t mantissa = std::min(text.find_first_not_of("0123456789."), text.size());
  if (mantissa == text.size() || std::string_view("eEdD").find(text[mantissa]) == std::string_view::npos)
    return mantissa;
  std::size_t length = mantissa + 1;
  if (length < text.size() && (text[length] == '+' || text[length] == '-')) ++length;
  if (!is_digit(text, length)) return mantissa;
  while (is_digit(text, length)) ++length;
  return length;
}

// For a character that no token starts with, and the text after it.
std::string advice_on(std::string_view character, std::string_view after) {
  constexpr unsigned italic_a = 0x1D44E;
  const unsigned code = code_point_of(character);
  if (character == "=") return "; give only the right-hand side, and write == to compare";
  if (character == "²" || character == "³") return "; write a power with ^";
  // Between double quotes, TOML turns the \f of \frac and the \b of \beta into control characters.
  if (character.find_first_of("\\{}$\f\b") == 0)
    return "; LaTeX is not read, so write as in (a + b)/(2*pi)*sin(x)";
  if (character == "." && after.find_first_of("*/^") == 0) return "; write *, / and ^ without a point";
  if (character == "`") return "; leave out Mathematica's mark of precision";
  if (code >= italic_a && code < italic_a + 26)
    return fmt::format("; write a plain {}", static_cast<char>('a' + code - italic_a));
  return character.size() == 1 && code >= ' ' ? "" : fmt::format(" (U+{:04X}); type it afresh", code);
}

// The prefix stays where a parameter could have the bare name: np.e is never the parameter e.
std::string name_in(std::string_view module, std::string_view name, bool is_called) {
  if (module.empty() || lower_case(name) == "pi" || is_basic_function(name)) return std::string(name);
  if (name == "e") return "np.e";
  // The languages differ on these.
  if (is_called && lower_case(name) == "remainder" && module.starts_with('n')) return "mod";
  if (is_called && lower_case(name) == "round" && module == "std::") return "nint";
  const bool is_known =
      is_called && function_named(name) && !(lower_case(name) == "round" && module == "Math.");
  return std::string(is_known ? "" : module).append(name);
}

Token next_token(std::string_view formula, std::size_t at) {
  const std::string_view rest = formula.substr(at);
  if (const std::size_t length = number_length(rest); length > 0) {
    return {Token::Kind::number, std::string(rest.substr(0, length)), at, at + length};
  }
  for (const Spelling& spelling : spellings) {
    if (rest.starts_with(spelling.typed))
      return {spelling.kind, std::string(spelling.plain), at, at + spelling.typed.size()};
  }
  const auto* const module =
      std::ranges::find_if(modules, [&](std::string_view name) { return rest.starts_with(name); });
  const std::size_t skipped = module == modules.end() ? 0 : module->size();
  if (const std::size_t length = name_length(rest.substr(skipped)); length > 0) {
    const std::size_t after = rest.find_first_not_of(' ', skipped + length);
    const bool is_called = after != std::string_view::npos && (rest[after] == '(' || rest[after] == '[');
    return {Token::Kind::name, name_in(rest.substr(0, skipped), rest.substr(skipped, length), is_called), at,
            at + skipped + length};
  }
  std::size_t length = 1;
  while (length < std::min<std::size_t>(rest.size(), 4) && (rest[length] & '\xc0') == '\x80') ++length;
  const std::string_view character = rest.substr(0, length);
  fail_in_formula(formula, at,
                  fmt::format("unexpected character {}{}", in_quotes(character),
                              advice_on(character, rest.substr(length))));
}

}  // namespace

std::vector<Token> tokenize(std::string_view formula) {
  std::vector<Token> tokens;
  for (std::size_t at = 0; at < formula.size();) {
    const auto* const blank = std::ranges::find_if(
        blanks, [&](std::string_view space) { return formula.substr(at).starts_with(space); });
    if (blank != blanks.end()) {
      at += blank->size();
    } else {
      tokens.push_back(next_token(formula, at));
      at = tokens.back().end;
    }
  }
  tokens.push_back({Token::Kind::end, "", formula.size(), formula.size()});
  return tokens;
}

}  // namespace rotcert::core
