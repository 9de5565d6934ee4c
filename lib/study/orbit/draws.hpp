#pragma once

#include "study/orbit/request.hpp"

namespace rotcert::core {

/// The state at a step. `thresholds` is a row of the request's, and is not used if the request has symbols.
std::size_t drawn_state(const OrbitRequest& request, std::uint64_t step, std::span<const double> thresholds);

/// One coordinate of continuous noise at a step.
Real drawn_value(const OrbitRequest& request, std::uint64_t step, std::size_t axis);

/// Holds every base point of the orbit, and lies within the base. A seed draws from a bounded set.
Box box_of_orbit(const OrbitRequest& request);

/// The point of [0, 1] whose digits are the request's draws from one step on. Symbols are followed by zeros.
struct DrawnDigits {
  const OrbitRequest* request = nullptr;
  std::uint64_t factor = 2;
  std::uint64_t first = 0;

  /// Contains the point, and is at most 2^-bits wide.
  [[nodiscard]] Range enclose(long bits) const;
};

}  // namespace rotcert::core
