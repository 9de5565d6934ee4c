#pragma once

#include <deque>

#include "system/prover.hpp"

namespace rotcert::core {

/// For which base points a claim is to be proved.
enum class BasePoints { almost_all, all };

/// Decides a claim on closed boxes, by the rules in docs/meaning.md. Its effort is shared among all of its
/// runs.
class BranchAndBound {
 public:
  BranchAndBound(const Claim& claim, BasePoints points, long effort)
      : claim_(claim), points_(points), effort_(effort) {}

  /// `subject` is the claim's own on the interior of `box`, with the variables in `fixed` put in.
  Finding run(const Expr& subject, const Box& box, const std::vector<Coordinate>& fixed);

  /// Whether the claim leaves out a null set of this variable's values.
  [[nodiscard]] bool spares_points_of(Variable variable) const;

 private:
  /// A claim on a part, which implies the whole claim there. It is negative only near points where that fails.
  struct Task {
    Expr subject;
    Relation relation = Relation::not_negative;
    Box box;
    std::vector<Coordinate> fixed;
    int depth = 0;
    bool has_tried_null_set = false;
  };

  template <Scalar T>
  void examine(Task task);
  void examine_constant(const Task& task);
  bool weaken_strict_relation(Task& task);
  template <Scalar T>
  bool use_slopes(const Task& task, std::span<const Interval<T>> box, std::span<const Interval<T>> centre);
  template <Scalar T>
  bool holds_beside_zero(const Task& task);
  bool holds_across_breaks(const Task& task);
  bool remove_kink(Task task);
  void bisect(const Task& task, const std::vector<Coordinate>& centre, bool is_defined);

  template <Scalar T>
  bool refute(const Task& task, const std::vector<Coordinate>& centre);
  [[nodiscard]] bool is_zero_attained(const std::vector<Coordinate>& point) const;
  template <Scalar T>
  [[nodiscard]] std::vector<Interval<T>> neighbourhood(const Box& box,
                                                       const std::vector<Coordinate>& point) const;

  [[nodiscard]] bool may_fail_on_null_set(const Task& task) const;
  const Expr& slope_of(const Expr& subject, Variable variable);
  static std::vector<Coordinate> centre_of(const Task& task);

  const Claim& claim_;
  BasePoints points_;
  long effort_;
  std::deque<Task> open_;
  std::map<Variable, std::map<Expr, Expr, FormOrder>> slopes_;
  Finding finding_;
};

}  // namespace rotcert::core
