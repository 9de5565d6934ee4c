#include "system/branch_and_bound.hpp"

#include "formula/evaluate.hpp"
#include "formula/transform.hpp"
#include "system/cases.hpp"
#include "system/null_sets.hpp"
#include "system/singular.hpp"

namespace rotcert::core {
namespace {

using Status = Finding::Status;

constexpr int deepest_split = 240;
// A neighbourhood is this many bits wider than the working precision can resolve.
constexpr long neighbourhood_bits = 16;
// A case and an order of vanishing are symbolic work, which costs as much as this many evaluations.
constexpr long case_cost = 8;
constexpr long order_cost = 32;

template <Scalar T>
bool surely_holds(const Interval<T>& value, Relation relation) {
  if (relation == Relation::not_zero) return !zero_in(value);
  return relation == Relation::positive ? value.lower() > 0 : value.lower() >= 0;
}

template <Scalar T>
int strict_sign(const Decorated<T>& value) {
  if (!value.defined || zero_in(value.range)) return 0;
  return value.range.lower() > 0 ? 1 : -1;
}

long coefficient_bits(const Expr& expr) {
  long bits = 0;
  for (const Term& term : expr.terms()) bits = std::max(bits, bit_size(term.coefficient));
  return bits;
}

// At most the branch where its guard holds: the branch less the multiple of the guard that cancels its last
// term.
Expr less_its_guard(const Case& branch) {
  if (branch.guard.is_zero()) return branch.expr;
  const Term& last = branch.guard.terms().back();
  for (const Term& term : branch.expr.terms()) {
    const Rational multiple = term.coefficient / last.coefficient;
    if (multiple > 0 && compare_forms(term.monomial, last.monomial) == 0)
      return branch.expr - branch.guard * multiple;
  }
  return branch.expr;
}

}  // namespace

Finding BranchAndBound::run(const Expr& subject, const Box& box, const std::vector<Coordinate>& fixed) {
  finding_ = {};
  open_ = {{cleared_of_denominators(subject), claim_.relation, box, fixed}};
  while (!open_.empty() && finding_.status != Status::refuted) {
    Task task = std::move(open_.front());
    open_.pop_front();
    if (effort_ < 0) return {Status::undecided, centre_of(task)};
    effort_ -= static_cast<long>(task.subject.summary().size) + 4;
    if (task.subject.is_constant()) {
      examine_constant(task);
    } else {
      with_precision(96 + task.depth + coefficient_bits(task.subject),
                     [&]<Scalar T>(Precision<T>) { examine<T>(task); });
    }
  }
  return finding_;
}

bool BranchAndBound::spares_points_of(Variable variable) const {
  if (is_of_base(variable)) return points_ == BasePoints::almost_all;
  return variable == Variable::x && claim_.spares_some_x;
}

bool BranchAndBound::may_fail_on_null_set(const Task& task) const {
  return task.relation != Relation::not_negative && points_ == BasePoints::almost_all;
}

std::vector<Coordinate> BranchAndBound::centre_of(const Task& task) {
  std::vector<Coordinate> centre = task.fixed;
  for (const Span& span : task.box) centre.push_back({span.variable, middle_of(span)});
  return centre;
}

const Expr& BranchAndBound::slope_of(const Expr& subject, Variable variable) {
  auto& known = slopes_[variable];
  auto found = known.find(subject);
  if (found == known.end()) found = known.emplace(subject, derivative(subject, variable)).first;
  return found->second;
}

void BranchAndBound::examine_constant(const Task& task) {
  const auto sign = Real(task.subject).sign();
  if (sign && satisfies(*sign, task.relation)) return;
  std::vector<Coordinate> centre = centre_of(task);
  const bool fails = sign == -1 || (sign == 0 && is_zero_attained(centre));
  finding_ = {fails ? Status::refuted : Status::undecided, std::move(centre)};
}

template <Scalar T>
void BranchAndBound::examine(Task task) {
  const std::vector<Interval<T>> box = intervals_of<T>(task.box);
  const Decorated<T> value = Evaluate<T>::over(task.subject, box);
  if (surely_holds(value.range, task.relation)) return;
  if (task.relation == Relation::not_zero && (value.range.lower() >= 0 || value.range.upper() <= 0)) {
    task.relation = Relation::positive;
    if (value.range.lower() < 0) task.subject = -task.subject;
  }
  if (may_fail_on_null_set(task) && weaken_strict_relation(task)) return;
  const std::vector<Coordinate> centre = centre_of(task);
  if (refute<T>(task, centre)) return;
  if (value.continuous) {
    std::vector<Interval<T>> point(variable_count);
    for (const Coordinate& at : centre) point[index_of(at.variable)] = Evaluate<T>::constant(at.value.expr());
    if (use_slopes<T>(task, box, point) || remove_kink(task) || holds_beside_zero<T>(task)) return;
  } else if (holds_across_breaks(task)) {
    return;
  }
  bisect(task, centre, value.defined);
}

// Splits off the claim that the subject is not 0, where that can be settled apart. Returns whether the task is
// settled or replaced.
bool BranchAndBound::weaken_strict_relation(Task& task) {
  if (task.subject.depends_on_base_alone()) {
    if (std::exchange(task.has_tried_null_set, true)) return false;
    // The rest of the effort is kept for the search for a refutation.
    long share = effort_ / 2;
    effort_ -= share;
    const bool is_null = vanishes_on_null_set(task.subject, task.box, share);
    effort_ += std::max(share, 0L);
    if (!is_null) return false;
  } else if (const auto factors = vanishing_factors(task.subject)) {
    for (const Expr& factor : *factors)
      open_.push_back({factor, Relation::not_zero, task.box, task.fixed, task.depth});
  } else {
    return false;
  }
  if (task.relation == Relation::positive) {
    task.relation = Relation::not_negative;
    open_.push_front(task);
  }
  return true;
}

// For a subject that is continuous on the box. One that is monotone in a variable is replaced by its exact
// restriction to the worse face, which is what proves inequalities that are attained. Returns whether the task
// is settled or replaced.
template <Scalar T>
bool BranchAndBound::use_slopes(const Task& task, std::span<const Interval<T>> box,
                                std::span<const Interval<T>> centre) {
  Interval<T> mean_value_form = Evaluate<T>::over(task.subject, centre).range;
  for (std::size_t axis = 0; axis < task.box.size(); ++axis) {
    const auto& [variable, from, to] = task.box[axis];
    if (!task.subject.depends_on(variable)) continue;
    const Interval<T> slope = Evaluate<T>::over(slope_of(task.subject, variable), box).range;
    // A face of the base is a null set. If the subject rises strictly away from it, it may be 0 on it.
    const bool spares_face = may_fail_on_null_set(task) && is_of_base(variable);
    const bool is_monotone = spares_face ? !zero_in(slope) : slope.lower() >= 0 || slope.upper() <= 0;
    if (is_monotone && task.relation != Relation::not_zero) {
      const Real& end = slope.lower() >= 0 ? from : to;
      Task face = task;
      face.subject = cleared_of_denominators(substitute(task.subject, variable, end.expr()));
      if (spares_face) face.relation = Relation::not_negative;
      face.fixed.push_back({variable, end});
      face.box.erase(face.box.begin() + static_cast<std::ptrdiff_t>(axis));
      open_.push_front(std::move(face));
      return true;
    }
    mean_value_form += slope * (box[index_of(variable)] - centre[index_of(variable)]);
  }
  return surely_holds(mean_value_form, task.relation);
}

// A kink that lies outside the box may hide a tie, as in abs(a)/a. Returns whether the task is replaced.
bool BranchAndBound::remove_kink(Task task) {
  const std::vector<Case> cases = cases_of(task.subject, task.box);
  if (cases.size() != 1) return false;
  task.subject = cleared_of_denominators(cases.front().expr);
  open_.push_front(std::move(task));
  return true;
}

// At a multiple zero the slope vanishes too, so no enclosure of it has a sign. For a subject in one variable.
template <Scalar T>
bool BranchAndBound::holds_beside_zero(const Task& task) {
  const auto span =
      std::ranges::find_if(task.box, [&](const Span& axis) { return task.subject.depends_on(axis.variable); });
  if (points_ == BasePoints::all || !is_of_base(span->variable) ||
      task.subject.summary().variables != 1U << index_of(span->variable)) {
    return false;
  }
  const auto may_vanish = [&](const Real& end) {
    return zero_in(Evaluate<T>::over(task.subject, intervals_of<T>({{span->variable, end, end}})).range);
  };
  if (!may_vanish(span->from) && !may_vanish(span->to)) return false;
  effort_ -= order_cost * static_cast<long>(task.subject.summary().size);
  return surely_holds(range_off_ends(task.subject, task.box), task.relation);
}

// For a subject that may jump or have a pole in the box. A guard serves only a relation that is not strict, so
// a divisor is never let through that tends to 0 at the end of its branch.
bool BranchAndBound::holds_across_breaks(const Task& task) {
  return holds_by_cases(task.subject, task.box, [&](const Case& branch) {
    effort_ -= case_cost * static_cast<long>(branch.expr.summary().size);
    const auto is_shown_by = [&](const Expr& expr) {
      const Decorated<Float128> plain = enclosure_on(expr, task.box);
      return surely_holds(
          points_ == BasePoints::all || plain.defined ? plain.range : range_off_ends(expr, task.box),
          task.relation);
    };
    if (is_shown_by(branch.expr)) return true;
    if (task.relation != Relation::not_negative) return false;
    const Expr lowered = less_its_guard(branch);
    return lowered != branch.expr && enclosure_on(branch.guard, task.box).defined && is_shown_by(lowered);
  });
}

void BranchAndBound::bisect(const Task& task, const std::vector<Coordinate>& centre, bool is_defined) {
  if (task.depth >= deepest_split) {
    finding_ = {Status::undecided, centre};
    return;
  }
  const std::size_t axis = axis_to_split(task.subject, task.box, task.depth);
  const Span& span = task.box[axis];
  auto [left, right] =
      parts_of(task.box, axis,
               is_defined ? centre[task.fixed.size() + axis].value : split_point_for(task.subject, span));
  for (Box* part : {&left, &right})
    open_.push_back(
        {task.subject, task.relation, std::move(*part), task.fixed, task.depth + 1, task.has_tried_null_set});
}

// A failure refutes the claim only if it fills a box in the variables whose null sets are spared.
template <Scalar T>
std::vector<Interval<T>> BranchAndBound::neighbourhood(const Box& box,
                                                       const std::vector<Coordinate>& point) const {
  std::vector<Interval<T>> near(variable_count);
  for (const Coordinate& at : point) near[index_of(at.variable)] = Evaluate<T>::constant(at.value.expr());
  const Interval<T> radius =
      to_interval<T>(power_of_two(neighbourhood_bits - precision_of<T>)) * Interval<T>(-1, 1);
  for (const Span& span : box) {
    if (spares_points_of(span.variable)) near[index_of(span.variable)] += radius;
  }
  return near;
}

template <Scalar T>
bool BranchAndBound::refute(const Task& task, const std::vector<Coordinate>& centre) {
  std::vector<Interval<T>> near = neighbourhood<T>(task.box, centre);
  const Decorated<T> sample = Evaluate<T>::over(task.subject, near);
  bool fails = task.relation != Relation::not_zero && strict_sign(sample) < 0;
  if (task.relation != Relation::not_negative && !fails)
    fails = zero_in(sample.range) && is_zero_attained(centre);
  // A continuous subject that changes its sign along x or the parameter has a zero for every base point nearby.
  for (const Span& span : task.box) {
    if (fails || task.relation != Relation::not_zero || spares_points_of(span.variable)) continue;
    std::vector<Interval<T>> line = near;
    const auto along = [&](const Interval<T>& side) {
      line[index_of(span.variable)] = side;
      return Evaluate<T>::over(task.subject, line);
    };
    const Interval<T> from = Evaluate<T>::constant(span.from.expr());
    const Interval<T> to = Evaluate<T>::constant(span.to.expr());
    // A short span puts the witness near the zero.
    fails = task.depth >= 8 && strict_sign(along(from)) * strict_sign(along(to)) < 0 &&
            along(hull(from, to)).continuous;
  }
  if (fails) finding_ = {Status::refuted, centre};
  return fails;
}

// Whether the claim's own subject fails a strict relation at this x and parameter, for all base points nearby.
// A piece's subject may be 0 at an end that is not part of the piece.
bool BranchAndBound::is_zero_attained(const std::vector<Coordinate>& point) const {
  Expr value = claim_.subject;
  Box base;
  for (const Coordinate& at : point) {
    if (at.variable == Variable::x && (at.value == 1 || claim_.spares_some_x)) return false;
    if (is_of_base(at.variable)) {
      base.push_back({at.variable, at.value, at.value});
    } else {
      value = substitute(value, at.variable, at.value.expr());
    }
  }
  if (value.is_constant()) return Real(value).sign() == 0;
  const Decorated<Float510> near = Evaluate<Float510>::over(value, neighbourhood<Float510>(base, point));
  return near.defined && near.range.lower() == 0 && near.range.upper() == 0;
}

}  // namespace rotcert::core
