#pragma once

#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "method/conjugacy/search/candidate.hpp"

namespace rotcert::core {

/// The product of the Lebesgue constants of a grid.
double lebesgue_product(std::span<const std::size_t> grid);

/// Gives the candidate the strips, and the least grid, with which the tails of Lemma 13.1 are small beside a
/// residual of 2^level on the grid. `regularity` is as a Linearisation has it. Returns false if no strip is
/// free of singular points.
bool choose_proof_grid(ConjugacyProof& proof, Candidate& candidate, double level, double regularity, Job& job);

}  // namespace rotcert::core
