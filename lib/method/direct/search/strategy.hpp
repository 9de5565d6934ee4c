#pragma once

#include "method/outcome.hpp"
#include "method/search/strategy.hpp"

namespace rotcert::core {

/// The paper's way, with n and m chosen by effort. Null unless the base is a rotation, an exchange or absent.
std::unique_ptr<Strategy> direct_strategy(const Model& model);

/// Offers one enclosure of the given size, after smaller ones that can stand in for it if the job is stopped.
/// Throws InputError if the base does not suit or the cells would not fit in memory.
void run_direct(const Model& model, const DirectSize& size, Job& job,
                const std::function<void(const ProvedEnclosure&)>& offer);

}  // namespace rotcert::core
