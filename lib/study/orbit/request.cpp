#include "study/orbit/request.hpp"

#include <fmt/core.h>

#include <numeric>

#include "system/parameters.hpp"
#include "system/stationary.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t most_acceleration = 1'000'000;

Place place_of_symbol(std::size_t index) { return {"", 0, fmt::format("symbol {}", index + 1)}; }

void check_whole(std::span<const Real> symbols, std::size_t index, std::string_view what, const Rational& least,
                 const Rational& most) {
  const auto value = symbols[index].as_rational();
  if (!value || !is_integer(*value) || *value < least || *value > most)
    place_of_symbol(index).fail(fmt::format("expected {} from {} to {}", what, least.str(), most.str()));
}

// The coordinate at which a variable of continuous noise takes this value.
Real coordinate_of(const VariableLaw& law, const Real& value, const Place& place) {
  return law.match<Real>(
      [&](const Uniform& uniform) {
        if (!is_surely_at_most(uniform.from, value) || !is_surely_at_most(value, uniform.to))
          place.fail("it is outside the interval of the noise");
        return value;
      },
      [&](const Normal&) { return value; }, [&](const Cauchy&) { return value; },
      [&](const Listed& listed) {
        Real below = 0;
        for (std::size_t i = 0; i < listed.values.size(); below = below + listed.chances[i++]) {
          if (compare(listed.values[i], value) == 0 && listed.chances[i].sign() == 1)
            return below + listed.chances[i] / 2;
        }
        place.fail("it is not one of the values that this variable takes");
      });
}

// Those of continuous noise become coordinates.
void read_symbols(const Base& base, std::span<Real> symbols) {
  const std::span<const VariableLaw> laws = variables_of(base.law);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const auto check_state = [&] {
      check_whole(symbols, i, "the number of a state,", 1, base.states().size());
    };
    base.dynamics.match(
        [](Cycle) {}, [](const Translation&) {}, [](const Substituting&) {}, [](const SkewShift&) {},
        [&](Independent) {
          if (base.is_finite()) return check_state();
          symbols[i] = coordinate_of(laws[i % laws.size()], symbols[i], place_of_symbol(i));
        },
        [&](const Markov& chain) {
          check_state();
          if (i > 0 &&
              (*chain.transitions)[whole_symbol(symbols[i - 1]) - 1][whole_symbol(symbols[i]) - 1] == 0)
            place_of_symbol(i).fail("the chain never makes this transition");
        },
        [&](Expanding expanding) { check_whole(symbols, i, "a digit", 0, expanding.factor - 1); });
  }
}

std::vector<std::vector<double>> thresholds_of(const Base& base) {
  std::vector<std::vector<double>> rows;
  const auto add = [&](const std::vector<Real>& chances) {
    std::ranges::transform(chances, std::back_inserter(rows.emplace_back()), &Real::approximate);
  };
  base.dynamics.match([](Cycle) {}, [](const Translation&) {}, [](Expanding) {}, [](const Substituting&) {},
                      [](const SkewShift&) {},
                      [&](Independent) {
                        if (base.is_finite()) add(exact_weights_of(base.law).value());
                      },
                      [&](const Markov& chain) {
                        std::ranges::for_each(*chain.transitions, add);
                        rows.push_back(stationary_law(rows));
                      });
  for (std::vector<double>& row : rows) std::partial_sum(row.begin(), row.end(), row.begin());
  return rows;
}

}  // namespace

StartsBy starts_by(const Dynamics& dynamics) {
  return dynamics.match<StartsBy>(
      [](Cycle) { return StartsBy{.state = true}; }, [](const Translation&) { return StartsBy{.point = true}; },
      [](const Substituting&) { return StartsBy{.position = true}; },
      [](const SkewShift&) { return StartsBy{.point = true}; },
      [](Independent) { return StartsBy{.draws = true}; },
      [](const Markov&) { return StartsBy{.draws = true}; },
      [](Expanding) { return StartsBy{.point = true, .draws = true, .is_unstable = true}; });
}

WordWalk walk_of_sequence(const Substitution& substitution, std::uint64_t position) {
  const Rules& rules = substitution.rules();
  const auto leads_itself = [&](std::size_t letter) {
    std::size_t lead = rules[letter].front();
    for (std::size_t level = 1; level < rules.size() && lead != letter; ++level) lead = rules[lead].front();
    return lead == letter;
  };
  std::size_t first = 0;
  while (!leads_itself(first)) ++first;
  std::vector<std::uint64_t> lengths(rules.size(), 1);
  std::size_t level = 0;
  for (std::size_t lead = first;
       lead != first || lengths[first] <= position + limits::orbit_steps + most_acceleration; ++level) {
    lengths = WordWalk::next_lengths(rules, lengths);
    lead = rules[lead].front();
  }
  return {rules, first, level, position};
}

Real fractional_part(const Real& value) {
  const auto whole = value.floor();
  if (!whole) throw InputError("cannot decide whether a point is a whole number; write it more simply");
  return value - Rational(*whole);
}

std::size_t whole_symbol(const Real& symbol) {
  return static_cast<std::size_t>(to_int64(numerator(*symbol.as_rational())));
}

OrbitRequest::OrbitRequest(const Model& proved, const Orbit& orbit)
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
  const StartsBy starts = starts_by(base.dynamics);
  if (starts.is_unstable && !is_unit_interval(base.law))
    throw std::logic_error("orbits of an expanding base need Lebesgue measure on one variable");
  const int ways = (orbit.w0.empty() ? 0 : 1) + (orbit.seed ? 1 : 0) + (orbit.symbols.empty() ? 0 : 1);
  if (ways > 1) throw InputError("give only one of w0, a seed and symbols");
  if (!starts.draws && ways == 1 && orbit.w0.empty())
    throw InputError("a seed or symbols need a random base; this one takes w0");
  if (!starts.state && !starts.point && !starts.position && !orbit.w0.empty())
    throw InputError("w0: on a random base an orbit is given by a seed or by symbols");
  if (!orbit.w0.empty() && !base.variables.empty() && orbit.w0.size() != base.variables.size()) {
    throw InputError(
        fmt::format("w0: expected {} numbers, one for each variable of the base", base.variables.size()));
  }

  if (starts.point && (!starts.draws || !orbit.w0.empty())) w0.resize(base.variables.size());
  for (std::size_t axis = 0; axis < std::min(w0.size(), orbit.w0.size()); ++axis)
    w0[axis] = fractional_part(read_number("w0", orbit.w0[axis], proved.parameters));
  if (starts.state && !base.variables.empty() && !orbit.w0.empty()) {
    const std::span<const Real> states = base.states();
    first_state = static_cast<std::size_t>(
        std::ranges::find(states, read_number("w0", orbit.w0.front(), proved.parameters)) - states.begin());
    if (first_state == states.size()) throw InputError("w0: on a periodic base it must be one of the values");
  }
  if (starts.position && !orbit.w0.empty()) {
    const auto place = read_number("w0", orbit.w0.front(), proved.parameters).as_rational();
    if (!place || !is_integer(*place) || *place < 0 || *place > limits::orbit_steps)
      throw InputError(
          "w0: on a substitution base it is a position in the sequence, a whole number from 0 to 2^41");
    position = static_cast<std::uint64_t>(to_int64(numerator(*place)));
  }
  for (const Number& symbol : orbit.symbols)
    symbols.push_back(read_number(fmt::format("symbol {}", symbols.size() + 1), symbol, proved.parameters));
  read_symbols(base, symbols);
  const std::uint64_t needed = steps * accelerate * base.variables.size();
  if (!symbols.empty() && symbols.size() < needed)
    throw InputError(fmt::format("there are {} symbols, but the orbit needs {}", symbols.size(), needed));
  thresholds = thresholds_of(base);
}

}  // namespace rotcert::core
