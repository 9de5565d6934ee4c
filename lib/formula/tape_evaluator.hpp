#pragma once

#include "arithmetic/interval.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Evaluates expressions many times, with the guarantee of Evaluate<T>. One thread may use it at a time.
template <Scalar T>
class TapeEvaluator {
 public:
  explicit TapeEvaluator(std::span<const Expr> expressions);

  /// Gives the variables other than x their values, and evaluates all that does not depend on x.
  /// `variables` is indexed by Variable.
  void set_base(std::span<const Interval<T>> variables);
  void set_x(const Interval<T>& x);
  [[nodiscard]] const Interval<T>& output(std::size_t i = 0) const { return slots_[tape_->outputs[i]]; }
  /// Whether a switch took more than one branch in the last `set_base` or `set_x`.
  [[nodiscard]] bool met_jump() const { return met_jump_; }
  /// Whether every intermediate value is bounded, so that the box holds no pole.
  [[nodiscard]] bool is_bounded_throughout() const { return std::ranges::all_of(slots_, is_bounded<T>); }

 private:
  void run(Tape::Stage stage, std::span<const Interval<T>> variables);

  std::shared_ptr<const Tape> tape_;
  std::vector<Interval<T>> slots_;
  bool met_jump_ = false;
};

}  // namespace rotcert::core
