#pragma once

#include "job/job.hpp"
#include "kernel/grid_exchange.hpp"
#include "kernel/vector_kernel.hpp"
#include "method/direct/proof/cell_sums.hpp"
#include "method/direct/proof/witness.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// A point of the grid's circle.
constexpr std::int64_t wrapped_to_grid(std::int64_t point) { return point & (grid_size - 1); }

class SkewProof : Unmovable {
 public:
  /// The error of Lemma 24.2 is then under 2^-14.
  static constexpr std::uint64_t most_steps = std::uint64_t{1} << 24U;

  /// Null unless the base is a skew shift.
  static std::unique_ptr<SkewProof> of(const Model& model);

  /// Within one grid unit of the angle, modulo 1.
  [[nodiscard]] std::int64_t angle() const { return angle_; }
  [[nodiscard]] double step_cost(std::size_t lanes) const { return kernel_.step_cost(lanes); }

  /// Theorem 24.1, for the band [0, band) and `rows` cells over each interval. Any intervals in order within
  /// the band will do: one whose returns are not certain, like all that they leave out, gets the lift bounds.
  [[nodiscard]] ProvedEnclosure from_columns(std::int64_t band, std::uint64_t returns,
                                             std::span<const GridCell> intervals, std::size_t rows,
                                             Job& job) const;

 private:
  SkewProof(const Model& model, const Real& angle);

  [[nodiscard]] std::optional<std::uint64_t> step_of_return(const GridCell& interval, std::int64_t band,
                                                            std::uint64_t returns) const;
  [[nodiscard]] DoubleBall ball_on(std::size_t axis, std::int64_t centre, Wide spread) const;
  /// For the cells from `first` on, one for each bracket.
  void follow(const SkewColumn& column, std::size_t first, std::span<Bracket<double>> brackets,
              VectorKernel& kernel, Job& job) const;
  CellSums count(SkewColumn& column, Job& job) const;

  const Model* model_;
  VectorKernel kernel_;
  std::int64_t angle_;
  /// Whether the formulas of the lift and of any matrix have the period 1 in w1, and in w2.
  std::array<bool, 2> is_periodic_{};
};

}  // namespace rotcert::core
