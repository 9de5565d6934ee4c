#include "report/latex.hpp"

#include <fmt/core.h>

#include "formula/vocabulary.hpp"
#include "method/attempt.hpp"
#include "report/facts.hpp"

namespace rotcert::core {
namespace {

std::string math_of(const Entry& entry) {
  if (!entry.items) return latex_formula(entry.text);
  std::vector<std::string> items;
  for (const Entry& item : *entry.items) items.push_back(math_of(item));
  return fmt::format("({})", joined(items, R"(,\allowbreak )"));
}

// The words for a kind, with <key> where a value goes. The first whose keys are all present is used. They
// define no symbols of their own for the values, as a parameter could have the same name.
struct Wording {
  std::string_view kind;
  std::string_view sentence;
};

constexpr auto wordings = std::to_array<Wording>({
    {"rotation", R"(Let $w$ move by the rotation by $<angle>$ modulo $1$, with Lebesgue measure.)"},
    {"exchange",
     R"(Let $w$ move by the exchange that cuts $[0,1)$ at the points $<cuts>$ and lays the pieces in the order $<order>$, with Lebesgue measure.)"},
    {"periodic", R"(Let $w$ run through the values $<values>$ in turn.)"},
    {"iid", R"(Let $w$ be drawn independently and uniformly from the interval $<uniform>$.)"},
    {"iid",
     R"(Let $w$ be drawn independently from the values $<values>$, with the probabilities $<probabilities>$.)"},
    {"iid", R"(Let $w$ be drawn independently from the values $<values>$, with equal probabilities.)"},
    {"markov",
     R"(Let $w$ be the stationary Markov chain on the values $<values>$ whose transition matrix has the rows $<transitions>$.)"},
    {"expanding", R"(Let $w$ move by multiplication by $<factor>$ modulo $1$, with Lebesgue measure.)"},
    {"arnold", R"(Let $F(x) = x + (<alpha>)\frac{\sin 2\pi x}{2\pi} + (<beta>)$.)"},
    {"formula",
     R"(Let $F(x) = <map>$ on $[0, <period>)$, a circle map of that period, and measure rotation in turns.)"},
    {"formula", R"(Let $F(x) = <map>$ on $[0, 1)$, a circle map of period $1$.)"},
    {"piecewise-linear",
     R"(Let $F$ be the piecewise-linear lift of degree one through the points $<points>$.)"},
    {"matrix",
     R"(Let $F$ be the action on the directions $(\cos \pi x, \sin \pi x)$ of the matrix with the rows $<entries>$.)"},
    {"schroedinger",
     R"(Let $F$ be the projective action of the transfer matrix of the operator $\psi_{n+1} + \psi_{n-1} + (<potential>)\,\psi_n$, at the energy $<energy>$.)"},
});

std::optional<std::string> filled(std::string_view sentence, const Table& table) {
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

std::string sentence_for(const Table& table) {
  for (const Wording& wording : wordings) {
    if (wording.kind != lower_case(table.find("kind")->text)) continue;
    if (const auto text = filled(wording.sentence, table)) return *text;
  }
  throw std::logic_error("a kind has no wording");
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
  if (description.base) text += sentence_for(*description.base);
  return text + sentence_for(description.fibre);
}

std::string lift_text(const Lift& lift) {
  if (lift.kind == Lift::Kind::given) return "$F$";
  if (lift.kind == Lift::Kind::standard) return R"(the lift with $F(0) \in [0, 1)$)";
  return fmt::format(R"(the lift with $F({}) - ({}) \in [0, 1)$, in turns,)", latex_formula(lift.q.text()),
                     latex_formula(lift.alpha.text()));
}

std::string latex_theorem(const System& system, std::string_view free, std::string_view claim,
                          std::span<const std::string> assumptions, std::string_view sha256) {
  std::string body = system_text(system, free);
  if (!assumptions.empty()) {
    body += fmt::format("Assume these hypotheses, which are not proved: {}.\n",
                        latex_text(joined(assumptions, ", ")));
  }
  body.append(claim).append("\n");
  if (body.find("{frac}") != std::string::npos)
    body += "Here $\\mathop{\\mathrm{frac}}$ is the fractional part.\n";
  if (body.find("{golden}") != std::string::npos &&
      description_of(system).parameters.find("golden") == nullptr) {
    body += "Here $\\mathit{golden} = (\\sqrt{5} - 1)/2$.\n";
  }
  const std::string title = system.name().empty() ? "" : fmt::format("[{{{}}}]", latex_text(system.name()));
  std::string text =
      fmt::format("\\begin{{theorem}}{}\\raggedright\n{}\\end{{theorem}}\nThis was proved with rotcert {}.\n",
                  title, body, ROTCERT_VERSION);
  if (!sha256.empty())
    text += fmt::format("The certificate has the SHA-256 digest\\\\\n\\texttt{{{}}}.\n", sha256);
  return text;
}

std::string subject_of(const Lift& lift, std::uint64_t accelerate) {
  const std::string fold = accelerate == 1 ? "" : fmt::format("the ${}$-fold acceleration of ", accelerate);
  return fmt::format(R"(the mean rotation number $\rho$ of {}{})", fold, lift_text(lift));
}

}  // namespace

std::string latex_of(const Certified& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of certify can be stated as a theorem");
  std::string claim = fmt::format("Then {} satisfies\n{}.", subject_of(result.lift, result.accelerate),
                                  claim_of(R"(\rho)", result.enclosure, result.exact));
  if (result.ids) {
    claim += fmt::format("\nThe integrated density of states $N$ satisfies\n{}.",
                         claim_of("N", *result.ids, result.exact_ids));
  }
  return latex_theorem(result.proof->system, "", claim, result.assumptions, sha256);
}

std::string latex_of(const PlateauSearch& result, std::string_view sha256) {
  if (!result.proof) throw InputError("only a result of find_plateau can be stated as a theorem");
  const Plateau& plateau = *result.plateau;
  const std::string name = latex_formula(result.parameter);
  std::string claim =
      fmt::format("Then for ${} \\le {} \\le {}$, {} satisfies\n{}.", latex_formula(plateau.from), name,
                  latex_formula(plateau.to), subject_of(result.lift, result.accelerate),
                  claim_of(R"(\rho)", plateau.enclosure, plateau.exact));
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
