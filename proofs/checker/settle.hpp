#pragma once

#include "estimator.hpp"
#include "formula.hpp"

/// The ways to prove an inequality on a box without splitting it. As in prover.hpp, a claim is about the points
/// where its subject is defined.
namespace rotcert::checker {

struct Task {
  Task(const Inequality& claim, Box where, Known defined)
      : estimator(std::make_shared<Estimator>(claim.subject)),
        relation(claim.relation),
        box(std::move(where)),
        known(defined) {}

  [[nodiscard]] const Expr& subject() const { return estimator->subject(); }

  std::shared_ptr<Estimator> estimator;
  Relation relation;
  Box box;
  Known known;
  /// Whether the task has moved to a face, where a zero does not refute the original claim.
  bool on_face = false;
};

/// Whether to use the exact arguments as well, which take some hundred times longer than an estimate.
enum class Care { quick, thorough };

struct Settled {
  Verdict verdict = Verdict::undecided;
  /// Of the task as it is left, if that is undecided and not constant.
  Estimate estimate{};
};

/// Decides the task by estimates and exact faces, or leaves in its place one that implies it.
Settled settle(Task& task, Care care);

/// True only if the task holds. It tries orders of vanishing, factors, each branch of a switch or kink, and the
/// signs of derivatives.
bool holds_by_parts(const Task& task);

/// True only if the claim holds. It is for a subject of which nothing is known, and gives up soon.
bool plainly_holds(const Inequality& claim, const Box& box);

}  // namespace rotcert::checker
