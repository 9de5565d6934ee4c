#include <fmt/core.h>

#include <map>

#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"
#include "report/facts.hpp"
#include "report/latex.hpp"
#include "report/latex_text.hpp"
#include "report/printable.hpp"

namespace rotcert::core {
namespace {

using Kind = Syntax::Kind;

std::string math(const Syntax& syntax);

std::string bracketed(const std::string& inside) { return fmt::format(R"(\left({}\right))", inside); }

std::string factor(const Syntax& syntax) {
  const bool loose = syntax.kind == Kind::sum || syntax.kind == Kind::negation;
  return loose ? bracketed(math(syntax)) : math(syntax);
}

std::string name(std::string_view text) {
  if (is_pi(text)) return R"(\pi )";
  if (text == "np.e") return R"(\mathrm{e})";
  if (text.size() == 2 && text[0] == 'w' && text[1] >= '1' && text[1] <= '9')
    return fmt::format("w_{{{}}}", text[1]);
  std::string letters;
  std::size_t count = 0;
  for (; !text.empty(); ++count) letters += latex_letter(take_character(text));
  return count == 1 ? letters : fmt::format(R"(\mathit{{{}}})", letters);
}

std::string number(const std::string& text) {
  const std::size_t mark = text.find_first_of("eEdD");
  return mark == std::string::npos
             ? text
             : fmt::format(R"(({}\times 10^{{{}}}))", text.substr(0, mark), text.substr(mark + 1));
}

std::string relation(const Syntax& syntax) {
  static const std::map<std::string, std::string> signs{{"<", "<"},       {">", ">"},  {"<=", R"(\le)"},
                                                        {">=", R"(\ge)"}, {"==", "="}, {"!=", R"(\ne)"}};
  return fmt::format("{} {} {}", math(syntax.children[0]), signs.at(syntax.text), math(syntax.children[1]));
}

std::string call(const Syntax& syntax) {
  std::vector<std::string> arguments;
  for (const Syntax& child : syntax.children) arguments.push_back(math(child));
  const std::string& function = syntax.text;
  const std::string list = joined(arguments, ", ");
  if (function == "sqrt") return fmt::format(R"(\sqrt{{{}}})", list);
  if (function == "abs") return fmt::format(R"(\left|{}\right|)", list);
  if (function == "floor") return fmt::format(R"(\left\lfloor {}\right\rfloor )", list);
  if (function == "ceil") return fmt::format(R"(\left\lceil {}\right\rceil )", list);
  if (function == "sinpi" || function == "cospi")
    return fmt::format(R"(\{}{})", function.substr(0, 3),
                       bracketed(R"(\pi \cdot )" + factor(syntax.children[0])));
  if (function == "sign" && arguments.size() == 2)
    return bracketed(
        fmt::format(R"(\left|{0}\right| \mbox{{ if }} {1} \ge 0, \mbox{{ else }} -\left|{0}\right|)",
                    arguments[0], arguments[1]));
  if (function == "mod" && arguments.size() == 3) {
    return bracketed(fmt::format(R"({0} + \mathop{{\mathrm{{mod}}}}\left({1} - {0}, {2}\right))",
                                 factor(syntax.children[2]), arguments[0], arguments[1]));
  }
  const bool is_inverse = function == "atan" || function == "asin" || function == "acos";
  if (function == "if" && arguments.size() == 3) {
    const Syntax& test = syntax.children[0];
    return bracketed(fmt::format(R"({} \mbox{{ if }} {}, \mbox{{ else }} {})", arguments[1],
                                 test.kind == Kind::comparison ? relation(test) : arguments[0] + R"( \ne 0)",
                                 arguments[2]));
  }
  return fmt::format(R"(\mathop{{\mathrm{{{}}}}}{})",
                     is_inverse ? "arc" + function.substr(1) : latex_text(function), bracketed(list));
}

std::string product(const Syntax& syntax) {
  std::vector<const Syntax*> above;
  std::vector<const Syntax*> below;
  for (const Syntax& child : syntax.children) {
    child.kind == Kind::divisor ? below.push_back(child.children.data()) : above.push_back(&child);
  }
  const auto row = [&](const std::vector<const Syntax*>& factors) {
    if (factors.size() == 1) return math(*factors[0]);
    std::string text;
    for (const Syntax* part : factors) {
      const bool plain = part->kind == Kind::name || part->kind == Kind::call || part->kind == Kind::sum;
      text.append(text.empty() ? "" : plain ? R"(\,)" : R"(\cdot )").append(factor(*part));
    }
    return text;
  };
  return below.empty() ? row(above) : fmt::format(R"(\frac{{{}}}{{{}}})", row(above), row(below));
}

std::string math(const Syntax& syntax) {
  switch (syntax.kind) {
    case Kind::number: return number(syntax.text);
    case Kind::name: return name(syntax.text);
    case Kind::call: return call(syntax);
    case Kind::negation: return "-" + factor(syntax.children[0]);
    case Kind::comparison: return fmt::format(R"(\mathbf{{1}}_{{{}}})", relation(syntax));
    case Kind::power: {
      const Syntax& base = syntax.children[0];
      const bool plain = base.kind == Kind::name || base.kind == Kind::number;
      return fmt::format("{{{}}}^{{{}}}", plain ? math(base) : bracketed(math(base)), math(syntax.children[1]));
    }
    case Kind::product:
    case Kind::divisor: return product(syntax);
    case Kind::sum: break;
  }
  std::string text;
  for (const Syntax& child : syntax.children) {
    const std::string term = child.kind == Kind::negation ? math(child) : factor(child);
    text.append(text.empty() || term.starts_with('-') ? "" : "+").append(term);
  }
  return text;
}

}  // namespace

std::string latex_formula(std::string_view formula) { return math(parse_formula(formula)); }

std::string latex_decimal(std::string_view decimal) {
  constexpr std::size_t longest_unbroken = 60;
  std::string text;
  for (std::size_t at = 0; at < decimal.size(); at += longest_unbroken)
    text.append(at == 0 ? "" : R"(\allowbreak )").append(decimal.substr(at, longest_unbroken));
  return text;
}

}  // namespace rotcert::core
