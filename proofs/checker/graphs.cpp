// Theorem 11.2. If E_t >= 0 everywhere, for all t, then
//     rho  >=  turns / L + slopes . step.
// With E_t <= 0, that is the upper bound.
#include <algorithm>

#include "embedding.hpp"
#include "goal.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

void prove_sign_of_residuals(const Embedding& embedding, const Cyclic& cyclic, const System& system,
                             Side side) {
  const Residuals residuals(embedding, cyclic, system);
  std::vector<std::vector<Interval>> ranges;
  const auto sample = [&](const Grid& grid) {
    ranges = ranges_on_grid(grid, residuals.surveys(grid), embedding.series.bits);
  };
  const auto suffices = [&](const Leeway& leeway) {
    return std::ranges::all_of(ranges, [&](const std::vector<Interval>& sheet) {
      return inward(side) * sign(leeway.everywhere(sheet[0])[side]) >= 0;
    });
  };
  if (!find_grid(embedding.series.grid, residuals.strips(), sample, suffices))
    undecided("that the residual of the " + name_of(side) + " graphs keeps its sign");
}

}  // namespace

void check_graphs(const Field& witness, const System& system, Goal& goal) {
  const Cyclic cyclic(witness, system);
  const std::vector<std::int64_t> cover = cyclic.read_cover(witness["cover"]);
  std::optional<std::size_t> sheets;
  const Stage sides(goal.needs(Side::lower) && goal.needs(Side::upper) ? 2 : 1, 1);
  for (const Side side : both_sides) {
    if (!goal.needs(side)) continue;
    // The claim is exact, so its digits say nothing of the precision that the graphs need.
    const Embedding embedding{read_series(witness[name_of(side)], system.parameters, cyclic.dimension(), 1, 0),
                              cover, cyclic.read_slopes(witness["slopes"]), cyclic.step(cover),
                              witness["turns"].integer(-most_steps, most_steps)};
    const std::size_t count = embedding.series.sheets.size();
    if (sheets.value_or(count) != count)
      malformed("the lower and upper graphs differ in their number of sheets");
    sheets = count;
    goal.follow_from({embedding.advance(), embedding.advance()});
    sides.run(0, [&] { prove_sign_of_residuals(embedding, cyclic, system, side); });
  }
}

}  // namespace rotcert::checker
