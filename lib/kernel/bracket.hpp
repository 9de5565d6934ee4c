#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "arithmetic/bound.hpp"

namespace rotcert::core {

/// The real number turns + fraction, with 0 <= fraction < 1.
template <std::copyable T>
struct Position {
  std::int64_t turns = 0;
  T fraction = 0;

  bool operator==(const Position&) const = default;
  bool operator<(const Position& other) const {
    return turns != other.turns ? turns < other.turns : fraction < other.fraction;
  }
};

template <std::copyable T>
std::int64_t ceil_of(const Position<T>& position) {
  return position.turns + (position.fraction > 0 ? 1 : 0);
}

/// floor(a - b).
template <std::copyable T>
std::int64_t whole_turns(const Position<T>& a, const Position<T>& b) {
  return a.turns - b.turns - (a.fraction < b.fraction ? 1 : 0);
}

/// Two points of the line that are iterated apart: one stays below the true orbits, and one above.
template <std::copyable T>
using Bracket = Bounds<Position<T>>;

template <std::copyable T>
Bracket<T> bracket_at(const Position<T>& position) {
  return {{position}, {position}};
}

/// The base points of several lanes over a run of steps: along each axis, a ball for each step and lane.
template <std::copyable T>
struct BaseBalls {
  BaseBalls(std::size_t axis_count, std::size_t lane_count, std::size_t most_steps)
      : axes(axis_count),
        lanes(lane_count),
        capacity(most_steps),
        steps(most_steps),
        centres(axes * lanes * capacity),
        radii(centres.size()) {}

  [[nodiscard]] std::size_t index(std::size_t axis, std::size_t step, std::size_t lane) const {
    return (axis * capacity + step) * lanes + lane;
  }

  std::size_t axes;
  std::size_t lanes;
  std::size_t capacity;
  /// How many steps are filled.
  std::size_t steps;
  std::vector<T> centres;
  std::vector<T> radii;
};

/// How a kernel runs through its steps.
template <std::copyable T>
struct Run {
  std::size_t first_step = 0;
  /// Stops before a step at which a coefficient may jump inside some lane's ball.
  bool stops_at_jumps = false;
  /// If not empty, gets the bracket after each step, at step * brackets + lane.
  std::span<Bracket<T>> trail{};
};

/// `advance` takes each lane's bracket through the steps of `base`, and returns the step at which it stopped.
///
/// Guarantee (Lemma 2.2): for every sequence of points w_i in the lane's balls at which the hypotheses hold,
///     new lower <= F_{w_last} o ... o F_{w_first}(old lower)   and   new upper >= the same at old upper.
/// A model's hypotheses hold almost everywhere. For single points, take the maps from PointMaps.
template <class Kernel, class T>
concept BracketKernel = requires(Kernel kernel, const BaseBalls<T>& base, std::span<Bracket<T>> brackets,
                                 const Run<T>& run) {
  { kernel.advance(base, brackets, run) } -> std::same_as<std::size_t>;
};

}  // namespace rotcert::core
