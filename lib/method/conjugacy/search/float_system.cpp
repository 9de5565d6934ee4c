#include "method/conjugacy/search/float_system.hpp"
#include <numbers>

namespace rotcert::core {

FloatMatrix FloatMatrix::rotation(double turns) {
  const double angle = std::numbers::pi * std::remainder(turns, 2);
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}

FloatMatrix FloatMatrix::of(const ConstantMatrix& constant) {
  return constant.match<FloatMatrix>(
      [](const ScaledRotation& scaled) {
        return rotation(static_cast<double>(scaled.step)) * static_cast<double>(scaled.modulus);
      },
      [](const Diagonal& diagonal) {
        return FloatMatrix{static_cast<double>(diagonal.larger), 0, 0, static_cast<double>(diagonal.smaller)};
      });
}

FloatCyclicSystem::FloatCyclicSystem(const CyclicSystem& system)
    : axes_(system.axes.kept), cost_(30 + 4 * static_cast<double>(system.maps.front().lift.summary().size)) {
  for (std::size_t state = 0; state < system.states(); ++state) {
    Expr lift = system.maps[state].lift;
    if (system.has_matrices()) {
      const Matrix& matrix = system.matrices[state];
      for (const Expr& entry : matrix.entries()) entries_.emplace_back(entry, precision_of<double>);
      const bool jumps = system.has_standard_lift && !system.angles.empty() &&
                         !matrix.has_continuous_standard_lift(Support(system.box()));
      if (const auto followed =
              jumps ? follow_column(matrix, lebesgue(limits::torus_dimensions)) : std::nullopt)
        lift = lift - matrix.standard_start() + followed->start;
    }
    lifts_.emplace_back(lift, precision_of<double>);
  }
}

FloatMatrix FloatCyclicSystem::matrix(std::size_t state) {
  const auto entry = [&](std::size_t i) { return entries_[4 * state + i](point_, 0); };
  return {entry(0), entry(1), entry(2), entry(3)};
}

}  // namespace rotcert::core
