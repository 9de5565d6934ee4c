#pragma once

#include "formula/float_map.hpp"
#include "method/conjugacy/proof/cyclic_system.hpp"

namespace rotcert::core {

/// [[a, b], [c, d]].
struct FloatMatrix {
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;

  [[nodiscard]] double determinant() const { return a * d - b * c; }
  [[nodiscard]] FloatMatrix inverse() const { return FloatMatrix{d, -b, -c, a} * (1 / determinant()); }
  [[nodiscard]] FloatMatrix transposed() const { return {a, c, b, d}; }
  [[nodiscard]] std::array<double, 4> entries() const { return {a, b, c, d}; }
  /// By the angle pi `turns`.
  [[nodiscard]] static FloatMatrix rotation(double turns);
  [[nodiscard]] static FloatMatrix of(const ConstantMatrix& constant);

  FloatMatrix operator*(double factor) const { return {a * factor, b * factor, c * factor, d * factor}; }
  FloatMatrix operator*(const FloatMatrix& m) const {
    return {a * m.a + b * m.c, a * m.b + b * m.d, c * m.a + d * m.c, c * m.b + d * m.d};
  }
  FloatMatrix operator+(const FloatMatrix& m) const { return {a + m.a, b + m.b, c + m.c, d + m.d}; }
};

/// A cyclic system in doubles. Each thread takes a copy.
class FloatCyclicSystem {
 public:
  explicit FloatCyclicSystem(const CyclicSystem& system);

  void move_to(std::size_t angle, double w) { point_.at(axes_[angle]) = w; }
  /// F(x) - x. For matrices that is of a lift that is continuous in w, if one is found.
  double displacement(std::size_t state, double x) {
    const double fraction = x - std::floor(x);
    return lifts_[state](point_, fraction) - fraction;
  }
  FloatMatrix matrix(std::size_t state);

  /// The nominal nanoseconds of one displacement.
  [[nodiscard]] double cost() const { return cost_; }

 private:
  std::vector<std::size_t> axes_;
  std::vector<FloatMap<double>> lifts_;
  std::vector<FloatMap<double>> entries_;
  std::array<double, limits::torus_dimensions> point_{};
  double cost_;
};

}  // namespace rotcert::core
