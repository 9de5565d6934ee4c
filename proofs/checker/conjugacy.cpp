// Theorem 11.1. If dK_t/dtheta >= c > 0 and |E_t| <= c epsilon everywhere, for all t, then
//     |rho - slopes . step|  <=  epsilon.
#include "embedding.hpp"
#include "goal.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

// For the forecast only.
constexpr double residual_work_per_slope = 4;

// Lemma 13.3. A lower bound on 1 + f everywhere, for each of these polynomials f.
Float least_slope(const std::vector<Polynomial>& derivatives, const Grid& grid) {
  std::vector<Survey> surveys;
  surveys.reserve(derivatives.size());
  for (const Polynomial& f : derivatives) {
    surveys.push_back({{{&f}}, [](Note note) -> Probe {
                         return [note = std::move(note)](const Indices&, std::span<const Ball> values) {
                           note(0, values[0]);
                         };
                       }});
  }
  const auto ranges = ranges_on_grid(grid, surveys, crude_bits);
  Float least = interval::whole_line().upper;
  for (std::size_t t = 0; t < derivatives.size(); ++t) {
    const Size sag =
        sag_between(grid, [&](std::size_t axis) { return derivative_bound(derivatives[t], axis, 2); });
    least = std::min(least,
                     interval::add(widened(ranges[t][0], sag), interval::of(1, crude_bits), crude_bits).lower);
  }
  return least;
}

}  // namespace

void check_conjugacy(const Field& witness, const System& system, Goal& goal) {
  const Cyclic cyclic(witness, system);
  const std::size_t theta = cyclic.dimension();
  const std::vector<std::int64_t> cover(theta, 1);
  Embedding embedding{read_series(witness["series"], system.parameters, theta + 1, 1, goal.deciding_bits()),
                      cover, cyclic.read_slopes(witness["slopes"]), cyclic.step(cover)};
  embedding.slopes.push_back(1);
  embedding.step.push_back(witness["step"].constant(system.parameters));
  const Expr advance = embedding.advance();
  goal.follow_from({advance, advance});

  const Residuals residuals(embedding, cyclic, system);
  std::vector<Polynomial> derivatives;
  for (const auto& sheet : embedding.series.sheets)
    derivatives.push_back(derivative(sheet[0], theta, crude_bits));
  Float slope;
  std::vector<std::vector<Interval>> on_grid;
  const auto sample = [&](const Grid& grid) {
    const Stage stage(std::vector{1.0, residual_work_per_slope});
    stage.run(0, [&] { slope = std::max(slope, least_slope(derivatives, grid)); });
    stage.run(1, [&] { on_grid = ranges_on_grid(grid, residuals.surveys(grid), embedding.series.bits); });
  };
  const auto suffices = [&](const Leeway& leeway) {
    Size residual = on_grid.empty() ? Size::infinite() : 0;
    for (const auto& ranges : on_grid) residual = std::max(residual, Size(leeway.everywhere(ranges[0])));
    const auto error = rational_above(quotient(residual, slope));
    return error && goal.judge({advance - *error, advance + *error}) == Verdict::verified;
  };
  if (!find_grid(embedding.series.grid, residuals.strips(), sample, suffices))
    undecided(sign(slope) > 0 ? "that the residual is small enough for the claim"
                              : "that the conjugacy increases");
}

}  // namespace rotcert::checker
