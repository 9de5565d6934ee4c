#include "report/latex.hpp"

#include <fmt/core.h>

#include <algorithm>
#include "formula/vocabulary.hpp"
#include "method/kept_proof.hpp"
#include "report/facts.hpp"
#include "report/latex_symbols.hpp"
#include "report/latex_text.hpp"
#include "report/printable.hpp"
#include "system/bases/letters.hpp"
#include "system/description.hpp"
#include "system/reading.hpp"

namespace rotcert::core {
namespace {

std::string math_of(const Entry& entry) {
  if (!entry.items) return latex_formula(entry.text);
  std::vector<std::string> items;
  for (const Entry& item : *entry.items) items.push_back(math_of(item));
  return fmt::format("({})", joined(items, R"(,\allowbreak )"));
}

// The words for a kind, with <key> where a value goes and @ before each of the theorem's Symbols. The first
// that has just the table's keys is used.
struct Wording {
  std::string_view kind;
  std::string_view sentence;
};

constexpr auto wordings = std::to_array<Wording>({
    {"rotation", R"(Let $@w$ move by the rotation by $<angle>$ modulo $1$, with Lebesgue measure.)"},
    {"exchange",
     R"(Let $@w$ move by the exchange that cuts $[0,1)$ at the points $<cuts>$ and lays the pieces in the order $<order>$, with Lebesgue measure.)"},
    {"periodic", R"(Let $@w$ run through the values $<values>$ in turn.)"},
    {"iid", R"(Let $@w$ be drawn independently and uniformly from the interval $<uniform>$.)"},
    {"iid",
     R"(Let $@w$ be drawn independently from the values $<values>$, with the probabilities $<probabilities>$.)"},
    {"iid", R"(Let $@w$ be drawn independently from the values $<values>$, with equal probabilities.)"},
    {"iid",
     R"(Let $@w$ be drawn independently from the normal law with the mean and standard deviation $<normal>$.)"},
    {"iid", R"(Let $@w$ be drawn independently from the Cauchy law with the centre and scale $<cauchy>$.)"},
    {"markov",
     R"(Let $@w$ be the stationary Markov chain on the values $<values>$ whose transition matrix has the rows $<transitions>$.)"},
    {"expanding", R"(Let $@w$ move by multiplication by $<factor>$ modulo $1$, with Lebesgue measure.)"},
    {"skew-shift",
     R"(Let $@w = (w_1, w_2)$ move by the skew shift $(w_1, w_2) \mapsto (w_1 + (<angle>), w_2 + w_1)$ modulo $1$, with Lebesgue measure.)"},
    {"arnold", R"(Let $@F(x) = x + (<alpha>)\frac{\sin 2\pi x}{2\pi} + (<beta>)$.)"},
    {"formula",
     R"(Let $@F(<variable>) = <map>$ on $[0, <period>)$, a circle map of that period, and measure rotation in turns.)"},
    {"formula", R"(Let $@F(<variable>) = <map>$ on $[0, 1)$, a circle map of period $1$.)"},
    {"piecewise-linear",
     R"(Let $@F$ be the piecewise-linear lift of degree one through the points $<points>$.)"},
    {"matrix",
     R"(Let $@F$ be the action on the directions $(\cos \pi x, \sin \pi x)$ of the matrix with the rows $<entries>$.)"},
    {"schroedinger",
     R"(Let $@F$ be the projective action of the transfer matrix of the operator $@psi_{@n+1} + @psi_{@n-1} + (<potential>)\,@psi_{@n}$, at the energy $<energy>$.)"},
    {"schroedinger",
     R"(Let $@F$ be the projective action on $(@psi_{@n}, |@t_{@n-1}|\,@psi_{@n-1})$ of the transfer matrix of the operator $|@t_{@n}|\,@psi_{@n+1} + |@t_{@n-1}|\,@psi_{@n-1} + (<potential>)\,@psi_{@n}$, where $@t_{@n} = <hopping>$, at the energy $<energy>$. The signs of the $@t_{@n}$ do not affect the spectrum.)"},
});

// For the functions on which readers may differ.
constexpr auto glosses = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"frac", "is the fractional part"},
    {"atan2", R"(of $(y, x)$ is the angle of the point $(x, y)$, in $(-\pi, \pi]$)"},
    {"round", "gives the nearest integer, and the even one at a tie"},
    {"nint", "gives the nearest integer, and the one further from $0$ at a tie"},
    {"trunc", "rounds towards $0$"},
    {"fmod", "is the remainder that has the sign of the dividend"},
});

std::optional<std::string> filled(std::string_view sentence, const Table& table) {
  const auto is_worded = [&](const Entry& entry) {
    return entry.place.key == "kind" || sentence.find("<" + entry.place.key + ">") != std::string_view::npos;
  };
  if (!std::ranges::all_of(table.entries, is_worded)) return std::nullopt;
  std::string text;
  for (std::size_t open = sentence.find('<'); open != std::string_view::npos; open = sentence.find('<')) {
    const std::size_t close = sentence.find('>');
    const Entry* entry = table.find(sentence.substr(open + 1, close - open - 1));
    if (entry == nullptr) return std::nullopt;
    text.append(sentence.substr(0, open)).append(math_of(*entry));
    sentence.remove_prefix(close + 1);
  }
  return text.append(sentence).append("\n");
}

// `variable`, if it is not empty, stands for @w.
std::string sentence_for(std::string_view kind, const Table& table, const Symbols& symbols,
                         std::string_view variable = {}) {
  for (const Wording& wording : wordings) {
    if (wording.kind != kind) continue;
    std::string sentence(wording.sentence);
    if (!variable.empty()) sentence.replace(sentence.find("@w"), 2, variable);
    if (const auto text = filled(symbols.in(sentence), table)) return *text;
  }
  throw std::logic_error("a kind has no wording");
}

std::string substitution_sentence(const Entry& rules, const Entry& values, const Symbols& symbols) {
  const auto typed = [](std::string_view word) {
    std::vector<std::string> letters;
    for (const std::string& letter : letters_of(word))
      letters.push_back(fmt::format(R"(\mbox{{\texttt{{{}}}}})", latex_text(letter)));
    return joined(letters, R"(\allowbreak )");
  };
  std::vector<std::string> arrows;
  for (const Entry& rule : rules.items.value())
    arrows.push_back(fmt::format(R"(${} \mapsto {}$)", typed(rule.place.key), typed(rule.text)));
  std::vector<std::string> numbers;
  for (const Entry& value : values.items.value())
    numbers.push_back(fmt::format("${}$ on ${}$", math_of(value), typed(value.place.key)));
  return fmt::format(
      "Take the sequences of the substitution {}, with their invariant measure, and let ${}$ be {}.\n",
      joined(arrows, ", "), symbols.in("@w"), joined(numbers, ", "));
}

std::string sentence_for(const Table& table, const Symbols& symbols) {
  if (const Entry* rules = table.find("rules"))
    return substitution_sentence(*rules, *table.find("values"), symbols);
  const Entry* laws = table.find("laws");
  if (laws == nullptr) return sentence_for(lower_case(table.find("kind")->text), table, symbols);
  std::string text;
  std::size_t count = 0;
  for (const Entry& law : laws->items.value())
    text += sentence_for("iid", {law.place, law.items.value()}, symbols,
                         latex_formula(fmt::format("w{}", ++count)));
  return text + (count > 1 ? "These variables are independent of each other.\n"
                           : fmt::format("Write ${} = {}$.\n", symbols.in("@w"), latex_formula("w1")));
}

// On a torus, formulas name the coordinates of the base's point.
std::string coordinates_of(const Table& base, const Symbols& symbols) {
  const Entry* angle = base.find("angle");
  if (angle == nullptr || !angle->items) return "";
  std::vector<std::string> names;
  while (names.size() < angle->items->size())
    names.push_back(latex_formula(fmt::format("w{}", names.size() + 1)));
  return fmt::format("Write ${} = ({})$.\n", symbols.in("@w"), joined(names, ", "));
}

std::string claim_of(std::string_view symbol, const Enclosure& enclosure,
                     const std::optional<std::string>& exact) {
  std::string bounds = fmt::format(R"(${} \le {} \le {}$)", latex_decimal(enclosure.lower.decimal()), symbol,
                                   latex_decimal(enclosure.upper.decimal()));
  if (!exact) return bounds;
  const std::string equality = fmt::format("${} = {}$", symbol, latex_formula(*exact));
  return enclosure.lower.decimal() == enclosure.upper.decimal()
             ? equality
             : fmt::format("{}, so that {}", equality, bounds);
}

// The parameter named `free` is left without a value.
std::string system_text(const System& system, std::string_view free) {
  const Description& description = description_of(system);
  std::vector<std::string> values;
  for (const Entry& entry : description.parameters.entries) {
    if (entry.place.key != free)
      values.push_back(fmt::format("${} = {}$", latex_formula(entry.place.key), math_of(entry)));
  }
  std::string text = values.empty() ? "" : fmt::format("Let {}.\n", joined(values, ", "));
  const Symbols symbols(system);
  if (description.base)
    text += sentence_for(*description.base, symbols) + coordinates_of(*description.base, symbols);
  Table fibre = description.fibre;
  if (fibre.find("map") != nullptr && fibre.find("variable") == nullptr)
    fibre.entries.push_back({{"", 0, "variable"}, variable_of(description)});
  return text + sentence_for(fibre, symbols);
}

// A finite base has no w along which to follow it.
bool has_followed_column(const Table& base) {
  const Entry* laws = base.find("laws");
  const bool is_one_law = laws != nullptr && laws->items.value().size() == 1;
  return (is_one_law ? Table{laws->place, laws->items.value().front().items.value()} : base).find("values") ==
         nullptr;
}

std::string_view continuous_lift_text(const System& system) {
  const Description& description = description_of(system);
  const std::string kind = lower_case(description.fibre.find("kind")->text);
  if (kind == "formula")
    return "$@F$ with any outermost reduction modulo the period left out, and then any jumps by whole periods,";
  if (kind != "matrix" && kind != "schroedinger") return "$@F$";
  if (kind == "schroedinger" || !description.base || !has_followed_column(*description.base))
    return R"(the lift with $@F(0) \in [0, 1)$)";
  return R"(the lift in which $\pi @F(0)$ is the angle of the first column, followed continuously from its value in $[-\pi/2, 3\pi/2)$ at the least $@w$,)";
}

std::string lift_text(const Lift& lift, const System& system) {
  const Symbols symbols(system);
  if (lift.kind == Lift::Kind::given) return symbols.in("$@F$");
  if (lift.kind == Lift::Kind::continuous) return symbols.in(continuous_lift_text(system));
  if (lift.kind == Lift::Kind::standard) return symbols.in(R"(the lift with $@F(0) \in [0, 1)$)");
  return fmt::format(R"(the lift with ${}({}) - ({}) \in [0, 1)$, in turns,)", symbols.in("@F"),
                     latex_formula(lift.q.text()), latex_formula(lift.alpha.text()));
}

// A theorem's title cannot break across lines, so a name that may need to is set as a paragraph.
std::string heading_of(std::string_view name) {
  constexpr std::size_t longest_title = 64;
  constexpr std::size_t longest_name = 500;
  if (name.empty()) return R"(\raggedright)";
  const std::string latex = latex_text(shortened(name, longest_name));
  const bool has_code_points = latex.find("U+") != std::string::npos;
  return name.size() <= longest_title && !has_code_points
             ? fmt::format(R"([{{{}}}]\raggedright)", latex)
             : fmt::format(R"(\raggedright\textup{{({})}}\par)", latex);
}

std::string latex_theorem(const System& system, std::string_view free, std::string_view claim,
                          std::span<const std::string> assumptions, std::string_view sha256) {
  std::string body = system_text(system, free);
  if (!assumptions.empty()) {
    body += fmt::format("Assume these hypotheses, which are not proved: {}.\n",
                        latex_text(joined(assumptions, ", ")));
  }
  body.append(claim).append("\n");
  for (const auto& [function, meaning] : glosses) {
    const std::string symbol = fmt::format(R"(\mathop{{\mathrm{{{}}}}})", function);
    if (body.find(symbol) != std::string::npos) body += fmt::format("Here ${}$ {}.\n", symbol, meaning);
  }
  if (body.find("{golden}") != std::string::npos &&
      description_of(system).parameters.find("golden") == nullptr) {
    body += "Here $\\mathit{golden} = (\\sqrt{5} - 1)/2$.\n";
  }
  std::string text = fmt::format("\\begin{{theorem}}{}\n{}\\end{{theorem}}\nThis was proved with rotcert {}.\n",
                                 heading_of(system.name()), body, ROTCERT_VERSION);
  if (!sha256.empty())
    text += fmt::format("The certificate has the SHA-256 digest\\\\\n\\texttt{{{}}}.\n", sha256);
  return text;
}

std::string subject_of(const Lift& lift, std::uint64_t accelerate, const System& system, bool monotone = true) {
  const Symbols symbols(system);
  const std::string fold = accelerate == 1 ? "" : fmt::format("the ${}$-fold acceleration of ", accelerate);
  const std::string_view value =
      monotone ? "the mean rotation number" : "from every start, almost surely, each limit point";
  return fmt::format("{} ${}$ of {}{}{}", value, symbols.in("@rho"),
                     monotone ? "" : "the average displacement under ", fold, lift_text(lift, system));
}

}  // namespace

std::string latex_of(const Certified& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of certify can be stated as a theorem");
  const Symbols symbols(result.proof->system);
  std::string claim =
      fmt::format("Then {} satisfies\n{}.",
                  subject_of(result.lift, result.accelerate, result.proof->system, result.monotone),
                  claim_of(symbols.in("@rho"), result.enclosure, result.exact));
  if (result.ids) {
    claim += fmt::format("\nThe integrated density of states ${}$ satisfies\n{}.", symbols.in("@N"),
                         claim_of(symbols.in("@N"), *result.ids, result.exact_ids));
  }
  if (const auto& usual = result.continuous) {
    const std::string symbol = symbols.in(R"(@rho_{\mathrm{c}})");
    claim += fmt::format("\nThe usual value ${}$, that of {} satisfies\n{}.", symbol,
                         lift_text(Lift::continuous(), result.proof->system),
                         claim_of(symbol, usual->enclosure, usual->exact));
  }
  return latex_theorem(result.proof->system, "", claim, result.assumptions, sha256);
}

std::string latex_of(const RotationInterval& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of rotation_interval can be stated as a theorem");
  const System& system = result.proof->system;
  const Symbols symbols(system);
  const std::string least = symbols.in("@rho^-");
  const std::string greatest = symbols.in("@rho^+");
  std::string claim = fmt::format(
      "Take the lower and the upper monotone envelope of {} and let ${}$ and ${}$ be {}their mean rotation "
      "numbers.\nThen {}, and\n{}.\n",
      lift_text(result.lift, system), least, greatest,
      result.accelerate == 1 ? "" : fmt::format("${}$ times ", result.accelerate),
      claim_of(least, result.least.enclosure, result.least.exact),
      claim_of(greatest, result.greatest.enclosure, result.greatest.exact));
  const std::string steps = result.accelerate == 1 ? "" : fmt::format(" in ${}$ steps", result.accelerate);
  claim += result.filled ? fmt::format("The limits of the orbits' average displacements{} fill $[{}, {}]$.",
                                       steps, least, greatest)
                         : fmt::format(
                               "If the base is ergodic, then almost surely each limit point of any orbit's "
                               "average displacement{} lies in $[{}, {}]$.",
                               steps, least, greatest);
  return latex_theorem(system, "", claim, result.assumptions, sha256);
}

std::string latex_of(const Solved& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of solve can be stated as a theorem");
  const LevelSet& set = result.set;
  const std::string name = latex_formula(result.parameter);
  std::string claim = fmt::format(
      "Consider the values of ${}$ in $[{}, {}]$ at which {} equals ${}${}.\n", name, latex_formula(set.from),
      latex_formula(set.to), subject_of(result.lift, result.accelerate, result.proof->system),
      latex_formula(result.value),
      result.ids ? fmt::format(", so that the integrated density of states is ${}$", latex_formula(*result.ids))
                 : "");
  if (set.left && set.right) {
    const std::string least = fmt::format("{{{}}}^-", name);
    const std::string greatest = fmt::format("{{{}}}^+", name);
    claim +=
        fmt::format("{} infimum ${}$ and supremum ${}$ satisfy\n{} and\n{}.",
                    set.taken == Taken::yes ? "There are such values, and their" : "If there are any, their",
                    least, greatest, claim_of(least, *set.left, {}), claim_of(greatest, *set.right, {}));
    if (set.locked && set.connected) claim += "\nThey form an interval.";
  } else {
    claim += "There are none.";
  }
  return latex_theorem(result.proof->system, result.parameter, claim, result.assumptions, sha256);
}

std::string latex_of(const PlateauSearch& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of find_plateau can be stated as a theorem");
  const Symbols symbols(result.proof->system);
  const Plateau& plateau = *result.plateau;
  const std::string name = latex_formula(result.parameter);
  std::string claim =
      fmt::format("Then for ${} \\le {} \\le {}$, {} satisfies\n{}.", latex_formula(plateau.from), name,
                  latex_formula(plateau.to), subject_of(result.lift, result.accelerate, result.proof->system),
                  claim_of(symbols.in("@rho"), plateau.enclosure, plateau.exact));
  if (plateau.exact_ids) {
    claim +=
        fmt::format("\nThere the integrated density of states is ${}$.", latex_formula(*plateau.exact_ids));
  }
  for (const auto& point : {plateau.differs_below, plateau.differs_above}) {
    if (point) claim += fmt::format("\nAt ${} = {}$ the value differs.", name, latex_formula(*point));
  }
  return latex_theorem(result.proof->system, result.parameter, claim, result.assumptions, sha256);
}

}  // namespace rotcert::core
