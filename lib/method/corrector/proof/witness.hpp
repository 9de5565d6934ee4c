#pragma once

#include <optional>
#include <vector>
#include "arithmetic/rational.hpp"

namespace rotcert::core {

/// The z_0 of section 18 of the manual, with a positive height.
struct Centre {
  Rational real;
  Rational height;
};

/// V = theta + Re f(e(theta)). Without a centre, theta is x.
struct FourierCorrector {
  struct Coefficient {
    Integer real;
    Integer imaginary;
  };

  /// Those of f from the mode 1 on, in units of 2^-scale_bits.
  std::vector<Coefficient> coefficients{};
  long scale_bits = 0;
  std::optional<Centre> centre{};
};

struct FourierWitness {
  FourierCorrector corrector;
  /// The K and r of Lemma 17.3.
  std::size_t grid = 0;
  double strip = 0;
};

/// For each state, v at each knot.
using LineValues = std::vector<std::vector<std::int64_t>>;

struct LineWitness {
  /// For each state: its k-th interval between knots has the length 2^-depth.
  std::vector<std::vector<std::uint8_t>> depths;
  /// The values are in units of 2^-scale_bits.
  int scale_bits = 0;
  LineValues lower{};
  /// Empty if the lower line serves both bounds.
  LineValues upper{};
};

/// What is claimed of a gain that is proved to lie in `range`. The margin lets a checker with another
/// quadrature confirm it.
inline Range with_margin(const Range& range) {
  const Rational margin = width_of(range) / 8;
  return range + Range{{-margin}, {margin}};
}

}  // namespace rotcert::core
