#include <algorithm>

#include "formula.hpp"
#include "spellings.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

using Spellings = std::vector<std::pair<std::string_view, std::string_view>>;

constexpr std::string_view decimal_digits = "0123456789";
constexpr int deepest_nesting = 256;
constexpr long largest_exponent = 10'000;

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string take_any(std::string_view& text, std::string_view characters,
                     std::size_t most = std::string::npos) {
  std::string taken(text.substr(0, std::min(text.find_first_not_of(characters), most)));
  text.remove_prefix(taken.size());
  return taken;
}

// Letters are ASCII, '_', and the Greek ones from U+0380 to U+03FF other than pi.
std::string take_name(std::string_view& text) {
  std::string name;
  while (!text.empty() && !text.starts_with("π")) {
    const char c = text[0];
    const bool greek = (c == '\xce' || c == '\xcf') && text.size() > 1;
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    if (!greek && !letter && (name.empty() || c < '0' || c > '9')) break;
    name += text.substr(0, greek ? 2 : 1);
    text.remove_prefix(greek ? 2 : 1);
  }
  return name;
}

// comparison = sum [relation sum [relation sum]]      sum = product {("+" | "-") product}
// product = signed {("*" | "/" | "%") signed}         signed = ("+" | "-") signed | primary ["^" signed]
class Parser {
 public:
  explicit Parser(std::string_view formula) : formula_(formula), rest_(formula) { advance(); }

  Syntax whole() {
    Syntax syntax = comparison(0);
    if (!token_.text.empty()) fail();
    return syntax;
  }

 private:
  [[noreturn]] void fail() const {
    malformed("cannot read the formula '" + std::string(formula_.substr(0, 80)) + "'");
  }

  // At the end of the formula the token is empty.
  Syntax next_token() {
    static const Spellings symbols{{"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},
                                   {"[", "("},  {"]", ")"},   {"−", "-"},   {"–", "-"},   {"·", "*"},
                                   {"⋅", "*"},  {"×", "*"},   {"∗", "*"},   {"÷", "/"},   {"≤", "<="},
                                   {"≥", ">="}, {"≠", "!="}};
    while (!take_any(rest_, " \t\n\r").empty() || take(rest_, "\u00a0") || take(rest_, "\u2009") ||
           take(rest_, "\u202f")) {
    }
    if (std::string number = take_any(rest_, ".0123456789"); !number.empty()) {
      if (const std::string letter = take_any(rest_, "eEdD", 1); !letter.empty()) {
        number += letter + take_any(rest_, "+-", 1);
        number += take_any(rest_, decimal_digits);
      }
      return {Syntax::Kind::number, number};
    }
    if (take(rest_, "π") || take(rest_, "𝜋")) return {Syntax::Kind::name, "pi"};
    if (take(rest_, "√")) return {Syntax::Kind::name, "sqrt"};
    for (const auto& [typed, plain] : symbols)
      if (take(rest_, typed)) return {Syntax::Kind::operation, std::string(plain)};
    if (const std::string symbol = take_any(rest_, "<>+-*/^%(),", 1); !symbol.empty() || rest_.empty())
      return {Syntax::Kind::operation, symbol};
    std::string library;
    for (const char* prefix : {"np.", "numpy.", "math.", "Math.", "std::"})
      if (library.empty() && take(rest_, prefix)) library = prefix;
    const std::string name = take_name(rest_);
    if (name.empty()) fail();
    // No parameter may stand in for a library's name.
    if (library.empty() || lower_case(name) == "pi") return {Syntax::Kind::name, name};
    return {Syntax::Kind::name, (name == "e" ? "np." : library) + name};
  }

  Syntax advance() {
    spend(8);
    return std::exchange(token_, next_token());
  }

  bool accept(std::string_view symbol) { return token_.text == symbol && !advance().text.empty(); }
  [[nodiscard]] bool at_relation() const { return token_.text.find_first_of("<>=") != std::string::npos; }

  template <std::same_as<Syntax>... Parts>
  static Syntax operation(std::string text, Parts... parts) {
    Syntax syntax{Syntax::Kind::operation, std::move(text)};
    (syntax.parts.push_back(std::move(parts)), ...);
    return syntax;
  }

  static Syntax unwrapped(Syntax list) { return std::move(list.parts.size() == 1 ? list.parts[0] : list); }

  Syntax comparison(int depth) {
    Syntax left = sum(depth);
    if (!at_relation()) return left;
    Syntax first = operation(advance().text, std::move(left));
    first.parts.push_back(sum(depth));
    if (!at_relation()) return first;
    if (first.parts[1].kind != Syntax::Kind::name) fail();
    Syntax second = operation(advance().text, first.parts[1]);
    second.parts.push_back(sum(depth));
    return operation("*", std::move(first), std::move(second));
  }

  Syntax sum(int depth) {
    Syntax all = operation("+", product(depth));
    while (token_.text == "+" || token_.text == "-")
      all.parts.push_back(advance().text == "+" ? product(depth) : operation("-", product(depth)));
    return unwrapped(std::move(all));
  }

  Syntax product(int depth) {
    Syntax all = operation("*", signed_power(depth));
    for (;;) {
      if (accept("%")) {
        all = operation("*", operation("mod", unwrapped(std::move(all)), signed_power(++depth)));
      } else if (token_.text == "*" || token_.text == "/") {
        all.parts.push_back(advance().text == "*" ? signed_power(depth) : operation("/", signed_power(depth)));
      } else {
        return unwrapped(std::move(all));
      }
    }
  }

  Syntax signed_power(int depth) {
    if (++depth > deepest_nesting) malformed("a formula is nested too deeply");
    if (accept("+")) return signed_power(depth);
    if (accept("-")) return operation("-", signed_power(depth));
    Syntax base = primary(depth);
    if (!accept("^")) return base;
    return operation("^", std::move(base), signed_power(depth));
  }

  Syntax primary(int depth) {
    Syntax syntax = advance();
    if (syntax.text == "(") {
      syntax = comparison(depth);
    } else if (syntax.kind == Syntax::Kind::name && accept("(")) {
      do {
        syntax.parts.push_back(comparison(depth));
      } while (accept(","));
      auto call = call_of(syntax.text, std::move(syntax.parts));
      if (!call) fail();
      syntax = std::move(*call);
    } else {
      if (syntax.kind == Syntax::Kind::operation) fail();
      return syntax;
    }
    if (!accept(")")) fail();
    return syntax;
  }

  std::string_view formula_;
  std::string_view rest_;
  Syntax token_{};
};

}  // namespace

Syntax parse(std::string_view formula) { return Parser(formula).whole(); }

bool is_free_name(std::string_view name) {
  const std::string word = take_name(name);
  return name.empty() && !word.empty() && word != "x" && lower_case(word) != "pi" && !is_basic_function(word);
}

void gather_names(const Syntax& syntax, std::set<std::string>& names) {
  if (syntax.kind == Syntax::Kind::name) names.insert(syntax.text);
  for (const Syntax& part : syntax.parts) gather_names(part, names);
}

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

Rational read_decimal(std::string_view text) {
  const std::string failure =
      "'" + std::string(text.substr(0, 80)) + "' is not a decimal number of moderate size";
  const auto take_sign = [&] { return take_any(text, "+-", 1) == "-" ? -1 : 1; };
  const auto integer = [&](const std::string& figures) {
    Rational value;
    if (figures.empty() || figures.size() > 10 * largest_exponent) malformed(failure);
    fmpz_set_str(fmpq_numref(value.raw()), figures.c_str(), 10);
    return value;
  };
  const int sign = take_sign();
  const std::string whole = take_any(text, decimal_digits);
  const std::string fraction = take(text, ".") ? take_any(text, decimal_digits) : "";
  long exponent = 0;
  if (!take_any(text, "eEdD", 1).empty()) {
    exponent = take_sign();
    const Rational size = integer(take_any(text, decimal_digits));
    if (size > largest_exponent) malformed(failure);
    exponent *= fmpz_get_si(size.numerator());
  }
  if (!text.empty()) malformed(failure);
  const Rational mantissa = sign * integer(whole + fraction);
  return mantissa * Rational(10).power(exponent - std::ssize(fraction));
}

}  // namespace rotcert::checker
