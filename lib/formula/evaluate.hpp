#pragma once

#include "formula/decorated.hpp"
#include "formula/expr.hpp"

namespace rotcert::core {

/// Each result keeps the promises of Decorated over the box of its arguments.
template <Scalar T>
struct Evaluate {
  using I = Interval<T>;
  using D = Decorated<T>;

  /// `variables` is indexed by Variable.
  static D over(const Expr& expr, std::span<const I> variables);
  /// Contains a constant; the whole line if it is undefined.
  static I constant(const Expr& expr) { return over(expr, {}).range; }
  /// A function of up to three arguments. In place of those that it does not take, repeat its last.
  static D apply(Op op, const D& a, const D& b, const D& c);
  static D integer_power(const D& base, long exponent);
};

}  // namespace rotcert::core
