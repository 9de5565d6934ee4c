#pragma once

#include "job/job.hpp"
#include "kernel/grid_exchange.hpp"
#include "kernel/vector_kernel.hpp"
#include "method/direct/proof/witness.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

class DirectProof : Unmovable {
 public:
  /// Null unless the base is a translation with Lebesgue measure, or has a single state.
  static std::unique_ptr<DirectProof> of(const Model& model);

  /// One for each axis.
  [[nodiscard]] const std::vector<GridExchange>& grid() const { return grid_; }
  [[nodiscard]] double step_cost(std::size_t lanes) const { return kernel_.step_cost(lanes); }

  /// Theorem 4.1. Counts along n = `steps` steps from every cell, and returns
  ///     (1/n) sum |C| floor(lower bracket)  <=  rho  <=  (1/n) sum |C| ceil(upper bracket),
  /// with the paper's bound (1/n) (sum |C| bracket -+ 1) beside it. Any cells in order will do: one that comes
  /// too near a cut, like all that the cells leave out, gets the lift bounds.
  [[nodiscard]] ProvedEnclosure from_cells(std::vector<std::vector<GridCell>> axes, std::uint64_t steps,
                                           Job& job) const;

 private:
  DirectProof(const Model& model, std::vector<GridExchange> grid)
      : model_(&model), kernel_(model), grid_(std::move(grid)) {}

  const Model* model_;
  VectorKernel kernel_;
  std::vector<GridExchange> grid_;
};

}  // namespace rotcert::core
