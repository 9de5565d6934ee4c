#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "system/matrix.hpp"

namespace rotcert::core {

/// What was done to a wrapped formula to make a lift of it.
struct Unwrapping {
  bool is_done = false;
  /// F(0) may jump by whole turns as w varies, so that no continuous lift is known.
  bool start_jumps = false;
  /// A jump that is not whole was changed, which suits only monotone maps.
  bool has_raised_a_drop = false;
  /// For each state, roughly: the turns that were added at x = 0, and the angle there of each followed atan2.
  std::vector<std::vector<double>> starts{};

  /// Two states whose starts are half a turn apart may lie on both sides of a cut.
  void include(const Unwrapping& other) {
    is_done = is_done || other.is_done;
    start_jumps = start_jumps || other.start_jumps;
    has_raised_a_drop = has_raised_a_drop || other.has_raised_a_drop;
    const auto is_near = [](double a, double b) { return std::abs(a - b) < 0.5; };
    for (const std::vector<double>& start : other.starts) {
      for (const std::vector<double>& known : starts)
        start_jumps = start_jumps || !std::ranges::equal(start, known, is_near);
      if (std::ranges::count(starts, start) == 0) starts.push_back(start);
    }
  }
};

/// A family of circle maps whose hypotheses are proved: `lift`, read for x in [0, 1) and extended by degree
/// one, is defined and non-decreasing for almost every base point.
struct Fibre {
  enum class Kind {
    given,
    /// The maps were typed modulo the period, so `lift` is just one lift among many.
    unchosen,
    standard,
  };

  Expr lift;
  Kind kind = Kind::given;
  /// If the maps are its action.
  std::optional<Matrix> matrix{};
  /// Whether 1 - rho is an integrated density of states.
  bool is_schroedinger = false;
  /// Whether the lift may jump upward at the integers.
  bool jumps_at_zero = false;
  Unwrapping unwrapping{};
};

}  // namespace rotcert::core
