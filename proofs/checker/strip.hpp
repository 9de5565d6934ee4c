#pragma once

#include "continuation.hpp"

namespace rotcert::checker {

/// Bounds on the imaginary parts of the variables. One that is not named is real.
using Heights = std::map<Variable, Size>;

/// Lemma 13.2. A formula that is proved to have period 1 in each variable, and to be analytic near the real
/// points. It stands for that analytic function: a hypothesis that holds for almost every w, and is kept by
/// limits, holds for it at every w.
class Periodic {
 public:
  /// Throws a Rejection unless that is proved. `name` says what the formula is.
  Periodic(const Expr& formula, const std::string& name, long bits);

  /// Finite only if the function is analytic on the strip, and then at least its size there. Each step of
  /// `effort`, from 0, allows more boxes.
  [[nodiscard]] Size bound_on(const Heights& heights, int effort) const;

  /// Any real value will do, as the function is periodic.
  void set(Variable variable, const Ball& value);
  /// Sets the variable to n / size, where size is positive.
  void set(Variable variable, std::int64_t n, std::int64_t size);
  /// Contains the function's value at the real point that is set.
  arb_srcptr value() { return acb_realref(precise_.value().raw()); }
  [[nodiscard]] std::uint64_t cost() const { return precise_.cost(); }

 private:
  Variables variables_;
  long bits_;
  Continuation crude_;
  Continuation precise_;
  std::map<Variable, std::pair<std::int64_t, std::int64_t>> fractions_;
};

}  // namespace rotcert::checker
