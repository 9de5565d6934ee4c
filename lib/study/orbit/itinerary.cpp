#include "study/orbit/itinerary.hpp"

#include <fmt/core.h>

#include <numeric>

#include "system/parameters.hpp"
#include "system/stationary.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_acceleration = 1'000'000;

void check_symbols(const Base& base, std::span<const Real> symbols) {
  const auto* expanding = std::get_if<Expanding>(&base.dynamics);
  const auto* chain = std::get_if<Chain>(&base.dynamics);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const Place place{"", 0, fmt::format("symbol {}", i + 1)};
    if (expanding == nullptr && chain == nullptr) {
      const Span& span = base.box.front();
      if (!is_surely_at_most(span.from, symbols[i]) || !is_surely_at_most(symbols[i], span.to))
        place.fail("it is outside the interval of the noise");
      continue;
    }
    const Rational least = expanding != nullptr ? 0 : 1;
    const Rational most = expanding != nullptr ? Rational(expanding->factor - 1) : Rational(base.states.size());
    const auto value = symbols[i].as_rational();
    if (!value || !is_integer(*value) || *value < least || *value > most) {
      place.fail(fmt::format("expected {} from {} to {}",
                             expanding != nullptr ? "a digit" : "the number of a state,", least.str(),
                             most.str()));
    }
    if (chain != nullptr && !chain->is_independent() && i > 0 &&
        chain->rows[whole_symbol(symbols[i - 1]) - 1][whole_symbol(symbols[i]) - 1] == 0) {
      place.fail("the chain never makes this transition");
    }
  }
}

std::vector<std::vector<double>> thresholds_of(const Chain& chain) {
  std::vector<std::vector<double>> rows;
  for (const std::vector<Real>& row : chain.rows)
    std::ranges::transform(row, std::back_inserter(rows.emplace_back()), &Real::approximate);
  rows.push_back(chain.is_independent() ? rows.front() : stationary_law(rows));
  for (std::vector<double>& row : rows) std::partial_sum(row.begin(), row.end(), row.begin());
  return rows;
}

}  // namespace

Real fractional_part(const Real& value) {
  const auto whole = value.floor();
  if (!whole) throw InputError("cannot decide whether a point is a whole number; write it more simply");
  return value - Rational(*whole);
}

std::size_t whole_symbol(const Real& symbol) {
  return static_cast<std::size_t>(to_int64(numerator(*symbol.as_rational())));
}

Itinerary::Itinerary(const Model& proved, const Orbit& orbit)
    : model(&proved),
      steps(orbit.steps),
      accelerate(orbit.accelerate),
      x0(fractional_part(read_number("x0", orbit.x0, proved.parameters))),
      z(fractional_part(read_number("z", orbit.z, proved.parameters))),
      seed(orbit.seed.value_or(0)) {
  if (accelerate < 1 || accelerate > most_acceleration)
    throw InputError(fmt::format("accelerate: expected a whole number from 1 to {}", most_acceleration));
  if (steps < 1 || steps > limits::orbit_steps / accelerate)
    throw InputError("steps: an orbit has from 1 to 2^41 steps");
  const Base& base = proved.base;
  const bool is_expanding = std::holds_alternative<Expanding>(base.dynamics);
  const bool is_cycle = std::holds_alternative<Cycle>(base.dynamics);
  const bool is_translation = std::holds_alternative<Translation>(base.dynamics);
  const int ways = (orbit.w0.empty() ? 0 : 1) + (orbit.seed ? 1 : 0) + (orbit.symbols.empty() ? 0 : 1);
  if (ways > 1) throw InputError("give only one of w0, a seed and symbols");
  if ((is_cycle || is_translation) && ways == 1 && orbit.w0.empty())
    throw InputError("a seed or symbols need a random base; this one takes w0");
  if (!is_cycle && !is_translation && !is_expanding && !orbit.w0.empty())
    throw InputError("w0: on a random base an orbit is given by a seed or by symbols");
  if (!orbit.w0.empty() && !base.variables.empty() && orbit.w0.size() != base.variables.size()) {
    throw InputError(
        fmt::format("w0: expected {} numbers, one for each variable of the base", base.variables.size()));
  }

  if (is_translation || (is_expanding && !orbit.w0.empty())) w0.resize(base.variables.size());
  for (std::size_t axis = 0; axis < std::min(w0.size(), orbit.w0.size()); ++axis)
    w0[axis] = fractional_part(read_number("w0", orbit.w0[axis], proved.parameters));
  if (is_cycle && !base.variables.empty() && !orbit.w0.empty()) {
    first_state = static_cast<std::size_t>(
        std::ranges::find(base.states, read_number("w0", orbit.w0.front(), proved.parameters)) -
        base.states.begin());
    if (first_state == base.states.size())
      throw InputError("w0: on a periodic base it must be one of the values");
  }
  for (const Number& symbol : orbit.symbols)
    symbols.push_back(read_number(fmt::format("symbol {}", symbols.size() + 1), symbol, proved.parameters));
  check_symbols(base, symbols);
  if (!symbols.empty() && symbols.size() < steps * accelerate) {
    throw InputError(
        fmt::format("there are {} symbols, but the orbit needs {}", symbols.size(), steps * accelerate));
  }
  if (const auto* chain = std::get_if<Chain>(&base.dynamics)) thresholds = thresholds_of(*chain);
}

}  // namespace rotcert::core
