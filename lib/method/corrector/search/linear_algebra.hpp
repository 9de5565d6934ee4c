#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace rotcert::core {

/// Eigen's LU factors of a square matrix.
class DenseFactors {
 public:
  /// Column after column.
  DenseFactors(std::vector<double> entries, std::size_t size);

  [[nodiscard]] std::vector<double> solve(std::span<const double> right_side) const;

 private:
  struct Factors;
  std::shared_ptr<const Factors> factors_;
};

/// Writes the image of its first argument into the second.
using LinearMap = std::function<void(std::span<const double>, std::span<double>)>;

/// One cycle of Eigen's GMRES from 0. It ends early once the residual has fallen by the factor `reduction`.
std::vector<double> solve_by_gmres(const LinearMap& map, std::span<const double> right_side, std::size_t steps,
                                   double reduction);

}  // namespace rotcert::core
