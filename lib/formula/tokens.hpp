#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text.hpp"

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

}  // namespace rotcert::core
