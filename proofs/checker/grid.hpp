#pragma once

#include <span>

#include "series.hpp"

/// The values of trigonometric polynomials on a grid, by Arb's fast transforms.
namespace rotcert::checker {

/// The function y -> polynomial(y + shift). No shift is given as an empty list.
struct Sampled {
  const Polynomial* polynomial;
  std::span<const Ball> shift{};
};

/// Is given the point y_i = indices[i] / grid[i], and balls that contain the functions' values there.
using Probe = std::function<void(const Indices& indices, std::span<const Ball> values)>;

/// Calls the probe once at each point of the grid, in this thread.
void visit_grid(const Grid& grid, const std::vector<Sampled>& functions, long bits, const Probe& probe);

/// Computes some quantities at one point, and tells each to `note` with its number.
using Note = std::function<void(std::size_t quantity, const Ball& value)>;
struct Survey {
  std::vector<Sampled> functions;
  /// Each probe that it makes is used by one thread.
  std::function<Probe(Note)> make_probe;
  /// The work of a probe at one point.
  std::uint64_t cost = 0;
};

/// For each survey and each quantity, an interval that contains it at all points of the grid.
std::vector<std::vector<Interval>> ranges_on_grid(const Grid& grid, const std::vector<Survey>& surveys,
                                                  long bits);

}  // namespace rotcert::checker
