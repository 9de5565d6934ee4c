#pragma once

#include "arithmetic/elementary.hpp"
#include "formula/decorated.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Evaluates expressions many times, with the guarantee of Evaluate<T>. One thread may use it at a time.
template <Scalar T>
class TapeEvaluator {
 public:
  using Sine = Interval<T> (*)(const Interval<T>&);

  /// `sine` contains sin(2 pi t) on an interval. It may be quicker than ours, and less tight.
  explicit TapeEvaluator(std::span<const Expr> expressions, Sine sine = Elementary<T>::sine);

  /// Gives the variables other than x their values, and evaluates all that does not depend on x.
  /// `variables` is indexed by Variable.
  void set_base(std::span<const Interval<T>> variables);
  void set_x(const Interval<T>& x);
  [[nodiscard]] const Decorated<T>& output(std::size_t i = 0) const { return slots_[tape_->outputs[i]]; }

 private:
  void run(Tape::Stage stage, std::span<const Interval<T>> variables);

  std::shared_ptr<const Tape> tape_;
  std::vector<Decorated<T>> slots_;
  Sine sine_;
};

/// The tightest doubles round a tape's constant. It may be undefined, in a branch that is never taken.
Decorated<double> constant_in_doubles(const Expr& constant);

}  // namespace rotcert::core
