#pragma once

#include "method/tower/climb.hpp"
#include "method/tower/cover.hpp"

/// Search: where to cut a tower so that little of it needs refining. Any cuts are sound.
namespace rotcert::core {

/// The tower in strips that end wherever one of its floors holds a jump of the coefficients.
std::vector<Strip> strips_between_jumps(const Branches& branches, const Tower& tower, const Marks& marks,
                                        Job& job);

/// Recuts strips of one tower into segments, not yet counted. Each floor at which the two brackets part by a
/// whole count gets a segment of `reach` floors either way, with new marks at its ends.
void cut_out_windows(const Branches& branches, const Tower& tower, const Marks& marks,
                     std::span<Strip* const> strips, std::uint64_t reach, Job& job);

}  // namespace rotcert::core
