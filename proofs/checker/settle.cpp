#include "settle.hpp"

#include <algorithm>

#include "branching.hpp"
#include "orders.hpp"
#include "restriction.hpp"
#include "zeros.hpp"

namespace rotcert::checker {
namespace {

constexpr int deepest_argument = 5;

bool is_enough(const Float& least, Relation relation) {
  return sign(least) >= (relation == Relation::positive ? 1 : 0);
}

// A regular subject that rises from a face is least there. If its slope is rarely 0, it is greater everywhere
// else: so a strict claim that leaves the face out needs no more than a weak one on it.
bool move_to_face(Task& task, const Estimate& estimate, const Face& face, Care care) {
  const Span span = task.box[face.axis];
  const bool relaxes = task.relation == Relation::positive && !span.claims_end(face.side);
  if (relaxes && interval::contains_zero(estimate.slopes[face.axis]) &&
      (care == Care::quick ||
       !is_rarely_zero(task.estimator->slope(span.variable), with_almost_all(task.box, span.variable)))) {
    return false;
  }
  const auto there = face_of(task.subject(), estimate.value, task.known, span, face.side);
  if (!there) return false;
  if (relaxes) task.relation = Relation::not_negative;
  task.estimator = std::make_shared<Estimator>(*there);
  task.box.erase(task.box.begin() + static_cast<std::ptrdiff_t>(face.axis));
  task.known = Known::almost_everywhere;
  return task.on_face = true;
}

bool move_to_least_face(Task& task, const Estimate& estimate, Care care) {
  for (std::size_t axis = 0; axis < estimate.slopes.size(); ++axis) {
    const Interval& slope = estimate.slopes[axis];
    if (sign(slope.lower) < 0 && sign(slope.upper) > 0) continue;
    if (move_to_face(task, estimate, {axis, sign(slope.lower) >= 0 ? Side::lower : Side::upper}, care))
      return true;
  }
  return false;
}

// Proves claims at the points of a box where every guard holds. Each step of an argument lowers `depth`.
struct Argument {
  const Box& box;
  Known known;
  int depth;
  std::vector<Inequality> guards{};

  [[nodiscard]] Argument deeper(int most = deepest_argument) const {
    return {box, known, std::min(depth - 1, most), guards};
  }

  [[nodiscard]] Verdict settled(const Inequality& claim) const {
    Task task(claim, box, known);
    return settle(task, Care::thorough).verdict;
  }

  [[nodiscard]] bool shows(const Inequality& claim) const {
    const Verdict verdict = settled(claim);
    if (verdict == Verdict::verified || by_a_guard(claim)) return true;
    return (verdict != Verdict::refuted || !guards.empty()) && by_parts(claim);
  }

  [[nodiscard]] bool by_parts(const Inequality& claim) const {
    if (depth <= 0 || claim.subject.is_constant()) return false;
    if (const auto branching = some_branching(claim.subject, box); branching && by_branches(claim, *branching))
      return true;
    return by_orders(claim) || by_factors(claim) || by_slopes(claim);
  }

  // subject >= subject - c guard for c > 0, and strictly if the guard is strict.
  [[nodiscard]] bool by_a_guard(const Inequality& claim) const {
    for (const auto& [guard, relation] : guards) {
      for (const Expr& c : cancelling_ratios(claim.subject, guard)) {
        const Relation needed = relation == Relation::positive ? Relation::not_negative : claim.relation;
        if (sign_of(c) == 1 && Argument{box, Known::nothing, 0}.shows({claim.subject - c * guard, needed}))
          return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool shows_not_zero(const Expr& expr) const {
    return std::ranges::all_of(vanishing_factors(expr), [&](const Expr& factor) {
      return is_rarely_zero(factor, box) || shows({factor, Relation::positive}) ||
             shows({-factor, Relation::positive});
    });
  }

  // A branch is known to be defined only where it is taken. That is almost everywhere if no other one is.
  [[nodiscard]] bool by_branches(const Inequality& claim, const Branching& branching) const {
    const Argument plain = deeper(0);
    std::vector<int> sides;
    for (const int side : {1, -1})
      if (!plain.shows({-side * branching.guard})) sides.push_back(side);
    if (!plain.shows_not_zero(branching.guard)) sides.push_back(0);
    return std::ranges::all_of(sides, [&](int side) {
      const auto branch = branch_of(claim.subject, branching, side);
      if (!branch) return true;
      if (*branch == claim.subject) return false;
      if (sides.size() == 1) return shows({*branch, claim.relation});
      Argument inside{box, Known::nothing, depth - 1, guards};
      if (side != 0) inside.guards.push_back({side * branching.guard, Relation::positive});
      if (side == 0) inside.guards.insert(inside.guards.end(), {{branching.guard}, {-branching.guard}});
      return inside.shows({*branch, claim.relation});
    });
  }

  [[nodiscard]] bool by_orders(const Inequality& claim) const {
    const auto bound = bound_off_faces(claim.subject, box, known);
    if (!bound || !(bound->is_positive || is_enough(bound->range.lower, claim.relation))) return false;
    return std::ranges::all_of(bound->faces, [&](const Face& face) {
      const Span& span = box[face.axis];
      const auto there =
          span.claims_end(face.side) ? claim_at(claim.subject, span, span.end(face.side)) : std::nullopt;
      return !there || Argument{box, Known::nothing, depth - 1}.shows({*there, claim.relation});
    });
  }

  [[nodiscard]] bool by_factors(const Inequality& claim) const {
    const auto [shared, rest] = factored(claim.subject);
    if (shared.empty()) return false;
    std::vector<Expr> signed_factors{rest};
    for (const auto& [atom, exponent] : shared)
      if (exponent % 2 != 0) signed_factors.push_back(value_of(atom));
    const Argument each = deeper(1);
    int product = 1;
    for (const Expr& factor : signed_factors) {
      if (each.shows({factor})) continue;
      if (!each.shows({-factor})) return false;
      product = -product;
    }
    return product == 1 && (claim.relation == Relation::not_negative || each.shows_not_zero(claim.subject));
  }

  // At a tangency the slope has a tie of its own, which its range may hide. No guard may be used on the way to
  // a face, which lies outside it.
  [[nodiscard]] bool by_slopes(const Inequality& claim) const {
    Task task(claim, box, known);
    const auto [verdict, estimate] = settle(task, Care::thorough);
    for (std::size_t axis = 0; verdict == Verdict::undecided && axis < estimate.slopes.size(); ++axis) {
      const Span span = task.box[axis];
      const Expr slope = task.estimator->slope(span.variable);
      for (const Side side : both_sides) {
        if (!seems_special_at(slope, span.variable, span.end(side))) continue;
        const Box segments = with_almost_all(task.box, span.variable);
        if (!Argument{segments, Known::almost_everywhere, std::min(depth - 1, 1)}.shows(
                {inward(side) * slope}) ||
            !move_to_face(task, estimate, {axis, side}, Care::thorough)) {
          continue;
        }
        return Argument{task.box, task.known, depth - 1}.shows({task.subject(), task.relation});
      }
    }
    return false;
  }
};

}  // namespace

Settled settle(Task& task, Care care) {
  for (;;) {
    if (task.estimator->vanishes() || task.subject().is_constant()) {
      const Expr value = task.estimator->vanishes() ? 0 : task.subject();
      task.box.clear();
      const bool is_touching = task.on_face && task.relation == Relation::positive && value == 0;
      return {is_touching ? Verdict::undecided : check_sign(value, task.relation)};
    }
    std::erase_if(task.box, [&](const Span& span) { return !task.subject().depends_on(span.variable); });
    Estimate estimate = task.estimator->on(task.box, task.known);
    if (estimate.dips_below_zero) return {Verdict::refuted};
    const Float& least = estimate.value.range.lower;
    if (care == Care::thorough && !is_enough(least, task.relation) && task.relation == Relation::positive &&
        is_rarely_zero(task.subject(), task.box)) {
      task.relation = Relation::not_negative;
    }
    if (is_enough(least, task.relation)) return {Verdict::verified};
    if (!move_to_least_face(task, estimate, care)) return {Verdict::undecided, std::move(estimate)};
  }
}

bool holds_by_parts(const Task& task) {
  return Argument{task.box, task.known, deepest_argument}.by_parts({task.subject(), task.relation});
}

bool plainly_holds(const Inequality& claim, const Box& box) {
  Task task(claim, box, Known::nothing);
  const auto [verdict, estimate] = settle(task, Care::thorough);
  if (verdict != Verdict::undecided || task.box.empty()) return verdict == Verdict::verified;
  return may_be_singular(estimate.value) &&
         Argument{task.box, task.known, 1}.by_orders({task.subject(), task.relation});
}

}  // namespace rotcert::checker
