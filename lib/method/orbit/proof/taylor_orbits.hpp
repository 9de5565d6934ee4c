#pragma once

#include "job/job.hpp"
#include "system/model.hpp"

namespace rotcert::core {

struct TaylorBound {
  /// Contains G^periods(x) - x for every x of the span.
  Range displacement;
  /// The part of its width that a higher degree might remove.
  Rational remainder;
};

/// Nothing if the orbits may meet a kink or a jump, or the
/// span is too long for this degree. The degree is at least 1.
using TaylorOrbits = std::function<std::optional<TaylorBound>(const Range& span, std::uint64_t periods,
                                                              std::size_t degree, Job& job)>;

/// Lemma 21.2 at one precision, for the map G that the cycle composes.
TaylorOrbits taylor_orbits(std::span<const FibreMap> cycle, long bits);

}  // namespace rotcert::core
