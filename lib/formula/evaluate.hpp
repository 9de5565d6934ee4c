#pragma once

#include "arithmetic/interval.hpp"
#include "formula/expr.hpp"

namespace rotcert::core {

/// Each result contains the value at every point of the arguments at which it is defined.
/// Whether it is defined everywhere is a separate question, which system/hypotheses.cpp settles.
template <Scalar T>
struct Evaluate {
  using I = Interval<T>;

  /// `variables` is indexed by Variable.
  static I over(const Expr& expr, std::span<const I> variables);
  /// A function of up to three arguments; those that it does not take are ignored.
  static I apply(Op op, const I& a, const I& b, const I& c);
  static I integer_power(const I& base, long exponent);
};

}  // namespace rotcert::core
