#pragma once

#include "kernel/job.hpp"
#include "kernel/vector_kernel.hpp"
#include "method/attempt.hpp"
#include "method/direct/cells.hpp"

namespace rotcert::core {

/// The cells are all products of one interval from each axis, with the last axis running fastest.
struct DirectWitness final : Witness {
  std::uint64_t steps = 0;
  std::vector<std::vector<GridCell>> axes;
  /// For each cell, lower <= F^n_w(0) <= upper at almost every w in it.
  std::vector<Bounds<std::int64_t>> counts;
  /// n times these bounds F^n_w(0) outside the cells.
  Reach reach;

  [[nodiscard]] nlohmann::ordered_json to_json() const override;
};

/// Counts along n = `steps` steps from every cell, and returns
///     (1/n) sum |C| floor(lower bracket)  <=  rho  <=  (1/n) sum |C| ceil(upper bracket),
/// with the paper's bound (1/n) (sum |C| bracket -+ 1) beside it. Any cells in order will do: one that comes
/// too near a cut, like all that the cells leave out, gets the bound on the displacement.
Attempt prove_direct(const FibreMap& map, const VectorKernel& kernel, const std::vector<GridExchange>& base,
                     std::vector<std::vector<GridCell>> axes, std::uint64_t steps, Job& job);

}  // namespace rotcert::core
