#pragma once

#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

struct Goal {
  Rational width;
  /// If set, the race is done once about this much effort is spent, whatever the width.
  std::optional<double> allowance{};
  /// If set, the race is also done once this accepts the best enclosure.
  std::function<bool(const ProvedEnclosure&)> suffices{};
};

/// What the user has fixed of the direct method's n and m.
struct DirectSize {
  std::optional<std::uint64_t> steps;
  std::optional<std::uint64_t> cells;
};

struct Outcome {
  ProvedEnclosure best;
  Stop stop = Stop::done;
  /// The nominal seconds that the goal would take, where there is a forecast.
  std::optional<double> seconds_needed{};
  std::vector<std::string> obstacles{};
  /// As `seconds_needed`, for a tenth of the width that was reached.
  std::optional<double> seconds_for_a_digit{};
};

}  // namespace rotcert::core
