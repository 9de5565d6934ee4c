#include "system/law.hpp"

#include "formula/functions.hpp"
#include "system/stationary.hpp"

namespace rotcert::core {
namespace {

// Past these the exact stationary law grows too long.
constexpr std::size_t most_rational_states = 40;
constexpr std::size_t most_irrational_states = 3;

using Weights = std::optional<std::vector<Real>>;

Weights weights_preserved_by(const Transitions& rows) {
  const auto is_rational = [](const std::vector<Real>& row) {
    return std::ranges::all_of(row, [](const Real& chance) { return chance.as_rational().has_value(); });
  };
  if (rows.size() > (std::ranges::all_of(rows, is_rational) ? most_rational_states : most_irrational_states))
    return std::nullopt;
  return stationary_law(rows);
}

bool is_own_coordinate(const VariableLaw& law) {
  return law.match<bool>([](const Uniform&) { return true; }, [](const Normal&) { return true; },
                         [](const Cauchy&) { return true; }, [](const Listed&) { return false; });
}

}  // namespace

FiniteLaw equally_likely(std::vector<Real> values) {
  std::vector<Real> weights(values.size(), ratio(1, values.size()));
  return {std::move(values), std::move(weights)};
}

ContinuousLaw lebesgue(std::size_t dimensions) { return {std::vector<VariableLaw>(dimensions, Uniform{0, 1})}; }

bool is_finite(const Law& law) {
  return law.match<bool>([](const FiniteLaw&) { return true; }, [](const ContinuousLaw&) { return false; });
}

bool is_lebesgue(const Law& law) {
  return !is_finite(law) && std::ranges::all_of(variables_of(law), [](const VariableLaw& variable) {
    const auto uniform = uniform_of(variable);
    return uniform && is_own_coordinate(variable) && uniform->from == 0 && uniform->to == 1;
  });
}

bool is_unit_interval(const Law& law) { return is_lebesgue(law) && variables_of(law).size() == 1; }

std::span<const Real> values_of(const Law& law) {
  using Values = std::span<const Real>;
  return law.match<Values>([](const FiniteLaw& finite) { return Values(finite.values); },
                           [](const ContinuousLaw&) { return Values(); });
}

Weights exact_weights_of(const Law& law) {
  return law.match<Weights>(
      [](const FiniteLaw& finite) {
        return finite.weights.match<Weights>(
            [](const std::vector<Real>& listed) { return listed; },
            [](const StationaryWeights& chain) { return weights_preserved_by(*chain.transitions); },
            [](InexactWeights) { return std::nullopt; });
      },
      [](const ContinuousLaw&) { return std::nullopt; });
}

std::span<const VariableLaw> variables_of(const Law& law) {
  using Variables = std::span<const VariableLaw>;
  return law.match<Variables>([](const FiniteLaw&) { return Variables(); },
                              [](const ContinuousLaw& continuous) { return Variables(continuous.variables); });
}

std::optional<Uniform> uniform_of(const VariableLaw& law) {
  return law.match<std::optional<Uniform>>([](const Uniform& uniform) { return uniform; },
                                           [](const Normal&) { return std::nullopt; },
                                           [](const Cauchy&) { return std::nullopt; },
                                           [](const Listed&) {
                                             return Uniform{0, 1};
                                           });
}

Expr value_at(const VariableLaw& law, const Expr& coordinate) {
  return law.match<Expr>([&](const Uniform&) { return coordinate; }, [&](const Normal&) { return coordinate; },
                         [&](const Cauchy&) { return coordinate; },
                         [&](const Listed& listed) {
                           std::vector<Expr> rises{listed.values.front().expr()};
                           Real below = 0;
                           for (std::size_t i = 1; i < listed.values.size(); ++i) {
                             below = below + listed.chances[i - 1];
                             rises.push_back((listed.values[i] - listed.values[i - 1]).expr() *
                                             fn::step(coordinate - below.expr()));
                           }
                           return sum(rises);
                         });
}

bool has_uniform_values(const Law& law, const Expr& expr) {
  const std::span<const VariableLaw> variables = variables_of(law);
  for (std::size_t axis = 0; axis < variables.size(); ++axis) {
    if (expr.depends_on(base_variable(axis)) &&
        !(uniform_of(variables[axis]) && is_own_coordinate(variables[axis])))
      return false;
  }
  return true;
}

}  // namespace rotcert::core
