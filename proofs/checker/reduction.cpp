// Theorem 12.1 and Lemma 3.1. If B_(t + 1)^-1 A_t B_t is within delta of Lambda, then for some integer k
//     |rho - (r + windings . step + k / L + T)|  <=  epsilon,
// where T is the mean excess of the map over a lift that is continuous in w. A coarse enclosure fixes k.
//
// The determinant of A_t is positive only almost everywhere. But the first column is shown to be nowhere 0, so
// that lift is continuous in (w, x) wherever A_t does not take the direction x to 0, which is all that the
// theorem uses.
#include <algorithm>

#include "claim.hpp"
#include "frames.hpp"
#include "integral.hpp"
#include "winding.hpp"

namespace rotcert::checker {
namespace {

struct NormalForm {
  Matrix matrix;
  /// r, in half turns of the plane.
  Expr angle;
  /// The defect must be less than this, which is positive.
  Expr margin;
  bool is_rotation = false;

  // Theorem 12.1. In case 1 its proof gives epsilon = arcsin(delta / mu) / pi.
  [[nodiscard]] std::optional<Rational> error_for(const Size& defect) const {
    const Size share = quotient(defect, enclose(margin, smallness(margin) + crude_bits).lower);
    if (!share.is_under(0)) return std::nullopt;
    if (!is_rotation) return 0;
    Ball error;
    arb_set_arf(error.raw(), share.exactly().raw());
    arb_asin(error.raw(), error.raw(), crude_bits);
    arb_div(error.raw(), error.raw(), ball_of(pi(), crude_bits).raw(), crude_bits);
    return rational_above(Size(error));
  }
};

NormalForm read_normal_form(const Field& witness, const Scope& scope) {
  const bool is_rotation = !witness["rotation"].is_null();
  if (is_rotation != witness["diagonal"].is_null())
    malformed("just one of 'rotation' and 'diagonal' must be given");
  const std::vector<Expr> pair = witness[is_rotation ? "rotation" : "diagonal"].constants(scope, 2);
  if (is_rotation) {
    require(check_sign(pair[0], Relation::positive), "the rotation has a positive factor");
    const Expr across = pair[0] * cosine(pair[1]);
    const Expr up = pair[0] * apply(Op::sine, {pair[1]});
    return {{across, -up, up, across}, pair[1], pair[0], true};
  }
  require(both(check_sign(pair[1], Relation::positive), check_sign(pair[0] - pair[1], Relation::positive)),
          "the diagonal is positive and decreases");
  return {{pair[0], 0, 0, pair[1]}, 0, apply(Op::min, {pair[1], (pair[0] - pair[1]) / 2}), false};
}

std::vector<Matrix> cycle_of_matrices(const Cyclic& cyclic, const System& system) {
  if (system.actions.empty() || system.shift != 0)
    malformed("a reduction needs the action of a matrix, with no shift");
  if (system.form != System::Form::standard && cyclic.has_states_axis())
    malformed("a reduction with an axis of states needs the standard lift");
  std::vector<Matrix> cycle(1);
  for (Expr Matrix::*entry : {&Matrix::a, &Matrix::b, &Matrix::c, &Matrix::d}) {
    std::vector<Expr> formulas;
    for (const Matrix& m : system.actions) formulas.push_back(m.*entry);
    formulas = cyclic.by_state(formulas);
    if (formulas.size() > cycle.size()) cycle.resize(formulas.size(), Matrix(cycle[0]));
    for (std::size_t t = 0; t < cycle.size(); ++t) cycle[t].*entry = formulas[t % formulas.size()];
  }
  return cycle;
}

// T, up to a multiple of 1 / L. The standard lift is the continuous one less the floor of that at 0. Any other
// is continuous in w already.
Integral mean_excess(const std::vector<Matrix>& cycle, const System& system) {
  Integral excess;
  system.base.law.match([](const FiniteLaw&) {},
                        [&](const ProductLaw& law) {
                          const Box box = support_of(law);
                          for (const Matrix& m : cycle) {
                            if (!interval::contains_zero(range_over(m.c, box))) continue;
                            const Expr turns = followed_turns(m, box);
                            if (system.form == System::Form::standard)
                              excess.add(turns * Rational(-1, cycle.size()), law, interval::whole_line());
                          }
                        });
  return excess;
}

// Equal matrices could have lifts that differ by whole turns. So the maps too must follow the cycle.
void demand_sheet_for_each_map(const Series& series, const Cyclic& cyclic, const System& system) {
  cyclic.demand_no_other_axis(system.maps[0]);
  if (system.maps.size() > 1) demand_whole_cycles(series, cyclic.by_state(system.maps).size());
}

Bounds<Expr> proved_coarse_bounds(const Field& coarse, const System& system) {
  const std::string kind = coarse["witness"]["kind"].text();
  if (kind != "direct" && kind != "orbit") coarse["witness"].fail("the kind 'direct' or 'orbit'");
  Bounds<Expr> bounds{coarse["lower"].constant(system.parameters), coarse["upper"].constant(system.parameters)};
  Goal goal({bounds.lower, bounds.upper}, crude_bits);
  check_witness(coarse["witness"], system, goal);
  return bounds;
}

// rho - k / L is in `fine` for some integer k, and rho is in `coarse`. This gives k / L if only one k can be.
std::optional<Rational> only_offset(const Bounds<Expr>& fine, const Bounds<Expr>& coarse, std::int64_t sheets) {
  const auto greatest = floor_of(sheets * (coarse.upper - fine.lower));
  const auto least_negated = floor_of(sheets * (fine.upper - coarse.lower));
  if (!greatest || !least_negated || *greatest + *least_negated != 0) return std::nullopt;
  return *greatest / sheets;
}

}  // namespace

void check_reduction(const Field& witness, const System& system, Goal& goal) {
  const Cyclic cyclic(witness, system);
  const std::vector<Matrix> cycle = cycle_of_matrices(cyclic, system);
  const NormalForm form = read_normal_form(witness, system.parameters);
  const std::vector<std::int64_t> cover = cyclic.read_cover(witness["cover"]);
  const std::vector<std::int64_t> windings = cyclic.read_slopes(witness["windings"]);
  const Series series = read_series(witness["series"], system.parameters, cyclic.dimension(), 4,
                                    form.is_rotation ? goal.deciding_bits() : 0);
  demand_sheet_for_each_map(series, cyclic, system);
  Frames frames(series, cyclic, cover, cycle, form.matrix);

  // The determinants are shown below to be positive, so the windings are the same along parallel lines.
  Expr advance = form.angle;
  for (std::size_t axis = 0; axis < cyclic.dimension(); ++axis) {
    advance += windings[axis] * cyclic.step(cover)[axis];
    for (const auto& sheet : series.sheets)
      require(prove_winding(sheet[0], sheet[2], series.grid, axis, windings[axis]),
              "each sheet has the windings given");
  }
  Integral excess = mean_excess(cycle, system);
  const Bounds<Expr> coarse = proved_coarse_bounds(witness["coarse"], system);

  std::string obstacle;
  const auto suffices = [&](const Leeway& leeway) {
    const auto error = form.error_for(frames.defect(leeway));
    obstacle = "that the reduced matrix is near enough to the constant one";
    if (!error) return false;
    return excess.narrow_until(goal, [&](const Bounds<Expr>& mean) {
      const Bounds<Expr> fine{advance + mean.lower - *error, advance + mean.upper + *error};
      const auto offset = only_offset(fine, coarse, std::ssize(series.sheets));
      obstacle = offset ? "that the reduction gives the bounds claimed"
                        : "which whole number of turns the coarse bounds allow";
      if (!offset) return Verdict::undecided;
      if (goal.judge({fine.lower + *offset, fine.upper + *offset}) == Verdict::verified)
        return Verdict::verified;
      const Expr width = mean.upper - mean.lower;
      const Verdict at_best = goal.judge({fine.lower + *offset + width, fine.upper + *offset - width});
      return at_best == Verdict::refuted ? at_best : Verdict::undecided;
    }) == Verdict::verified;
  };
  if (!find_grid(
          series.grid, frames.strips(), [&](const Grid& grid) { frames.sample(grid); }, suffices))
    undecided(obstacle);
}

}  // namespace rotcert::checker
