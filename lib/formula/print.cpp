#include "formula/print.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "arithmetic/decimal.hpp"

namespace rotcert::core {
namespace {

// coefficient * above / below, where an empty text is 1.
struct Summand {
  Rational coefficient;
  std::string above;
  std::vector<std::string> below;
};

std::string atom_text(const Atom& atom) {
  const auto argument = [&](std::size_t i) { return to_formula(Real(atom.arguments[i])); };
  switch (atom.op) {
    case Op::pi: return "pi";
    case Op::group: return fmt::format("({})", argument(0));
    case Op::root:
    case Op::sqrt: return fmt::format("sqrt({})", argument(0));
    case Op::exp: return fmt::format("exp({})", argument(0));
    case Op::log: return fmt::format("log({})", argument(0));
    case Op::power: return fmt::format("(({})^({}))", argument(0), argument(1));
    case Op::sine: return fmt::format("sin(2*pi*({}))", argument(0));
    case Op::angle: return fmt::format("(1/2 - atan(({})/abs({}))/pi)", argument(1), argument(0));
    case Op::abs: return fmt::format("abs({})", argument(0));
    case Op::min: return fmt::format("min({}, {})", argument(0), argument(1));
    case Op::max: return fmt::format("max({}, {})", argument(0), argument(1));
    case Op::floor: return fmt::format("floor({})", argument(0));
    case Op::frac: return fmt::format("frac({})", argument(0));
    case Op::step: return fmt::format("({} >= 0)", argument(0));
    case Op::select: return fmt::format("if({} > 1/2, {}, {})", argument(0), argument(1), argument(2));
    case Op::variable: break;
  }
  throw std::logic_error("a constant holds a variable");
}

Summand summand_of(const Term& term) {
  Summand summand{term.coefficient, "", {}};
  for (const Factor& factor : term.monomial) {
    std::string text = atom_text(*factor.atom);
    if (std::abs(factor.power) != 1) text += fmt::format("^{}", std::abs(factor.power));
    if (factor.power < 0) {
      summand.below.push_back(text);
    } else {
      summand.above.append(summand.above.empty() ? "" : "*").append(text);
    }
  }
  return summand;
}

std::string unsigned_text(Summand summand) {
  const Integer size = abs(numerator(summand.coefficient));
  std::string text = summand.above;
  if (size != 1 || text.empty()) text = text.empty() ? size.str() : fmt::format("{}*{}", size.str(), text);
  if (!is_integer(summand.coefficient))
    summand.below.insert(summand.below.begin(), denominator(summand.coefficient).str());
  std::string below;
  for (const std::string& factor : summand.below) below.append(below.empty() ? "" : "*").append(factor);
  if (below.empty()) return text;
  return summand.below.size() == 1 ? fmt::format("{}/{}", text, below) : fmt::format("{}/({})", text, below);
}

// The rational part, then the named parts, then the others in alphabetical order.
std::string sum_text(const Expr& unnamed, const std::vector<Summand>& named) {
  std::vector<Summand> summands;
  for (const Term& term : unnamed.terms()) summands.push_back(summand_of(term));
  std::ranges::sort(summands, [](const Summand& a, const Summand& b) {
    return std::tie(a.below, a.above) < std::tie(b.below, b.above);
  });
  summands.insert(summands.begin() + (unnamed.rational_part() != 0 ? 1 : 0), named.begin(), named.end());
  if (summands.size() == 2 && summands[0].coefficient < 0 && summands[1].coefficient > 0)
    std::swap(summands[0], summands[1]);
  std::string text;
  for (const Summand& summand : summands) {
    if (!text.empty()) text += summand.coefficient < 0 ? " - " : " + ";
    if (text.empty() && summand.coefficient < 0) text += '-';
    text += unsigned_text(summand);
  }
  return text.empty() ? "0" : text;
}

// value = rest + the sum of shares[i] * names[i].
struct Combination {
  Expr rest;
  std::vector<Rational> shares;
};

// `pivot` stands for 0 = rest + the sum of shares[i] * names[i]; its last monomial is removed from `target`.
void eliminate(Combination& target, const Combination& pivot) {
  const Term& lead = pivot.rest.terms().back();
  const auto found = std::ranges::find_if(
      target.rest.terms(), [&](const Term& term) { return compare_forms(term.monomial, lead.monomial) == 0; });
  if (found == target.rest.terms().end()) return;
  const Rational multiple = found->coefficient / lead.coefficient;
  target.rest = target.rest - pivot.rest * multiple;
  for (std::size_t i = 0; i < pivot.shares.size(); ++i) target.shares[i] -= multiple * pivot.shares[i];
}

}  // namespace

std::string to_formula(const Real& value) { return sum_text(value.expr(), {}); }

std::string to_exact_text(const Real& value) {
  const auto fraction = value.as_rational();
  const long places = fraction ? bit_size(Rational(denominator(*fraction))) : 0;
  if (!fraction || !is_integer(*fraction * power_of(10, places))) return to_formula(value);
  return to_decimal(*fraction, places, Round::down);
}

std::string to_formula(const Real& value, std::span<const NamedConstant> names) {
  Combination wanted{value.expr(), std::vector<Rational>(names.size())};
  std::vector<Combination> pivots;
  for (std::size_t i = 0; i < names.size() && !wanted.rest.as_rational(); ++i) {
    Combination zero{names[i].value.expr(), std::vector<Rational>(i + 1)};
    zero.shares[i] = -1;
    for (const Combination& pivot : pivots) eliminate(zero, pivot);
    if (zero.rest.as_rational()) continue;
    eliminate(wanted, zero);
    pivots.push_back(std::move(zero));
  }
  std::vector<Summand> named;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (wanted.shares[i] != 0) named.push_back({wanted.shares[i], names[i].name, {}});
  }
  return sum_text(wanted.rest, named);
}

}  // namespace rotcert::core
