// Theorem 14.1. If an axis turns by p/q, and the lift does not depend on it within (u_(i - 1), u_i) + s/q, then
//     rho  =  sum of q (u_i - u_(i - 1)) rho_i.
// On a part where it may depend on it, whole bounds on F_w(0) bound rho_i (Lemma 2.3).
#include <algorithm>
#include <span>

#include "claim.hpp"
#include "counting.hpp"
#include "cyclic.hpp"
#include "guess.hpp"
#include "pieces.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

// Equals formulas[s - first] where the variable is in (s, s + 1) / q.
Expr stepped(std::span<const Expr> formulas, std::int64_t first, const RationalAxis& axis) {
  if (formulas.size() == 1) return formulas[0];
  const std::size_t half = formulas.size() / 2;
  const std::int64_t middle = first + static_cast<std::int64_t>(half);
  return apply(Op::select,
               {less(Expr::variable(axis.variable), Rational(middle) / axis.states),
                stepped(formulas.first(half), first, axis), stepped(formulas.subspan(half), middle, axis)});
}

struct PartOfBase {
  const RationalAxis& axis;
  bool is_only_axis = false;
  Expr from;
  Expr to;

  // The formula in each state of the periodic base, or the one on the same base. Empty if it may vary.
  [[nodiscard]] std::vector<Expr> restricted(const Expr& formula) const {
    std::vector<Expr> formulas(static_cast<std::size_t>(axis.states));
    for (std::int64_t time = 0; time < axis.states; ++time) {
      auto there = constant_along(formula, axis.visited(time, from, to));
      if (!there) return {};
      formulas[static_cast<std::size_t>(is_only_axis ? time : time * axis.turns % axis.states)] =
          std::move(*there);
    }
    return is_only_axis ? formulas : std::vector{stepped(formulas, 0, axis)};
  }

  [[nodiscard]] std::vector<Matrix> restricted(const Matrix& m) const {
    const std::array entries{restricted(m.a), restricted(m.b), restricted(m.c), restricted(m.d)};
    if (std::ranges::any_of(entries, &std::vector<Expr>::empty)) return {};
    std::vector<Matrix> matrices;
    for (std::size_t i = 0; i < entries[0].size(); ++i)
      matrices.push_back({entries[0][i], entries[1][i], entries[2][i], entries[3][i]});
    return matrices;
  }

  // Each of its maps is one of the system's on a set of positive measure, and so meets the hypotheses.
  [[nodiscard]] System of(const System& system) const {
    System part = system;
    part.maps = restricted(system.maps[0]);
    if (part.maps.empty()) undecided("that the lift is the same throughout a part");
    part.matrices.clear();
    if (!system.actions.empty()) part.actions = restricted(system.actions[0]);
    // A continuous lift was followed along the axis, and may jump there between equal matrices.
    if (!is_only_axis && system.form != System::Form::standard) part.actions.clear();
    if (is_only_axis) {
      const std::size_t count = part.maps.size();
      part.base = {FiniteLaw{std::vector<Expr>(count), std::vector<Expr>(count, Rational(1, count))}, Cycle{}};
      part.box.clear();
    }
    return part;
  }
};

void prove_whole_bound(const System& system, const Field& field, const Expr& bound, Side side) {
  const auto count = bound.as_rational();
  if (!count || !count->is_integer() || *count < -largest_count || *count > largest_count)
    field.fail("a whole number, as the part has no witness");
  const Marks zero{{0}, {0}};
  require(prove_one_step(system.maps[0], support_of(system.base.law), zero, zero, side,
                         fmpz_get_si(count->numerator())),
          "F(0) is within the bounds of a part that has no witness");
}

}  // namespace

void check_parts(const Field& witness, const System& system, Goal& goal) {
  const RationalAxis axis(witness["axis"], system.base);
  const bool is_only_axis = support_of(system.base.law).size() == 1;
  const std::vector<Field> parts = witness["parts"].items();
  std::vector<Expr> ends{0};
  Bounds<Expr> sum;
  std::vector<double> work;
  for (const Field& part : parts) {
    const Expr length = part["to"].constant(system.parameters) - ends.back();
    require(check_sign(length, Relation::positive), "the ends of the parts rise");
    ends.push_back(ends.back() + length);
    work.push_back(guess_work(part));
    for (const Side side : both_sides)
      if (goal.needs(side)) sum[side] += axis.states * length * part[name_of(side)].constant(system.parameters);
  }
  require(check_equal(axis.states * ends.back(), 1), "the parts end at 1/q");
  const Stage stage(work);
  goal.follow_from(sum);

  stage.run_in_order([&](std::size_t i) {
    const Field inner = parts[i]["witness"];
    Claim claim;
    for (const Side side : both_sides) {
      if (!goal.needs(side)) continue;
      const Field field = parts[i][name_of(side)];
      const Expr& bound = claim[side].emplace(field.constant(system.parameters));
      if (inner.is_null()) prove_whole_bound(system, field, bound, side);
    }
    if (inner.is_null()) return;
    if (inner["kind"].text() == "parts") inner.fail("another kind than 'parts'");
    Goal own(claim, goal.bits());
    check_witness(inner, PartOfBase{axis, is_only_axis, ends[i], ends[i + 1]}.of(system), own);
  });
}

}  // namespace rotcert::checker
