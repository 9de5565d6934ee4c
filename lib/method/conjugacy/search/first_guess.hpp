#pragma once

#include "method/conjugacy/search/candidate.hpp"
#include "method/conjugacy/search/trial_orbit.hpp"

namespace rotcert::core {

/// Each reads a candidate off the orbit, whose points lie on the surface that is sought. Nothing if the orbit
/// is too short to cover that.
std::optional<Candidate> guess_conjugacy(const CyclicSystem& system, const TrialOrbit& orbit);
/// The orbit is that of the lift less `lead`.
std::optional<Candidate> guess_graph(const CyclicSystem& system, const TrialOrbit& orbit,
                                     const Resonance& resonance, double lead);
std::optional<Candidate> guess_rotation(const CyclicSystem& system, const TrialOrbit& orbit);
std::optional<Candidate> guess_diagonal(const CyclicSystem& system, const TrialOrbit& orbit,
                                        const Resonance& resonance);

}  // namespace rotcert::core
