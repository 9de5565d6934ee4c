#pragma once

#include "formula/complex_box.hpp"
#include "formula/decorated.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Continues formulas to complex boxes, as Lemma 13.2 and Lemma 15.2 need.
template <Scalar T>
class ComplexEvaluator {
 public:
  using Boxes = std::array<ComplexBox<T>, variable_count>;

  explicit ComplexEvaluator(std::span<const Expr> formulas);

  /// If there is a result, each formula is defined at the real points of the box, and is there the restriction
  /// of a function that is analytic near all of the box and is at most the result in size. That function takes
  /// principal branches, and at a switch or a kink the branch that the real part of the argument keeps to.
  std::optional<Upper<T>> size_on(const Boxes& variables);
  /// After a call with a result: contains that function of one formula on the box.
  [[nodiscard]] const ComplexBox<T>& output(std::size_t i) const { return slots_[tape_.outputs[i]].value(); }
  /// After a call without a result: a bit for each Variable that the part which failed depends on.
  [[nodiscard]] unsigned obstacle() const { return obstacle_; }

 private:
  using Slot = std::optional<ComplexBox<T>>;

  [[nodiscard]] Slot value_of(const Tape::Instruction& instruction) const;

  Tape tape_;
  std::vector<Slot> slots_;
  unsigned obstacle_ = 0;
};

}  // namespace rotcert::core
