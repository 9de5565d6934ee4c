#pragma once

#include "formula/decorated.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Enclosures of the first Taylor coefficients of a function of one variable. It is never empty.
template <Multiprecision T>
using PowerSeries = std::vector<Interval<T>>;

/// Composes a formula in x alone with power series. One thread may use it at a time.
template <Multiprecision T>
class SeriesEvaluator {
 public:
  explicit SeriesEvaluator(const Expr& formula);

  /// Nothing unless the formula is analytic round each point of `x[0]`. Otherwise, wherever `x` contains the
  /// coefficients of a function, the result contains as many of the formula of that function.
  std::optional<PowerSeries<T>> operator()(const PowerSeries<T>& x);

 private:
  Tape tape_;
  /// Empty where a part is not proved analytic. The coefficients that a slot lacks are 0.
  std::vector<PowerSeries<T>> slots_;
};

}  // namespace rotcert::core
