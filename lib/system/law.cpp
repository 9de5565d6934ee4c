#include "system/law.hpp"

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
    return variable.match<bool>([](const Uniform& uniform) { return uniform.from == 0 && uniform.to == 1; });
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
            [](const StationaryWeights& chain) { return weights_preserved_by(*chain.transitions); });
      },
      [](const ContinuousLaw&) { return std::nullopt; });
}

std::span<const VariableLaw> variables_of(const Law& law) {
  using Variables = std::span<const VariableLaw>;
  return law.match<Variables>([](const FiniteLaw&) { return Variables(); },
                              [](const ContinuousLaw& continuous) { return Variables(continuous.variables); });
}

Box support_of(const Law& law) {
  Box box;
  for (const VariableLaw& variable : variables_of(law)) {
    variable.match([&](const Uniform& uniform) {
      box.push_back({base_variable(box.size()), uniform.from, uniform.to});
    });
  }
  return box;
}

Box uniform_box_of(const Law& law) {
  if (is_finite(law)) throw std::logic_error("a finite law has no box");
  for (const VariableLaw& variable : variables_of(law)) variable.match([](const Uniform&) {});
  return support_of(law);
}

Real quantile(const VariableLaw& law, const Rational& chance) {
  return law.match<Real>(
      [&](const Uniform& uniform) { return uniform.from + (uniform.to - uniform.from) * chance; });
}

}  // namespace rotcert::core
