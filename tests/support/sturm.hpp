#pragma once

#include <span>
#include <string>

namespace rotcert::test {

/// The share of a finite Jacobi matrix's eigenvalues below an energy, from the signs of the pivots of H - E.
inline std::string share_below(double energy, std::span<const double> potential,
                               std::span<const double> hopping) {
  double pivot = 1;
  double below = 0;
  for (std::size_t n = 0; n < potential.size(); ++n) {
    pivot = potential[n] - energy - (n == 0 ? 0 : hopping[n - 1] * hopping[n - 1] / pivot);
    if (pivot == 0) pivot = 1e-200;
    below += pivot < 0 ? 1 : 0;
  }
  return std::to_string(below / static_cast<double>(potential.size()));
}

}  // namespace rotcert::test
