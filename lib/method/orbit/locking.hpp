#pragma once

#include "method/orbit/proof.hpp"

namespace rotcert::core {

/// Search: a start that returns on the given side with this fraction, near the peak of its displacement.
/// `last_point` is where a long orbit has ended, in [0, 1).
std::optional<Return> find_return(Orbits& orbits, const Rational& last_point, const Rational& fraction,
                                  Round side, Job& job);

/// Search: a simple start that is exactly periodic with this fraction. It finds the locks that no precision
/// does, such as a rigid rotation or the very edge of a tongue.
std::optional<Return> find_exact_return(std::span<const FibreMap> cycle, const Rational& last_point,
                                        const Rational& fraction, Job& job);

/// Search: a periodic orbit through a jump of the first map, within `steps` exact steps in all. A bracket falls
/// off such an orbit at any precision.
std::optional<Return> find_return_through_jump(std::span<const FibreMap> cycle, std::uint64_t steps, Job& job);

/// About how many orbits `find_return` follows at this precision.
std::size_t orbits_searched(long bits);

}  // namespace rotcert::core
