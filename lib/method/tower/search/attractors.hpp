#pragma once

#include "method/tower/proof/cell_orbits.hpp"
#include "method/tower/proof/marks.hpp"

/// Where orbits settle, and how fast.
namespace rotcert::core {

/// Where orbits from all round the circle stand at the top of a tower.
struct Settling {
  std::size_t attractors = 0;
  /// The floors in which the distance between neighbouring orbits halves.
  double floors_per_bit = 0;
  /// Both sides of all the brackets, modulo 1.
  std::vector<double> ends;
};

/// Follows `count` orbits up the last `floors` floors. Nothing if over half of them stay apart.
std::optional<Settling> settle(const Branches& branches, const Tower& tower, std::uint64_t floors,
                               std::size_t count, Job& job);

struct Attraction {
  /// Just outside each attractor, over all of the family's interval.
  Marks marks;
  double floors_per_bit = 0;
};

enum class AttractorFailure { no_contraction, attractors_too_wide };

std::variant<Attraction, AttractorFailure> find_attraction(const Branches& branches, const Family& family,
                                                           Job& job);

/// A position from a double, shortened so that certificates stay small.
Position<double> mark_at(double value);

/// a - b, roughly.
double distance(const Position<double>& a, const Position<double>& b);

}  // namespace rotcert::core
