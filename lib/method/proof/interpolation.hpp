#pragma once

#include "arithmetic/interval.hpp"

namespace rotcert::core {

/// Has the range of exponents that bounds need.
using Size = Interval<Float128>;

Rational upper_end(const Size& size);

/// The Lambda of Lemma 13.1, or more.
Size lebesgue_constant(std::size_t points);

/// The T of Lemma 13.1, for a function of this size on a strip of this positive height.
Size aliasing_error(const Size& size, double height, std::size_t points);

/// The sizes that transforms are fast for: 2^a times 1, 3 or 5.
std::size_t fast_size(double least);

}  // namespace rotcert::core
