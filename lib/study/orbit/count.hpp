#pragma once

#include "study/orbit/tally.hpp"

namespace rotcert::core {

/// `count`, with the code of any one algorithm, inside a running job.
Counted count_with_code(const System& system, const CountOptions& options, std::optional<Algorithm> coded,
                        Code& code, Job& job);

/// For z other than 0: a sentence, if it is not proved that the maps have no fixed points.
std::optional<std::string> note_on_fixed_points(const Itinerary& itinerary);

}  // namespace rotcert::core
