#pragma once

#include "method/orbit/proof/orbit_proof.hpp"

namespace rotcert::core {

/// Seeks a start that returns on the given side with this fraction, near the peak of its displacement.
/// `last_point` is where a long orbit has ended, in [0, 1).
void seek_return(OrbitProof& proof, long bits, const Rational& last_point, const Rational& fraction, Round side,
                 Job& job);

/// Seeks a simple start that is exactly periodic with this fraction. It finds the locks that no precision does,
/// such as a rigid rotation or the very edge of a tongue.
void seek_periodic_point(OrbitProof& proof, const Rational& last_point, const Rational& fraction, Job& job);

/// Seeks a periodic orbit through a jump of the first map, within `steps` exact steps in all. A bracket falls
/// off such an orbit at any precision.
void seek_return_through_jump(OrbitProof& proof, std::uint64_t steps, Job& job);

/// About how many orbits `seek_return` follows at this precision.
std::size_t orbits_searched(long bits);

}  // namespace rotcert::core
