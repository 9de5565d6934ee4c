#include "formula/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formula/notations.hpp"
#include "formula/vocabulary.hpp"
#include "io/limits.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

using Kind = Syntax::Kind;

class Parser {
 public:
  explicit Parser(std::string_view formula) : formula_(formula), tokens_(tokenize(formula)) {
    refuse_other_notations(formula, tokens_);
  }

  Syntax whole() {
    Syntax syntax = comparison();
    if (peek().is_symbol(",")) fail("unexpected ','; write decimals with a point");
    if (peek().kind != Token::Kind::end) fail(fmt::format("unexpected {}", in_quotes(peek().text)));
    return syntax;
  }

 private:
  [[nodiscard]] const Token& peek() const { return tokens_[next_]; }
  [[noreturn]] void fail(std::string_view cause) const { fail_in_formula(formula_, peek().begin, cause); }

  bool accept(std::string_view text) {
    if (!peek().is_symbol(text)) return false;
    ++next_;
    return true;
  }

  void descend() {
    if (++depth_ > limits::formula_depth)
      fail(fmt::format("the formula is nested more than {} deep", limits::formula_depth));
  }

  template <std::same_as<Syntax>... Children>
  static std::vector<Syntax> list(Children... children) {
    std::vector<Syntax> all;
    (all.push_back(std::move(children)), ...);
    return all;
  }

  [[nodiscard]] Syntax node(Kind kind, std::string text, std::vector<Syntax> children,
                            std::size_t begin) const {
    return {kind, std::move(text), std::move(children), begin, tokens_[next_ - 1].end};
  }

  [[nodiscard]] Syntax joined(Kind kind, std::vector<Syntax> parts, std::size_t begin) const {
    return parts.size() == 1 ? std::move(parts.front()) : node(kind, "", std::move(parts), begin);
  }

  [[nodiscard]] bool at_comparison() const {
    return peek().kind == Token::Kind::symbol && peek().text.find_first_of("<>=") != std::string::npos;
  }

  Syntax comparison() {
    const std::size_t begin = peek().begin;
    Syntax left = sum();
    if (!at_comparison()) return left;
    std::string first = tokens_[next_++].text;
    Syntax middle = sum();
    if (!at_comparison()) return node(Kind::comparison, first, list(std::move(left), std::move(middle)), begin);
    // Only a plain name may be shared by two comparisons, so a chain never doubles the size of the tree.
    if (middle.kind != Kind::name) fail("a chain of comparisons needs a name in the middle, as in 0 < w < 1/2");
    Syntax before = node(Kind::comparison, first, list(std::move(left), middle), begin);
    std::string second = tokens_[next_++].text;
    const std::size_t middle_begin = middle.begin;
    Syntax after = node(Kind::comparison, second, list(std::move(middle), sum()), middle_begin);
    return node(Kind::product, "", list(std::move(before), std::move(after)), begin);
  }

  Syntax sum() {
    const std::size_t begin = peek().begin;
    std::vector<Syntax> parts = list(product());
    for (std::size_t sign = peek().begin;; sign = peek().begin) {
      if (accept("+")) {
        parts.push_back(product());
      } else if (accept("-")) {
        parts.push_back(node(Kind::negation, "", list(product()), sign));
      } else {
        return joined(Kind::sum, std::move(parts), begin);
      }
    }
  }

  Syntax product() {
    const std::size_t begin = peek().begin;
    const int outer_depth = depth_;
    std::vector<Syntax> parts = list(unary());
    for (std::size_t sign = peek().begin;; sign = peek().begin) {
      if (accept("*")) {
        parts.push_back(unary());
      } else if (accept("/")) {
        parts.push_back(node(Kind::divisor, "", list(unary()), sign));
      } else if (peek().is_symbol("%")) {
        descend();
        Syntax dividend = joined(Kind::product, std::move(parts), begin);
        ++next_;
        parts = list(node(Kind::call, "mod", list(std::move(dividend), unary()), begin));
      } else {
        depth_ = outer_depth;
        return joined(Kind::product, std::move(parts), begin);
      }
    }
  }

  // -x^2 is -(x^2), and 2^3^2 is 2^(3^2).
  Syntax unary() {
    descend();
    const std::size_t begin = peek().begin;
    Syntax result;
    if (accept("+")) {
      result = unary();
    } else if (accept("-")) {
      result = node(Kind::negation, "", list(unary()), begin);
    } else {
      result = primary();
      if (accept("^")) result = node(Kind::power, "", list(std::move(result), unary()), begin);
    }
    --depth_;
    return result;
  }

  Syntax primary() {
    const Token& token = peek();
    if (accept("(")) {
      Syntax inner = comparison();
      close();
      return inner;
    }
    if (token.kind == Token::Kind::end)
      fail(next_ == 0 ? "the formula is empty" : "the formula ends too early");
    if (!token.is_operand())
      fail(fmt::format("expected a number, a name or '(' but found {}", in_quotes(token.text)));
    ++next_;
    if (token.kind == Token::Kind::number) return node(Kind::number, token.text, {}, token.begin);
    if (!accept("(")) return node(Kind::name, token.text, {}, token.begin);
    std::vector<Syntax> arguments = list(comparison());
    while (accept(",")) arguments.push_back(comparison());
    close();
    return call(token, std::move(arguments));
  }

  // Some spellings say more than which function is meant.
  [[nodiscard]] Syntax call(const Token& name, std::vector<Syntax> arguments) const {
    const std::string typed = lower_case(name.text);
    std::string function = function_named(typed).value_or(name.text);
    const auto refuse = [&](std::string_view cause) { fail_in_formula(formula_, name.begin, cause); };
    if (function == "atan" && arguments.size() == 2) {
      if (name.text == "ArcTan") {
        std::swap(arguments[0], arguments[1]);
      } else if (typed != "atan") {
        refuse("languages differ on the order of these two arguments; write atan2(y, x)");
      }
      function = "atan2";
    }
    if (typed == "copysign" && arguments.size() != 2) refuse("copysign takes two arguments");
    if (typed == "fractionalpart") {
      if (arguments.size() != 1) refuse("FractionalPart takes one argument");
      arguments.push_back(node(Kind::number, "1", {}, name.begin));
    }
    return node(Kind::call, function, std::move(arguments), name.begin);
  }

  void close() {
    if (!accept(")"))
      fail(peek().is_symbol(",") ? "expected ')'; write decimals with a point" : "expected ')'");
  }

  std::string_view formula_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace

Syntax parse_formula(std::string_view formula) {
  if (formula.size() > limits::formula_characters) {
    throw InputError(fmt::format("a formula may have at most {} characters", limits::formula_characters));
  }
  return Parser(formula).whole();
}

void fail_in_formula(std::string_view formula, std::size_t offset, std::string_view cause) {
  const std::string_view before = formula.substr(0, offset);
  const auto column = 1 + std::ranges::count_if(before, [](char byte) { return !is_continuation_byte(byte); });
  throw InputError(fmt::format("in {} at character {}: {}", in_quotes(formula), column, cause));
}

}  // namespace rotcert::core
