#pragma once

#include "cyclic.hpp"
#include "grid.hpp"
#include "interpolation.hpp"
#include "strip.hpp"

namespace rotcert::checker {

/// The matrices B_t of docs/conjugacy.md, section 12, and their residuals
///     E_t(y) = A_t(w) B_t(y) - B_(t + 1)(y + step) Lambda,    with w_i = cover[i] y_i.
class Frames {
 public:
  /// `cycle` has the A_t. Throws a Rejection unless they are analytic and periodic. It keeps references to
  /// the series and to `cyclic`.
  Frames(const Series& series, const Cyclic& cyclic, std::vector<std::int64_t> cover,
         const std::vector<Matrix>& cycle, const Matrix& constant);

  /// They bound the entries of all the E_t at once.
  [[nodiscard]] Strips strips() const;
  void sample(const Grid& grid);
  /// From a leeway for the grid that was sampled last. Finite only if det B_t > 0 everywhere, for all t, and
  /// then at least the delta of Theorem 12.1: the norm of B_(t + 1)(y + step)^-1 E_t(y).
  [[nodiscard]] Size defect(const Leeway& leeway) const;

 private:
  [[nodiscard]] Probe probe(std::size_t sheet, const Grid& grid, Note note) const;
  [[nodiscard]] Size bound_on_strip(std::size_t axis, const Size& height, int effort) const;
  [[nodiscard]] Size inverse_bound(std::size_t sheet, const Grid& grid, const std::vector<Interval>& ranges,
                                   const Leeway& for_determinant) const;

  const Series& series_;
  const Cyclic& cyclic_;
  std::vector<std::int64_t> cover_;
  std::vector<Ball> step_;
  /// The entries, row by row, of each A_t and of Lambda.
  std::vector<std::vector<Periodic>> matrices_;
  std::vector<Ball> constant_;
  /// For each sheet, the greatest entry of E_t on the grid, and a bound on the norm of the inverse of B_t.
  std::vector<Interval> on_grid_;
  std::vector<Size> inverses_;
};

}  // namespace rotcert::checker
