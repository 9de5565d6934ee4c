// Branch and bound. It goes breadth first, so that a false claim is refuted before a tie takes all the work.
#include "prover.hpp"

#include <algorithm>
#include <deque>

#include "orders.hpp"
#include "restriction.hpp"
#include "settle.hpp"
#include "work.hpp"
#include "zeros.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t deepest_split = 256;
constexpr std::size_t most_open_tasks = 1U << 18U;
// A tie at a point keeps few tasks open. Many are a sign of a narrow margin, which only splits can settle.
constexpr std::size_t few_open_tasks = 32;

struct OpenTask {
  Task task;
  std::size_t depth = 0;
};

// Whether a factor of a strict claim goes through 0 along a variable whose points all count, for an open set of
// the others. No split can then prove it.
bool crosses_zero(const Task& task) {
  if (task.relation != Relation::positive) return false;
  for (std::size_t axis = 0; axis < task.box.size(); ++axis) {
    const Span& span = task.box[axis];
    if (span.points != Span::Points::all) continue;
    Box thin_box = sample_box(task.box);
    thin_box[axis] = span;
    for (const Expr& factor : vanishing_factors(task.subject())) {
      const Decorated enclosure = enclose_on(factor, thin_box);
      const auto sign_at = [&](Side side) {
        const Interval range =
            range_over(face_of(factor, enclosure, task.known, span, side).value_or(0), thin_box);
        return interval::contains_zero(range) ? 0 : sign(range.lower);
      };
      if (sign_at(Side::lower) * sign_at(Side::upper) < 0) return true;
    }
  }
  return false;
}

// An axis at whose end the subject is singular, if the claim holds on a thin enough strip there. Splits along
// the other axes would then only multiply the boxes.
std::optional<std::size_t> singular_axis(const Task& task, std::size_t turn) {
  constexpr long thin_log2 = -128;
  const auto bound = task.box.size() > 1 ? bound_off_faces(task.subject(), task.box, task.known) : std::nullopt;
  if (!bound) return std::nullopt;
  Box strip = task.box;
  for (const auto [axis, side] : bound->faces) {
    Span& span = strip[axis];
    const Expr thickness = (span.to - span.from) * Rational(2).power(thin_log2);
    (side == Side::lower ? span.to : span.from) = span.end(side) + inward(side) * thickness;
  }
  const auto thin = bound_off_faces(task.subject(), strip, task.known);
  if (!thin || sign(thin->range.lower) < 0) return std::nullopt;
  return bound->faces[turn % bound->faces.size()].axis;
}

class BranchAndBound {
 public:
  BranchAndBound(const Inequality& claim, const Box& box)
      : open_{{Task(claim, box, Known::almost_everywhere)}} {}

  Verdict run(Effort effort) {
    Verdict verdict = Verdict::verified;
    const Search search(static_cast<std::uint64_t>(effort));
    std::uint64_t limit = work_done() + static_cast<std::uint64_t>(effort);
    for (; !open_.empty(); open_.pop_front()) {
      OpenTask& node = open_.front();
      const Care care = open_.size() <= few_open_tasks ? Care::thorough : Care::quick;
      const auto [part, estimate] = settle(node.task, care);
      if (part == Verdict::refuted) return part;
      if (part == Verdict::verified) continue;
      if (work_done() > limit || open_.size() > most_open_tasks) return Verdict::undecided;
      if (!node.task.box.empty() && node.depth <= deepest_split &&
          (care == Care::quick || !crosses_zero(node.task))) {
        divide(node, estimate, care);
      } else {
        // The search goes on only for the chance of a refutation.
        verdict = Verdict::undecided;
        limit = std::min(limit, work_done() + static_cast<std::uint64_t>(Effort::brief));
      }
    }
    return verdict;
  }

 private:
  Task& add(const OpenTask& parent, const Box& box) {
    Task& task = open_.emplace_back(OpenTask{parent.task, parent.depth + 1}).task;
    task.box = box;
    return task;
  }

  Task& add(const OpenTask& parent, const Box& box, const Expr& subject) {
    Task& task = add(parent, box);
    task.estimator = std::make_shared<Estimator>(subject);
    return task;
  }

  void add_point(const OpenTask& node, const Span& span, const Expr& place) {
    const auto there = claim_at(node.task.subject(), span, place);
    if (!there) return;
    Task& task = add(node, node.task.box, *there);
    if ((only(span.variable) & base_variables) != 0) task.known = Known::nothing;
  }

  bool divide_at_jumps(const OpenTask& node, std::size_t axis) {
    const Span& span = node.task.box[axis];
    if (!node.task.subject().has_switch_in(span.variable)) return false;
    const std::vector<Piece> pieces = split_at_jumps(node.task.subject(), span);
    if (pieces.size() == 1 && pieces[0].expr == node.task.subject()) return false;
    if (span.claims_end(Side::lower)) add_point(node, span, span.from);
    for (const Piece& piece : pieces) {
      Box part = node.task.box;
      part[axis] = piece.span;
      add(node, part, piece.expr);
      const bool is_last = &piece == &pieces.back();
      if (is_last ? span.claims_end(Side::upper) : span.points == Span::Points::all)
        add_point(node, span, piece.span.to);
    }
    return true;
  }

  bool divide_at_special_point(const OpenTask& node) {
    const Box& box = node.task.box;
    for (std::size_t turn = 0; turn < box.size(); ++turn) {
      const std::size_t axis = (node.depth + turn) % box.size();
      const auto place = special_point(node.task.subject(), box[axis]);
      if (!place) continue;
      for (const Box& part : split_at(box, axis, *place)) add(node, part);
      return true;
    }
    return false;
  }

  // The axis along which the subject may change most. Every other split takes the axes in turn, so none
  // starves.
  static std::size_t axis_to_split(const OpenTask& node, const Estimate& estimate) {
    const Box& box = node.task.box;
    if (may_be_singular(estimate.value))
      return singular_axis(node.task, node.depth).value_or(node.depth % box.size());
    if (estimate.slopes.empty() || box.size() == 1) return node.depth % box.size();
    std::size_t chosen = node.depth / 2 % box.size();
    Float most;
    for (std::size_t axis = 0; node.depth % 2 == 0 && axis < box.size(); ++axis) {
      const Interval length = enclose(box[axis].to - box[axis].from, MAG_BITS);
      const Float change = interval::multiply(interval::abs(estimate.slopes[axis]), length, MAG_BITS).upper;
      if (change <= most) continue;
      most = change;
      chosen = axis;
    }
    return chosen;
  }

  // Proves the task by exact means, or adds smaller ones that imply it together.
  void divide(const OpenTask& node, const Estimate& estimate, Care care) {
    const Task& task = node.task;
    if (care == Care::thorough || estimate.slopes.empty()) {
      for (std::size_t axis = 0; axis < task.box.size(); ++axis)
        if (divide_at_jumps(node, axis)) return;
      if (const Expr simpler = resolve(task.subject(), task.box); simpler != task.subject()) {
        add(node, task.box, simpler);
        return;
      }
      if (holds_by_parts(task) || divide_at_special_point(node)) return;
    }
    for (const Box& half : halves(task.box, axis_to_split(node, estimate))) add(node, half);
  }

  /// A deque keeps its elements in place as it grows.
  std::deque<OpenTask> open_;
};

}  // namespace

Verdict prove(const Inequality& claim, const Box& box, Effort effort) {
  return BranchAndBound(claim, box).run(effort);
}

}  // namespace rotcert::checker
