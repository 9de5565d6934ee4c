#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rotcert::core {

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  /// In the plain spelling: "pi" for π or np.pi, "-" for a typographic minus, "^" for **, "(" for [.
  std::string text;
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] bool is_symbol(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
  [[nodiscard]] bool is_operand() const { return kind == Kind::number || kind == Kind::name; }
};

/// The last token is Kind::end. Throws InputError.
std::vector<Token> tokenize(std::string_view formula);

/// Whether the whole of `text` would be read as one name.
bool is_name(std::string_view text);

/// `character` is the bytes of one character in UTF-8.
unsigned code_point_of(std::string_view character);

}  // namespace rotcert::core
