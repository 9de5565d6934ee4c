#pragma once

#include "study/orbit/tally.hpp"

namespace rotcert::core {

/// `count`, with the code of any one algorithm, inside a running job.
Counted count_with_code(const System& system, const CountOptions& options, std::optional<Algorithm> coded,
                        Code& code, Job& job);

/// How the input was understood, and whether the visits measure what they are meant to. `typed` is the model as
/// built.
std::vector<std::string> notes_on_orbit(const Model& typed, const OrbitRequest& request, const Lift& asked,
                                        bool counts_visits);

}  // namespace rotcert::core
