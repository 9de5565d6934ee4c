#pragma once

#include "formula/complex_evaluator.hpp"
#include "job/job.hpp"

namespace rotcert::core {

/// Bounds a lift where one of its variables is complex.
class Continuation {
 public:
  using Boxes = ComplexEvaluator<double>::Boxes;

  struct Bound {
    /// Of the displacement.
    Upper<double> size{0};
    /// Of the lift's imaginary part.
    Upper<double> height{0};
  };

  Continuation(const Expr& displacement, Variable variable);

  /// If there is a result, the displacement is analytic near the whole box, as Lemma 13.2 needs. At most
  /// `spare` evaluations go on a closer height.
  std::optional<Bound> bound_on(const Boxes& whole, std::size_t spare, Job& job);
  /// After a call without a result: a bit for each Variable that the part which failed depends on.
  [[nodiscard]] unsigned obstacle() const { return evaluator_.obstacle(); }

 private:
  Continuation(const std::array<Expr, 2>& formulas, Variable variable);

  ComplexEvaluator<double> evaluator_;
  Variable variable_;
  unsigned slope_variables_;
  double box_cost_;
};

}  // namespace rotcert::core
