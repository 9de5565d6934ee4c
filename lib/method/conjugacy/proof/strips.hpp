#pragma once

#include "formula/complex_evaluator.hpp"
#include "job/job.hpp"
#include "method/conjugacy/proof/cyclic_system.hpp"
#include "method/proof/interpolation.hpp"

namespace rotcert::core {

/// For each Variable, a bound on its imaginary part.
using Heights = std::array<double, variable_count>;

/// Bounds the formulas of a cyclic system away from the real line.
class FormulaBounds {
 public:
  explicit FormulaBounds(const CyclicSystem& system);

  /// Lemma 13.2. If there is a result, the formulas of every state are analytic and at most that in size
  /// wherever each variable's imaginary part is within its height.
  std::optional<Upper<double>> size_on_strips(const Heights& heights, Job& job);

 private:
  std::vector<ComplexEvaluator<double>> evaluators_;
};

/// Bounds that hold for every polynomial of a series, from the sizes of its coefficients.
class SeriesBounds {
 public:
  explicit SeriesBounds(const Series& series);

  /// Where |Im y| <= height along one axis, and the others are real.
  struct OnStrip {
    Size size;
    Size imaginary_part;
  };

  [[nodiscard]] OnStrip on_strip(std::size_t axis, double height) const;
  /// At real points.
  [[nodiscard]] Size size() const { return derivative(0, 0); }
  [[nodiscard]] Size derivative(std::size_t axis, int order) const;
  /// Of the derivative in the last variable: its second derivative along an axis.
  [[nodiscard]] Size curvature_of_slope(std::size_t axis) const { return curvatures_[axis]; }

 private:
  /// Along each axis, entry j bounds the sum of the sizes of the coefficients whose mode is j or -j there.
  std::vector<std::vector<Size>> profiles_;
  std::vector<Size> curvatures_;
};

/// The M of Lemma 13.1 for the residual of an embedding, or for each entry of that of a reduction.
/// `constant_size` bounds the embedding's drift, or each entry of the constant matrix. Nothing unless the
/// residual is proved analytic on that strip.
std::optional<Size> residual_on_strip(const CyclicSystem& system, FormulaBounds& formulas, const Frame& frame,
                                      const Size& constant_size, const SeriesBounds& series, std::size_t axis,
                                      double height, Job& job);

/// Lemma 13.1. Contains a function that lies in `on_grid` on the series' grid, and is at most `sizes` on its
/// strips.
std::optional<Range> range_everywhere(const Range& on_grid, const Series& series, std::span<const Size> sizes);

/// Lemma 13.3. At most a function that is at least `on_grid` on the series' grid, and has these `curvatures`.
Lower<Rational> least_everywhere(const Lower<Rational>& on_grid, const Series& series,
                                 std::span<const Size> curvatures);

}  // namespace rotcert::core
