#include "base.hpp"

#include <algorithm>

#include "system.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t largest_factor = 1000;

std::int64_t whole_number(const Field& field, const Scope& scope, std::int64_t least, std::int64_t most) {
  const auto value = field.constant(scope).as_rational();
  if (!value || !value->is_integer() || *value < least || *value > most)
    field.fail("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  return fmpz_get_si(value->numerator());
}

ProductLaw unit_cube(std::size_t dimension) { return {std::vector<VariableLaw>(dimension, Uniform{0, 1})}; }

FiniteLaw equally_likely(const std::vector<Expr>& values) {
  return {values, std::vector<Expr>(values.size(), Rational(1, values.size()))};
}

Exchange rotation_by(const Expr& typed) {
  const Expr angle = apply(Op::frac, {typed});
  const auto sign = sign_of(angle);
  if (!sign) undecided("whether an angle is a whole number");
  return sign == 0 ? Exchange{{0, 1}, {0}} : Exchange{{0, 1 - angle, 1}, {angle, angle - 1}};
}

Base rotation(const Field& angles, const Scope& scope) {
  std::vector<Exchange> axes;
  std::vector<std::string> names;
  for (const Expr& typed : angles.is_list() ? angles.constants(scope) : std::vector{angles.constant(scope)}) {
    if (axes.size() == most_axes) angles.fail("fewer angles");
    axes.push_back(rotation_by(typed));
    names.push_back(angles.is_list() ? "w" + std::to_string(axes.size()) : "w");
  }
  return {unit_cube(axes.size()), Translation{axes}, names};
}

Exchange exchange(const Field& table, const Scope& scope) {
  std::vector<Expr> ends = table["cuts"].constants(scope);
  ends.insert(ends.begin(), 0);
  ends.emplace_back(1);
  std::vector<Expr> shifts(ends.size() - 1);
  std::set<std::size_t> placed;
  Expr filled;
  for (const Field& number : table["order"].items(shifts.size())) {
    const auto piece = static_cast<std::size_t>(whole_number(number, scope, 1, std::ssize(shifts)) - 1);
    if (!placed.insert(piece).second) number.fail("each piece once");
    const Expr length = ends[piece + 1] - ends[piece];
    require(check_sign(length, Relation::positive), "the cuts increase strictly inside (0, 1)");
    shifts[piece] = filled - ends[piece];
    filled += length;
  }
  return {ends, shifts};
}

std::vector<Expr> chances(const Field& list, std::size_t size, const Scope& scope, Hypotheses& hypotheses) {
  std::vector<Expr> row = list.constants(scope, size);
  Expr total;
  for (const Expr& chance : row) {
    hypotheses.demand("probabilities", check_order(0, chance), "no probability is negative");
    total += chance;
  }
  hypotheses.demand("probabilities", check_equal(total, 1), "the probabilities sum to 1");
  return row;
}

// The keys of one law. Without any spread it has one value.
VariableLaw variable_law(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  for (const std::string key : {"uniform", "normal", "cauchy"}) {
    if (!table.has(key)) continue;
    allow_keys(table, {key});
    const std::vector<Expr> pair = table[key].constants(scope, 2);
    const Expr spread = key == "uniform" ? pair[1] - pair[0] : pair[1];
    if (is_zero(spread)) return Discrete{{pair[0]}, {1}};
    require(check_sign(spread, Relation::positive), key == "uniform"
                                                        ? "the ends of the noise are in order"
                                                        : "the spread of the noise is not negative");
    if (key == "uniform") return Uniform{pair[0], pair[1]};
    return key == "normal" ? VariableLaw(Normal{pair[0], pair[1]}) : VariableLaw(Cauchy{pair[0], pair[1]});
  }
  allow_keys(table, {"values", "probabilities"});
  const std::vector<Expr> values = table["values"].constants(scope);
  if (!table.has("probabilities"))
    return Discrete{values, std::vector<Expr>(values.size(), Rational(1, values.size()))};
  return Discrete{values, chances(table["probabilities"], values.size(), scope, hypotheses)};
}

Law law_alone(const VariableLaw& law) {
  const ProductLaw product{{law}};
  return law.match([&](const Uniform&) -> Law { return product; },
                   [&](const Normal&) -> Law { return product; }, [&](const Cauchy&) -> Law { return product; },
                   [](const Discrete& discrete) -> Law {
                     return FiniteLaw{discrete.values, discrete.chances};
                   });
}

Base independent(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  if (!table.has("laws")) return {law_alone(variable_law(table, scope, hypotheses)), Independent{}, {"w"}};
  allow_keys(table, {"laws"});
  if (table["laws"].size() > most_axes) table["laws"].fail("at most " + std::to_string(most_axes) + " laws");
  ProductLaw product;
  std::vector<std::string> names;
  for (const Field& item : table["laws"].items()) {
    if (item.has("kind")) item.fail("no key 'kind'");
    product.factors.push_back(variable_law(item, scope, hypotheses));
    names.push_back("w" + std::to_string(product.factors.size()));
  }
  return {names.size() == 1 ? law_alone(product.factors[0]) : Law(product), Independent{}, names};
}

// An irreducible chain has just one stationary law.
Base markov(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  const std::vector<Expr> values = table["values"].constants(scope);
  const std::size_t size = values.size();
  std::vector<std::vector<Expr>> transitions;
  for (const Field& row : table["transitions"].items(size))
    transitions.push_back(chances(row, size, scope, hypotheses));
  for (const bool forwards : {true, false}) {
    std::vector<std::size_t> visited{0};
    std::set<std::size_t> seen{0};
    for (std::size_t i = 0; i < visited.size(); ++i) {
      for (std::size_t other = 0; other < size; ++other) {
        const Expr& chance = forwards ? transitions[visited[i]][other] : transitions[other][visited[i]];
        if (sign_of(chance) == 1 && seen.insert(other).second) visited.push_back(other);
      }
    }
    if (visited.size() < size) undecided("the stationary law, as the chain is not shown to be irreducible");
  }
  return {FiniteLaw{values, std::nullopt}, Markov{transitions}, {"w"}};
}

}  // namespace

Base read_base(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  const std::string kind = table["kind"].text();
  if (kind == "iid") return independent(table, scope, hypotheses);
  if (kind == "rotation") {
    allow_keys(table, {"angle"});
    return rotation(table["angle"], scope);
  }
  if (kind == "exchange") {
    allow_keys(table, {"cuts", "order"});
    const Translation translation{{exchange(table, scope)}};
    return {unit_cube(1), translation, {"w"}};
  }
  if (kind == "periodic") {
    allow_keys(table, {"values"});
    return {equally_likely(table["values"].constants(scope)), Cycle{}, {"w"}};
  }
  if (kind == "markov") {
    allow_keys(table, {"values", "transitions"});
    return markov(table, scope, hypotheses);
  }
  if (kind == "expanding") {
    allow_keys(table, {"factor"});
    const Expanding expanding{whole_number(table["factor"], scope, 2, largest_factor)};
    return {unit_cube(1), expanding, {"w"}};
  }
  if (kind == "substitution") return read_substitution(table, scope);
  if (kind == "skew-shift") {
    allow_keys(table, {"angle"});
    const SkewShift skew{rotation_by(table["angle"].constant(scope))};
    return {unit_cube(2), skew, {"w1", "w2"}};
  }
  malformed("unknown kind of base '" + kind + "'");
}

bool is_independent(const Base& base) {
  return base.dynamics.match([](const Cycle&) { return false; }, [](const Translation&) { return false; },
                             [](const Independent&) { return true; }, [](const Markov&) { return false; },
                             [](const Expanding&) { return false; }, [](const Substitution&) { return false; },
                             [](const SkewShift&) { return false; });
}

const Translation* lebesgue_translation(const Base& base) {
  using Found = const Translation*;
  return base.dynamics.match(
      [](const Cycle&) -> Found { return nullptr; },
      [&](const Translation& translation) {
        return is_lebesgue(base.law, translation.axes.size()) ? &translation : nullptr;
      },
      [](const Independent&) -> Found { return nullptr; }, [](const Markov&) -> Found { return nullptr; },
      [](const Expanding&) -> Found { return nullptr; }, [](const Substitution&) -> Found { return nullptr; },
      [](const SkewShift&) -> Found { return nullptr; });
}

const Substitution* substitution_of(const Base& base) {
  using Found = const Substitution*;
  return base.dynamics.match(
      [](const Cycle&) -> Found { return nullptr; }, [](const Translation&) -> Found { return nullptr; },
      [](const Independent&) -> Found { return nullptr; }, [](const Markov&) -> Found { return nullptr; },
      [](const Expanding&) -> Found { return nullptr; },
      [](const Substitution& substitution) { return &substitution; },
      [](const SkewShift&) -> Found { return nullptr; });
}

const SkewShift* skew_shift_of(const Base& base) {
  using Found = const SkewShift*;
  return base.dynamics.match(
      [](const Cycle&) -> Found { return nullptr; }, [](const Translation&) -> Found { return nullptr; },
      [](const Independent&) -> Found { return nullptr; }, [](const Markov&) -> Found { return nullptr; },
      [](const Expanding&) -> Found { return nullptr; }, [](const Substitution&) -> Found { return nullptr; },
      [](const SkewShift& skew) { return &skew; });
}

}  // namespace rotcert::checker
