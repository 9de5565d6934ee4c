#pragma once

#include <complex>
#include <vector>

namespace rotcert::core {

using Complex = std::complex<double>;
/// A value for each point of a grid, or a coefficient for each mode.
using Field = std::vector<Complex>;

/// FFTW's transform of `count` arrays of one shape, which lie one after the other. `sign` is that of the
/// exponent.
void transform_in_place(Field& field, const std::vector<int>& shape, int count, int sign);

}  // namespace rotcert::core
