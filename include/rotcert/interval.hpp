#pragma once

#include "rotcert/certify.hpp"

namespace rotcert {

struct IntervalOptions {
  /// For each end. Without a width, a fixed amount of work is done: a few seconds' worth for each.
  std::optional<Number> width{};
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  Control control{};
};

/// The mean rotation number of one monotone envelope.
struct IntervalEnd {
  Enclosure enclosure;
  /// A formula that equals it, where one is proved.
  std::optional<std::string> exact;
};

/// Over an ergodic base, the average displacement of every orbit lies between the two ends in the limit, for
/// almost every base point. Over any other base, the mean of those averages does.
struct RotationInterval {
  IntervalEnd least;
  IntervalEnd greatest;
  /// The maps are proved monotone, so both ends are the rotation number.
  bool monotone = false;
  /// It is one continuous map, so every value between the ends is the average of some orbit.
  bool filled = false;

  /// The one that gave the greatest end.
  Method method = Method::direct;
  Lift lift;
  std::uint64_t accelerate = 1;
  std::vector<std::string> assumptions;
  double seconds = 0;
  Stop stop = Stop::done;
  std::vector<std::string> notes;

  /// It may be large. A result that is kept for long may drop it.
  std::shared_ptr<const Proof> proof;
};

/// For maps that need not be monotone. Throws InputError, HypothesisError or StoppedError.
[[nodiscard]] RotationInterval rotation_interval(const System& system, const IntervalOptions& options = {});

}  // namespace rotcert
