#include "method/chain/proof/noise.hpp"

#include "formula/transform.hpp"
#include "method/proof/insist.hpp"
#include "system/additive.hpp"
#include "system/support.hpp"

namespace rotcert::core {
namespace {

// The kinds of randomness that Theorem 6.1 is proved for.
struct DrawnStates {
  std::vector<Real> chances;
};
struct DrawnUniformly {
  Uniform law;
};
struct DrawnDigit {
  std::size_t factor = 2;
};
using Randomness = OneOf<DrawnStates, DrawnUniformly, Markov, DrawnDigit>;
using MaybeRandom = std::optional<Randomness>;

MaybeRandom independent_draws(const Law& law) {
  return law.match<MaybeRandom>(
      [&](const FiniteLaw&) -> MaybeRandom {
        auto chances = exact_weights_of(law);
        if (!chances) return std::nullopt;
        return DrawnStates{std::move(*chances)};
      },
      [](const ContinuousLaw& continuous) -> MaybeRandom {
        if (continuous.variables.size() != 1) return std::nullopt;
        return continuous.variables.front().match<MaybeRandom>(
            [](const Uniform& uniform) { return DrawnUniformly{uniform}; },
            [](const Normal&) { return std::nullopt; }, [](const Cauchy&) { return std::nullopt; },
            [](const Listed&) { return std::nullopt; });
      });
}

MaybeRandom randomness_of(const Base& base) {
  return base.dynamics.match<MaybeRandom>(
      [](Cycle) { return std::nullopt; }, [](const Translation&) { return std::nullopt; },
      [](const Substituting&) { return std::nullopt; }, [](const SkewShift&) { return std::nullopt; },
      [&](Independent) { return independent_draws(base.law); }, [](const Markov& chain) { return chain; },
      [&](Expanding expanding) -> MaybeRandom {
        // Only under Lebesgue measure are the digits independent and uniform.
        if (!is_unit_interval(base.law)) return std::nullopt;
        return DrawnDigit{static_cast<std::size_t>(expanding.factor)};
      });
}

// Lemma 6.3.
Noise additive_noise(const FibreMap& map, const Uniform& law, const Real& slope) {
  const bool rising = slope.sign() == 1;
  const FibreMap lowest{substitute(map.lift, Variable::w, (rising ? law.from : law.to).expr()), map.bounds};
  return {{{Edge{0, 0, 1}}}, {lowest}, {}, (law.to - law.from) * (rising ? slope : -slope)};
}

// `edge_to` gives the map and the target of each entry of a row.
template <std::invocable<std::size_t> EdgeTo>
std::vector<Edge> edges_of(std::span<const Real> chances, const EdgeTo& edge_to) {
  std::vector<Edge> edges;
  for (std::size_t next = 0; next < chances.size(); ++next) {
    const auto [map, target] = edge_to(next);
    if (!chances[next].expr().is_zero()) edges.push_back({map, target, chances[next]});
  }
  return edges;
}

std::vector<DoubleBall> equal_cells(const Uniform& span, std::size_t count) {
  constexpr long bits = 100;
  const Range from = span.from.enclose(bits);
  const Range length = span.to.enclose(bits) - from;
  std::vector<DoubleBall> cells;
  for (std::size_t i = 0; i < count; ++i) {
    const Rational low = (from + length * ratio(i, count)).lower.value;
    const Rational high = (from + length * ratio(i + 1, count)).upper.value;
    cells.push_back(ball_round({{to_double(low, Round::down)}, {to_double(high, Round::up)}}));
  }
  return cells;
}

// Lemma 6.2. A cell is the first d digits of w in base `choices`. The state is all of them but the last, which
// is independent of those and uniform. Uniform noise is the case of one digit.
Noise noise_of_digits(const Model& model, const Uniform& law, std::size_t cells, std::size_t choices) {
  std::size_t states = 1;
  while (choices > 1 && states < cells / choices) states *= choices;
  insist(cells > 0 && states * choices == cells, "the cells are not the digits of w");
  Noise noise{std::vector<std::vector<Edge>>(states), model.maps, equal_cells(law, cells)};
  const Real chance = ratio(1, choices);
  for (std::size_t cell = 0; cell < cells; ++cell)
    noise.edges[cell / choices].push_back({cell, cell % states, chance});
  return noise;
}

}  // namespace

bool has_noise(const Base& base) { return randomness_of(base).has_value(); }

Noise cover_of(const Model& model, std::size_t cells) {
  if (model.base.is_finite()) return {{}, model.maps};
  const Support support(model.base.law);
  const Box& box = support.box();
  std::size_t side = 1;
  while (pow(Integer(side), static_cast<unsigned>(box.size())) < cells) side *= 2;
  insist(!box.empty() && pow(Integer(side), static_cast<unsigned>(box.size())) == cells,
         "the cells are not a grid");
  Noise noise{{}, {{support.charted(model.maps.front().lift), model.maps.front().bounds}}};
  noise.axes = box.size();
  std::vector<std::vector<DoubleBall>> along;
  for (const Span& span : box) along.push_back(equal_cells({span.from, span.to}, side));
  for (std::size_t cell = 0; cell < cells; ++cell) {
    for (std::size_t axis = 0, rest = cell; axis < box.size(); ++axis, rest /= side)
      noise.cells.push_back(along[axis][rest % side]);
  }
  return noise;
}

CellGrowth cell_growth_of(const Model& model) {
  if (!has_noise(model.base)) return {std::size_t{1} << variables_of(model.base.law).size()};
  return randomness_of(model.base)
      .value()
      .match<CellGrowth>([](const DrawnStates&) { return CellGrowth{}; },
                         [](const Markov&) { return CellGrowth{}; },
                         [&](const DrawnUniformly&) {
                           return CellGrowth{additive_slope(model.maps.front().lift, Variable::w) ? 1U : 2U};
                         },
                         [](DrawnDigit digit) {
                           return CellGrowth{digit.factor, true};
                         });
}

Noise noise_of(const Model& model, std::size_t cells) {
  return randomness_of(model.base)
      .value()
      .match<Noise>(
          [&](const DrawnStates& drawn) {
            return Noise{{edges_of(drawn.chances,
                                   [](std::size_t next) {
                                     return std::pair{next, std::size_t{0}};
                                   })},
                         model.maps};
          },
          [&](const Markov& chain) {
            Noise noise{{}, model.maps};
            for (const std::vector<Real>& row : *chain.transitions) {
              const std::size_t state = noise.edges.size();
              noise.edges.push_back(edges_of(row, [&](std::size_t next) { return std::pair{state, next}; }));
            }
            return noise;
          },
          [&](const DrawnUniformly& drawn) {
            const auto slope = additive_slope(model.maps.front().lift, Variable::w);
            return slope ? additive_noise(model.maps.front(), drawn.law, *slope)
                         : noise_of_digits(model, drawn.law, cells, cells);
          },
          [&](DrawnDigit digit) {
            return noise_of_digits(model, {0, 1}, cells, digit.factor);
          });
}

}  // namespace rotcert::core
