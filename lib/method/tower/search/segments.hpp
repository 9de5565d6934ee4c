#pragma once

#include "method/tower/proof/tower_proof.hpp"

namespace rotcert::core {

/// Splits a tower into strips that end wherever one of its floors holds a jump of the coefficients.
void split_at_coefficient_jumps(const Branches& branches, TowerProof& proof, TowerIndex at, Job& job);

/// Splits counted strips of one tower into segments, so that little of them needs refining. Each floor at which
/// the two brackets part by a whole count gets a collision segment of `half_length` floors either way, with new
/// marks at its ends.
void isolate_collisions(const Branches& branches, TowerProof& proof, std::span<const StripIndex> strips,
                        std::uint64_t half_length, Job& job);

}  // namespace rotcert::core
