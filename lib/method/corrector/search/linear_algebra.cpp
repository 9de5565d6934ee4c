#include "method/corrector/search/linear_algebra.hpp"

#include <Eigen/LU>
#include <unsupported/Eigen/IterativeSolvers>

namespace rotcert::core {
namespace {

using Vector = Eigen::VectorXd;

Eigen::Map<const Vector> as_vector(std::span<const double> values) {
  return {values.data(), std::ssize(values)};
}

// What Eigen's iteration needs of a matrix.
struct MapAsMatrix {
  const LinearMap& map;
  Eigen::Index size;

  [[nodiscard]] Eigen::Index rows() const { return size; }
  [[nodiscard]] Eigen::Index cols() const { return size; }
  Vector operator*(const Vector& vector) const {
    Vector image(size);
    map({vector.data(), static_cast<std::size_t>(size)}, {image.data(), static_cast<std::size_t>(size)});
    return image;
  }
};

}  // namespace

struct DenseFactors::Factors {
  Factors(std::vector<double> all, Eigen::Index size)
      : entries(std::move(all)), matrix(entries.data(), size, size), in_place(matrix) {}

  std::vector<double> entries;
  Eigen::Map<Eigen::MatrixXd> matrix;
  Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> in_place;
};

DenseFactors::DenseFactors(std::vector<double> entries, std::size_t size)
    : factors_(std::make_shared<const Factors>(std::move(entries), static_cast<Eigen::Index>(size))) {}

std::vector<double> DenseFactors::solve(std::span<const double> right_side) const {
  const Vector solution = factors_->in_place.solve(as_vector(right_side));
  return {solution.begin(), solution.end()};
}

std::vector<double> solve_by_gmres(const LinearMap& map, std::span<const double> right_side, std::size_t steps,
                                   double reduction) {
  Vector solution = Vector::Zero(std::ssize(right_side));
  auto iterations = static_cast<Eigen::Index>(steps);
  const Eigen::Index restart = iterations;
  Eigen::internal::gmres(MapAsMatrix{map, solution.size()}, as_vector(right_side), solution,
                         Eigen::IdentityPreconditioner(), iterations, restart, reduction);
  return {solution.begin(), solution.end()};
}

}  // namespace rotcert::core
