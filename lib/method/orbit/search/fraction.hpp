#pragma once

#include "method/orbit/proof/orbit_proof.hpp"

namespace rotcert::core {

/// An enclosure that shows the rotation number of G to equal the fraction, or to differ from it, however near
/// the edge of its tongue the map is. Nothing if these bits do not tell.
std::optional<ProvedEnclosure> compare_by_leads(OrbitProof& proof, const Rational& fraction, long bits,
                                                Job& job);

}  // namespace rotcert::core
