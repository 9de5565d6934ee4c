#include <algorithm>

#include "system.hpp"

namespace rotcert::checker {
namespace {

using Kind = Base::Kind;

constexpr std::int64_t largest_factor = 1000;

std::int64_t whole_number(const Field& field, const Scope& scope, std::int64_t least, std::int64_t most) {
  const auto value = field.constant(scope).as_rational();
  if (!value || !value->is_integer() || *value < least || *value > most)
    field.fail("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  return fmpz_get_si(value->numerator());
}

Base rotation(const Field& angles, const Scope& scope) {
  Base base{Kind::translation};
  for (const Expr& typed : angles.is_list() ? angles.constants(scope) : std::vector{angles.constant(scope)}) {
    if (base.axes.size() == most_axes) angles.fail("fewer angles");
    const Expr angle = apply(Op::frac, {typed});
    const auto sign = sign_of(angle);
    if (!sign) undecided("whether an angle is a whole number");
    base.box.push_back({first_axis + static_cast<Variable>(base.axes.size()), 0, 1});
    base.axes.push_back(sign == 0 ? Exchange{{0, 1}, {0}} : Exchange{{0, 1 - angle, 1}, {angle, angle - 1}});
    base.names.push_back(angles.is_list() ? "w" + std::to_string(base.axes.size()) : "w");
  }
  return base;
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

Base independent(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  allow_keys(table, table.has("uniform") ? std::set<std::string>{"uniform"}
                                         : std::set<std::string>{"values", "probabilities"});
  Base base{.kind = Kind::independent, .names = {"w"}};
  if (table.has("uniform")) {
    const std::vector<Expr> ends = table["uniform"].constants(scope, 2);
    if (!is_zero(ends[1] - ends[0])) {
      require(check_sign(ends[1] - ends[0], Relation::positive), "the ends of the noise are in order");
      return {Kind::uniform, {{first_axis, ends[0], ends[1]}}, {"w"}};
    }
    base.states = {ends[0]};
  } else {
    base.states = table["values"].constants(scope);
  }
  const std::size_t size = base.states.size();
  base.chances = {table.has("probabilities") ? chances(table["probabilities"], size, scope, hypotheses)
                                             : std::vector<Expr>(size, Rational(1, size))};
  return base;
}

// An irreducible chain has just one stationary law.
Base markov(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  Base base{.kind = Kind::markov, .names = {"w"}, .states = table["values"].constants(scope)};
  const std::size_t size = base.states.size();
  for (const Field& row : table["transitions"].items(size))
    base.chances.push_back(chances(row, size, scope, hypotheses));
  for (const bool forwards : {true, false}) {
    std::vector<std::size_t> visited{0};
    std::set<std::size_t> seen{0};
    for (std::size_t i = 0; i < visited.size(); ++i) {
      for (std::size_t other = 0; other < size; ++other) {
        const Expr& chance = forwards ? base.chances[visited[i]][other] : base.chances[other][visited[i]];
        if (sign_of(chance) == 1 && seen.insert(other).second) visited.push_back(other);
      }
    }
    if (visited.size() < size) undecided("the stationary law, as the chain is not shown to be irreducible");
  }
  return base;
}

}  // namespace

Base read_base(const Field& table, const Scope& scope, Hypotheses& hypotheses) {
  const std::string kind = table["kind"].text();
  if (kind == "iid") return independent(table, scope, hypotheses);
  const std::map<std::string, std::set<std::string>> keys{{"rotation", {"angle"}},
                                                          {"exchange", {"cuts", "order"}},
                                                          {"periodic", {"values"}},
                                                          {"markov", {"values", "transitions"}},
                                                          {"expanding", {"factor"}}};
  if (!keys.contains(kind)) malformed("unknown kind of base '" + kind + "'");
  allow_keys(table, keys.at(kind));
  if (kind == "rotation") return rotation(table["angle"], scope);
  if (kind == "markov") return markov(table, scope, hypotheses);
  if (kind == "periodic")
    return {.kind = Kind::cycle, .names = {"w"}, .states = table["values"].constants(scope)};
  const Box unit{{first_axis, 0, 1}};
  if (kind == "exchange") return {Kind::translation, unit, {"w"}, {exchange(table, scope)}};
  return {Kind::expanding, unit, {"w"}, {}, whole_number(table["factor"], scope, 2, largest_factor)};
}

}  // namespace rotcert::checker
