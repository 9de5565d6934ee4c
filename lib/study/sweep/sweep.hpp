#pragma once

#include "study/sweep/sweep_file.hpp"

namespace rotcert::core {

/// Computes the rows with these indices, and gives each to `keep` as it finishes, on any thread. It stops early
/// if the job is interrupted or `keep` returns false.
using Dispatch = std::function<void(const Grid&, std::span<const std::size_t> indices,
                                    const std::function<bool(PlacedRow)>& keep, Job&)>;

/// A Dispatch on this machine's threads.
void dispatch_locally(const Grid& grid, std::span<const std::size_t> indices,
                      const std::function<bool(PlacedRow)>& keep, Job& job);

Swept sweep_with(const System& system, const SweepOptions& options, const Dispatch& dispatch);

}  // namespace rotcert::core
