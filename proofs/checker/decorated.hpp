#pragma once

#include "expr.hpp"
#include "interval.hpp"

namespace rotcert::checker {

/// The enclosure of an expression over a closed box, as docs/meaning.md defines it. A flag that is not set
/// means "not known".
struct Decorated {
  /// Contains the value at each point where the expression is defined.
  Interval range{};
  /// It is defined at every point.
  bool is_defined = false;
  /// No switch changes its branch, and no divisor or argument of a logarithm is 0. So the expression is
  /// continuous on the closed set where it is defined.
  bool is_continuous = false;
};

/// The enclosure of a constant or a variable.
inline Decorated regular(Interval range) { return {std::move(range), true, true}; }

/// What is known beforehand of where in a box an expression is defined.
enum class Known { nothing, almost_everywhere };

/// Whether the expression is defined and continuous on the whole box: a closed subset that leaves out a null
/// set leaves out nothing.
inline bool is_regular(const Decorated& value, Known known) {
  return value.is_continuous && (value.is_defined || known == Known::almost_everywhere);
}

/// Whether the box may hold a pole, near which no smaller box need have a narrower range.
inline bool may_be_singular(const Decorated& value) { return !value.is_defined && !value.is_continuous; }

using Operands = std::array<const Decorated*, 3>;

/// Flags pass through every operation, a product with 0 too.
namespace decorated {

Decorated add(const Decorated& a, const Decorated& b, long bits);
Decorated multiply(const Decorated& a, const Decorated& b, long bits);
Decorated power(const Decorated& a, long exponent, long bits);
/// The operands that `op` does not have are null.
Decorated apply(Op op, const Operands& operands, long bits);
/// Whether a switch may have two branches on this range of its argument.
bool may_jump(Op op, const Interval& a);

}  // namespace decorated
}  // namespace rotcert::checker
