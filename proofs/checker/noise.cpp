#include "noise.hpp"

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_cells = std::int64_t{1} << 20U;

Noise independent_noise(const Law& law) {
  return law.match(
      [](const FiniteLaw& finite) -> Noise {
        if (!finite.weights) malformed("independent noise needs the chances of its values");
        return FiniteNoise{*finite.weights};
      },
      [](const ProductLaw& product) -> Noise {
        if (product.factors.size() != 1) malformed("a chain needs a base with one variable");
        const std::string not_uniform = "a chain needs noise that is finite or uniform";
        return product.factors[0].match(
            [](const Uniform& uniform) -> Noise { return ContinuousNoise{uniform}; },
            [&](const Normal&) -> Noise { malformed(not_uniform); },
            [&](const Cauchy&) -> Noise { malformed(not_uniform); },
            [&](const Discrete&) -> Noise { malformed(not_uniform); });
      });
}

// 0 where there must be none.
std::int64_t read_cell_count(const Field& witness, bool has_cells) {
  return witness["cells"].integer(has_cells ? 1 : 0, has_cells ? most_cells : 0);
}

// The state does not matter, and map i has the chance weights[i].
FiniteChain chain_of_values(const std::vector<Expr>& weights, long bits) {
  return {.edges_from = [=](std::size_t) {
    spend(weights.size());
    std::vector<Edge> edges;
    for (std::size_t i = 0; i < weights.size(); ++i)
      if (weights[i] != 0) edges.push_back({i, 0, enclose(weights[i], bits)});
    return edges;
  }};
}

// Each state has its own map.
FiniteChain chain_of_states(const Markov& markov, long bits) {
  return {.states = markov.transitions.size(), .edges_from = [=](std::size_t state) {
            const std::vector<Expr>& row = markov.transitions[state];
            spend(row.size());
            std::vector<Edge> edges;
            for (std::size_t next = 0; next < row.size(); ++next)
              if (row[next] != 0) edges.push_back({state, next, enclose(row[next], bits)});
            return edges;
          }};
}

// For a uniform variable. A state fixes all of a cell's digits but the last, which is one of `choices` that are
// equally likely. The next state forgets the first digit.
FiniteChain chain_of_cells(const Uniform& law, std::size_t states, std::size_t choices, long bits) {
  return {states, EqualCells{{first_axis, law.from, law.to}, static_cast<std::int64_t>(states * choices)},
          [=](std::size_t state) {
            spend(choices);
            std::vector<Edge> edges;
            for (std::size_t cell = state * choices; cell < (state + 1) * choices; ++cell)
              edges.push_back({cell, cell % states, interval::of({1, choices}, bits)});
            return edges;
          }};
}

}  // namespace

Noise noise_of(const Base& base) {
  const std::string not_random = "a chain needs a random base";
  return base.dynamics.match([&](const Cycle&) -> Noise { malformed(not_random); },
                             [&](const Translation&) -> Noise { malformed(not_random); },
                             [&](const Independent&) { return independent_noise(base.law); },
                             [](const Markov& markov) -> Noise { return markov; },
                             [&](const Expanding& expanding) -> Noise {
                               if (!is_lebesgue(base.law, 1))
                                 malformed("an expanding base needs one variable, uniform on [0, 1]");
                               return expanding;
                             },
                             [&](const Substitution&) -> Noise { malformed(not_random); },
                             [&](const SkewShift&) -> Noise { malformed(not_random); });
}

FiniteChain finite_chain(const Noise& noise, const Field& witness, long bits) {
  const bool is_additive = !witness["window"].is_null();
  return noise.match(
      [&](const FiniteNoise& finite) {
        read_cell_count(witness, false);
        return chain_of_values(finite.weights, bits);
      },
      [&](const ContinuousNoise& continuous) {
        const auto cells = static_cast<std::size_t>(read_cell_count(witness, !is_additive));
        if (is_additive) return chain_of_values({1}, bits);
        return chain_of_cells(continuous.law, 1, cells, bits);
      },
      [&](const Markov& markov) {
        read_cell_count(witness, false);
        return chain_of_states(markov, bits);
      },
      // Lemma 6.2: the digits of w are independent and uniform.
      [&](const Expanding& expanding) {
        const auto cells = static_cast<std::size_t>(read_cell_count(witness, !is_additive));
        const auto factor = static_cast<std::size_t>(expanding.factor);
        std::size_t states = 1;
        while (states * factor < cells) states *= factor;
        if (states * factor != cells) witness["cells"].fail("a power of the factor");
        return chain_of_cells({0, 1}, states, factor, bits);
      });
}

}  // namespace rotcert::checker
