#include "method/proof/interpolation.hpp"
#include <bit>
#include "arithmetic/elementary.hpp"

namespace rotcert::core {

Rational upper_end(const Size& size) { return Directed<Float128>::to_rational(size.upper(), Round::up); }

// N/2 < 2^(width - 1), and ln 2 < 3/4.
Size lebesgue_constant(std::size_t points) {
  return Float128(3) + Size(Float128(0.75)) * Float128(std::bit_width(points) - 1);
}

Size aliasing_error(const Size& size, double height, std::size_t points) {
  using E = Elementary<Float128>;
  const Size rate = E::pi() * Float128(height);
  return Float128(4) * size * E::exp(-rate * Float128(points)) / (Float128(1) - E::exp(Float128(-2) * rate));
}

std::size_t fast_size(double least) {
  for (std::size_t size = 1;; size *= 2) {
    for (const std::size_t quarters : {4, 5, 6}) {
      if (size * quarters % 4 == 0 && static_cast<double>(size * quarters) >= 4 * least)
        return size * quarters / 4;
    }
  }
}

}  // namespace rotcert::core
