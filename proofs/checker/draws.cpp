#include "draws.hpp"

#include "bulk.hpp"

namespace rotcert::checker {
namespace {

std::vector<Chosen> with_some_chance(const std::vector<Expr>& chances) {
  std::vector<Chosen> chosen;
  for (std::size_t i = 0; i < chances.size(); ++i)
    if (chances[i] != 0) chosen.push_back({i, chances[i]});
  return chosen;
}

Draws independent_draws(const Law& law) {
  const std::vector<Chosen> first{{0, 1}};
  return law.match(
      [&](const FiniteLaw& finite) {
        if (!finite.weights) malformed("independent noise needs the chances of its values");
        return Draws{with_some_chance(*finite.weights), {}, first};
      },
      [&](const ProductLaw& product) {
        return Draws{first, product, first};
      });
}

}  // namespace

std::vector<Draws> draws_of(const Base& base) {
  using States = std::vector<Draws>;
  const std::string not_noise = "a corrector needs an iid or markov base";
  return base.dynamics.match([&](const Cycle&) -> States { malformed(not_noise); },
                             [&](const Translation&) -> States { malformed(not_noise); },
                             [&](const Independent&) { return States{independent_draws(base.law)}; },
                             [](const Markov& markov) {
                               States states;
                               for (const std::vector<Expr>& row : markov.transitions)
                                 states.push_back({{{states.size(), 1}}, {}, with_some_chance(row)});
                               return states;
                             },
                             [&](const Expanding&) -> States { malformed(not_noise); },
                             [&](const Substitution&) -> States { malformed(not_noise); },
                             [&](const SkewShift&) -> States { malformed(not_noise); });
}

CubePatch on_unit_cube(const Patch& patch, const ProductLaw& law, long bits) {
  CubePatch cube{patch.expr, {}, {}};
  Box others;
  for (const Span& span : patch.box) {
    const bool is_used = patch.expr.depends_on(span.variable);
    if (is_used) cube.expr = rescaled(cube.expr, span.variable, span.from, span.to - span.from);
    (is_used && (normal_variables(law) & only(span.variable)) != 0 ? cube.normal_spans : others)
        .push_back(span);
  }
  const Bounds<Expr> chance = chance_of(law, others, bits);
  cube.chance = {enclose(chance.lower, bits).lower, enclose(chance.upper, bits).upper};
  return cube;
}

}  // namespace rotcert::checker
