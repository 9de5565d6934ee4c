#include "formula/notations.hpp"

#include <fmt/core.h>

#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t longest_respelling = 400;

bool is_function(const Token& token) { return token.kind == Token::Kind::name && function_named(token.text); }

// Whether a multiplication sign is missing. A name before a bracket is a call, pi apart.
bool are_juxtaposed(const Token& left, const Token& right) {
  if (is_function(left) || (!left.is_operand() && !left.is_symbol(")"))) return false;
  if (!right.is_symbol("(")) return right.is_operand();
  return left.kind != Token::Kind::name || lower_case(left.text) == "pi";
}

// With the missing signs. `binds_divisors` reads 1/2pi as 1/(2*pi).
std::string respelt(std::span<const Token> tokens, bool binds_divisors) {
  std::string text;
  bool in_divisor = false;
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const Token& next = tokens[i + 1];
    const bool goes_on = token.is_operand() && next.is_operand() && !is_function(next);
    if (i > 0 && are_juxtaposed(tokens[i - 1], token)) {
      text += "*";
    } else if (i > 0 && tokens[i - 1].end < token.begin && !is_function(tokens[i - 1])) {
      text += " ";
    }
    if (binds_divisors && goes_on && i > 0 && tokens[i - 1].is_symbol("/")) {
      text += "(";
      in_divisor = true;
    }
    text += lower_case(token.text) == "pi" ? "pi" : function_named(token.text).value_or(token.text);
    if (in_divisor && !goes_on) text += ")";
    in_divisor = in_divisor && goes_on;
  }
  return text.substr(0, longest_respelling);
}

std::optional<std::string> advice_between(const Token& left, const Token& right) {
  if (is_function(left) && right.is_operand()) {
    return lower_case(left.text) == "mod"
               ? "write mod(a, b) or (a) % b"
               : fmt::format("write {}(...) with brackets round its argument", left.text);
  }
  if (is_basic_function(left.text) && right.is_symbol("^"))
    return fmt::format("write {}(...)^2, with the power last", left.text);
  if (left.is_symbol("*") && right.is_symbol("^")) return "write an exponent as in 2.5e-3";
  if (left.is_symbol("/") && right.is_symbol("/")) return "write a/b, which is exact, or floor(a/b)";
  return std::nullopt;
}

bool has_uncertainty(std::span<const Token> tokens) {
  return tokens.size() == 5 && tokens[0].kind == Token::Kind::number && tokens[1].is_symbol("(") &&
         tokens[2].kind == Token::Kind::number;
}

}  // namespace

void refuse_other_notations(std::string_view formula, std::span<const Token> tokens) {
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (const auto advice = advice_between(tokens[i - 1], tokens[i]))
      fail_in_formula(formula, tokens[i].begin, *advice);
  }
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (!are_juxtaposed(tokens[i - 1], tokens[i])) continue;
    if (has_uncertainty(tokens)) {
      fail_in_formula(formula, tokens[i].begin,
                      "leave out an uncertainty in brackets, and give a product its '*'");
    }
    const std::string likely = respelt(tokens, true);
    const std::string literal = respelt(tokens, false);
    fail_in_formula(formula, tokens[i].begin,
                    fmt::format("a product needs '*'; did you mean \"{}\"{}?", likely,
                                likely == literal ? "" : fmt::format(", or else \"{}\"", literal)));
  }
}

}  // namespace rotcert::core
