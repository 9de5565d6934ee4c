#pragma once

#include "formula.hpp"
#include "jumps.hpp"

namespace rotcert::checker {

/// The work that one inequality may take, in the units of Options::work_limit.
enum class Effort : std::uint64_t {
  /// For one of several ways to go on.
  minimal = 200'000,
  /// Where the check can go on without it.
  brief = 5'000'000,
  full = 200'000'000,
};

/// Verified only if the inequality holds at the points of the box where its subject is defined. The null set
/// that it may omit does not depend on the variables of which all points are claimed.
///
/// The subject must be defined almost everywhere in the box, and so on each section at one x or one parameter.
Verdict prove(const Inequality& claim, const Box& box, Effort effort = Effort::full);

}  // namespace rotcert::checker
